import { type CharSet, complement, ignoringCase, intersection, setsOfText, span, union } from './char-set.ts'
import type { Cursor } from './cursor.ts'
import { posixSet } from './named-sets.ts'
import { parseEscape } from './parse-escape.ts'

const MAX_RANGES = 20_000

const POSIX_BRACKET = /\[:(\^?)([a-z]+):\]/y
const RANGE_DASH = /-(?![\][]|&&|\\[dDsSwWhHpP]|$)/y
const RANGE_TO_BRACKET = /-(?=\[)/y

/** Reads a character class, after its `[`. */
export function parseClass(cursor: Cursor): CharSet {
  const start = cursor.at - 1
  cursor.nest(1)
  const negated = cursor.eat('^')
  const first = cursor.at
  const operands: CharSet[][] = [[]]
  let subtracted: CharSet | undefined
  // A `]` that comes first is a member, except in JavaScript's `[^]`, which nothing later closes.
  const isAnything = negated && cursor.source[first] === ']' && !cursor.source.includes(']', first + 1)
  while ((cursor.at === first && !isAnything) || !cursor.eat(']')) {
    if (cursor.at >= cursor.source.length) cursor.fail('the character class is not closed', start)
    const members = operands[operands.length - 1] as CharSet[]
    if (cursor.eat('&&')) operands.push([])
    else if (cursor.nestedClasses && cursor.at > first && cursor.eat('-[')) {
      const inner = parseClass(cursor)
      if (cursor.source[cursor.at] === ']') subtracted = inner
      else members.push(span(45), inner)
    } else members.push(parseMember(cursor))
  }
  cursor.nest(-1)
  const filled = operands.filter((members) => members.length > 0)
  if (filled.length === 0 && !isAnything) cursor.fail('the character class is empty', start)
  const listed = isAnything ? union([]) : intersection(filled.map(union))
  cursor.rangeCount += listed.ranges.length + (subtracted?.ranges.length ?? 0)
  if (cursor.rangeCount > MAX_RANGES)
    cursor.fail(`the character classes exceed the limit of ${MAX_RANGES} ranges`, start)
  const set = negated ? complement(listed) : listed
  return subtracted ? intersection([set, complement(subtracted)]) : set
}

function parseMember(cursor: Cursor): CharSet {
  const start = cursor.at
  const posix = cursor.read(POSIX_BRACKET)
  if (posix) {
    const named = posixSet(posix[2] as string, true) ?? cursor.fail(`unknown POSIX class ${posix[0]}`, start)
    return posix[1] ? complement(cased(cursor, named)) : cased(cursor, named)
  }
  if (cursor.nestedClasses && cursor.eat('[')) return parseClass(cursor)
  if (cursor.eat('\\Q')) return union(setsOfText(cursor.quoted(), cursor.flags.ignoreCase === true))
  const first = parseCharacter(cursor)
  if (typeof first !== 'number') return first
  const isRange = cursor.read(RANGE_DASH) ?? (!cursor.nestedClasses && cursor.read(RANGE_TO_BRACKET))
  const last = isRange ? parseCharacter(cursor) : first
  if (typeof last !== 'number' || last < first) cursor.fail('the character range is out of order', start)
  return cased(cursor, span(first, last))
}

const parseCharacter = (cursor: Cursor): number | CharSet => (cursor.eat('\\') ? parseEscape(cursor) : cursor.code())

const cased = (cursor: Cursor, set: CharSet): CharSet => (cursor.flags.ignoreCase ? ignoringCase(set) : set)
