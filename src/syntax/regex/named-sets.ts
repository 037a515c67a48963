import { type CharSet, passing, spans } from './char-set.ts'

/** Each POSIX class, as ASCII `spans` and as the inside of a native Unicode class. */
const POSIX: Readonly<Record<string, readonly [ascii: string, unicode: string]>> = {
  alnum: ['09AZaz', '\\p{Alphabetic}\\p{Nd}'],
  alpha: ['AZaz', '\\p{Alphabetic}'],
  ascii: ['\0\x7f', '\\p{ASCII}'],
  blank: ['\t\t  ', '\\t\\p{Zs}'],
  cntrl: ['\0\x1f\x7f\x7f', '\\p{Cc}'],
  digit: ['09', '\\p{Nd}'],
  graph: ['!~', '^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}'],
  lower: ['az', '\\p{Lowercase}'],
  print: [' ~', '^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}'],
  punct: ['!/:@[`{~', '\\p{P}$+<=>^`|~'],
  space: ['\t\r  ', '\\p{White_Space}'],
  upper: ['AZ', '\\p{Uppercase}'],
  word: ['09AZ__az', '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}'],
  xdigit: ['09AFaf', '0-9A-Fa-f'],
}

/** Java's own names, in lower case, as the inside of a native Unicode class. */
const JAVA: Readonly<Record<string, string>> = {
  all: '^',
  alphabetic: '\\p{Alphabetic}',
  defined: '\\p{Assigned}',
  digit: '\\p{Nd}',
  hexdigit: '\\p{Nd}\\p{Hex_Digit}',
  ideographic: '\\p{Ideographic}',
  isocontrol: '\\p{Cc}',
  l1: '\\0-\\xff',
  ld: '\\p{L}\\p{Nd}',
  letter: '\\p{L}',
  letterordigit: '\\p{L}\\p{Nd}',
  lowercase: '\\p{Lowercase}',
  mirrored: '\\p{Bidi_Mirrored}',
  spacechar: '\\p{Z}',
  titlecase: '\\p{Lt}',
  uppercase: '\\p{Uppercase}',
  whitespace: '\\p{White_Space}',
}

const JAVA_WHITESPACE = '\\t-\\r\\x1c- \\u1680\\u2000-\\u2006\\u2008-\\u200a\\u2028\\u2029\\u205f\\u3000'

/** The runtime knows scripts but not blocks, so the common blocks are listed. */
const BLOCKS: Readonly<Record<string, string>> = {
  arabic: '\u0600\u06ff',
  basiclatin: '\0\x7f',
  cjksymbolsandpunctuation: '\u3000\u303f',
  cjkunifiedideographs: '\u4e00\u9fff',
  combiningdiacriticalmarks: '\u0300\u036f',
  currencysymbols: '\u20a0\u20cf',
  cyrillic: '\u0400\u04ff',
  devanagari: '\u0900\u097f',
  generalpunctuation: '\u2000\u206f',
  greek: '\u0370\u03ff',
  greekandcoptic: '\u0370\u03ff',
  hangulsyllables: '\uac00\ud7af',
  hebrew: '\u0590\u05ff',
  hiragana: '\u3040\u309f',
  katakana: '\u30a0\u30ff',
  latin1supplement: '\x80\xff',
  latinextendeda: '\u0100\u017f',
  latinextendedadditional: '\u1e00\u1eff',
  latinextendedb: '\u0180\u024f',
  thai: '\u0e00\u0e7f',
}

// Only sets that exist are kept, so the names that Unicode defines bound both maps.
const asciiSets = new Map<string, CharSet>()
const unicodeSets = new Map<string, CharSet>()

/** A POSIX class such as `alpha`, over ASCII or over all of Unicode. */
export function posixSet(name: string, unicode: boolean): CharSet | undefined {
  const entry = own(POSIX, name)
  if (!entry) return undefined
  if (unicode) return unicodeSet(entry[1])
  if (!asciiSets.has(name)) asciiSets.set(name, spans(entry[0]))
  return asciiSets.get(name)
}

/** The set that `\p{name}` stands for. `unicode` widens the POSIX names beyond ASCII. */
export function propertySet(name: string, unicode: boolean): CharSet | undefined {
  const [, key, value] = /^(?:(\w+)=)?([\w -]+)$/.exec(name) ?? []
  if (value === undefined) return undefined
  if (key !== undefined) return /^(blk|block)$/i.test(key) ? block(value) : keyed(key, value)
  if (name === 'javaWhitespace') return unicodeSet(JAVA_WHITESPACE)
  if (name.startsWith('java')) return javaSet(name.slice(4))
  const plain = posixSet(loose(name), unicode) ?? property(name)
  if (plain) return plain
  const rest = name.slice(2)
  if (name.startsWith('Is')) return posixSet(loose(rest), true) ?? property(rest) ?? block(rest)
  return name.startsWith('In') ? block(rest) : undefined
}

const own = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined

const loose = (name: string): string => name.replace(/[ _-]/g, '').toLowerCase()

const titled = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[ -]/g, '_')
    .replace(/(?<![a-z])[a-z]/g, (initial) => initial.toUpperCase())

const property = (name: string): CharSet | undefined =>
  unicodeSet(`\\p{${name}}`) ?? javaSet(name) ?? keyed('sc', name) ?? unicodeSet(`\\p{${titled(name)}}`)

function keyed(key: string, value: string): CharSet | undefined {
  const prefix = key.length <= 3 ? key.toLowerCase() : titled(key)
  return unicodeSet(`\\p{${prefix}=${value}}`) ?? unicodeSet(`\\p{${prefix}=${titled(value)}}`)
}

function javaSet(name: string): CharSet | undefined {
  const inside = own(JAVA, loose(name))
  return inside === undefined ? undefined : unicodeSet(inside)
}

function block(name: string): CharSet | undefined {
  const pairs = own(BLOCKS, loose(name))
  return pairs === undefined ? undefined : spans(pairs)
}

function unicodeSet(inside: string): CharSet | undefined {
  if (!unicodeSets.has(inside)) {
    try {
      const native = new RegExp(`[${inside}]`, 'u')
      const test = (code: number): boolean => native.test(String.fromCodePoint(code))
      unicodeSets.set(inside, passing(test))
    } catch {
      return undefined
    }
  }
  return unicodeSets.get(inside)
}
