import { type CharSet, complement, ignoringCase, LAST_CODE, spans } from './char-set.ts'
import type { Cursor } from './cursor.ts'
import { posixSet, propertySet } from './named-sets.ts'

const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 }
const SHORTHANDS: Readonly<Record<string, string>> = { d: 'digit', s: 'space', w: 'word' }

const OCTAL = /0[0-3][0-7]{2}|0[0-7]{0,2}|[1-3][0-7]{0,2}|[4-7][0-7]?/y
const BRACED_OCTAL = /o\{([0-7]+)\}/y
const SURROGATE_PAIR = /u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y
const HEX = /[xu]\{([\da-fA-F]+)\}|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})/y
const CONTROL = /(?:c|C-)([?-_a-z])/y
const PROPERTY = /\{(\^?)([^}]*)\}|([A-Z])/y

/** The characters that end a line for `\R`. */
export const lineBreaks = (): CharSet => spans('\n\r\x85\x85\u2028\u2029')

/** Reads, after a backslash, an escape that stands for one code point or for a set. */
export function parseEscape(cursor: Cursor): number | CharSet {
  const letter = cursor.source[cursor.at] ?? cursor.fail('a backslash ends the pattern')
  const lower = letter.toLowerCase()
  const isSet = 'dswph'.includes(lower) || letter === 'V' || (letter === 'v' && cursor.isJava())
  if (!isSet) return parseCode(cursor, letter)
  cursor.at++
  const set = lower === 'p' ? parseProperty(cursor) : shorthand(cursor, lower)
  return letter === lower ? set : complement(set)
}

function shorthand(cursor: Cursor, letter: string): CharSet {
  if (letter === 'v') return lineBreaks()
  if (letter === 'h') return (cursor.isJava() ? posixSet('blank', true) : posixSet('xdigit', false)) as CharSet
  return posixSet(SHORTHANDS[letter] as string, cursor.flags.unicode === true) as CharSet
}

function parseProperty(cursor: Cursor): CharSet {
  const start = cursor.at - 2
  const { unicode, ruby, ignoreCase } = cursor.flags
  const [, negated, braced, letter] = cursor.read(PROPERTY) ?? cursor.fail('\\p needs a name in braces', start)
  const name = (braced ?? letter) as string
  const named =
    propertySet(name, unicode === true || ruby === true) ??
    cursor.fail(`unknown character property ${JSON.stringify(name.slice(0, 40))}`, start)
  const set = ignoreCase ? ignoringCase(named) : named
  return negated ? complement(set) : set
}

function parseCode(cursor: Cursor, letter: string): number {
  if (!/[a-zA-Z0-9]/.test(letter)) return cursor.code()
  const start = cursor.at - 1
  const code = parseNumeric(cursor)
  if (code !== undefined) return code <= LAST_CODE ? code : cursor.fail('the code point is beyond Unicode', start)
  cursor.at++
  return CONTROLS[letter] ?? cursor.fail(`the escape \\${letter} is malformed or not supported`, start)
}

function parseNumeric(cursor: Cursor): number | undefined {
  const pair = cursor.read(SURROGATE_PAIR)
  if (pair) return String.fromCharCode(Number(`0x${pair[1]}`), Number(`0x${pair[2]}`)).codePointAt(0)
  const hex = cursor.read(HEX)
  if (hex) return Number(`0x${hex[1] ?? hex[2] ?? hex[3]}`)
  const octal = cursor.read(OCTAL)?.[0] ?? cursor.read(BRACED_OCTAL)?.[1]
  if (octal) return Number(`0o${octal}`)
  const control = cursor.read(CONTROL)?.[1]
  return control === undefined ? undefined : control.toUpperCase().charCodeAt(0) ^ 64
}
