// A header of a contract, read once into the form in which it is compared.

import { memo } from '../base/memo.ts'
import type { Field } from '../contract/interaction.ts'
import { onOneLine } from '../syntax/http/header-text.ts'
import { cookiePairs, listItems, setCookieLines } from '../syntax/http/header-values.ts'
import { combinedFault, isBounded, ruleFault } from './rules.ts'
import { scopeOf } from './scope.ts'

/** Headers that HTTP defines as lists, so that a rule is about each item even if the example has only one. */
const LISTS =
  /^(?:accept(?:-encoding|-language)?|access-control-\w+-(?:headers|methods)|allow|cache-control|if-(?:none-)?match|vary)$/

/** A header's example as one line and as a list, and which of the two its rules are about. */
export interface HeaderExample {
  readonly key: string
  readonly line: string
  readonly items: readonly string[]
  /** How many pieces the line has: more than it has items, if they hold commas. */
  readonly pieces: number
  readonly rulesAreFor: 'line' | 'items' | 'either'
  readonly regexes: readonly string[]
}

/** Splits a line wherever a value of this header could end. */
export function piecesOf(key: string, line: string): string[] {
  if (key === 'cookie') return cookiePairs(line)
  return key === 'set-cookie' ? setCookieLines(line) : listItems(line)
}

/** The values in a line, each of `width` pieces; the whole line if it has no such values. */
export function valuesIn(key: string, line: string, width: number): string[] {
  const pieces = piecesOf(key, line)
  if (pieces.length === 0 || pieces.length % width !== 0) return [line]
  const separator = key === 'cookie' ? '; ' : key === 'set-cookie' ? ', ' : ','
  const values: string[] = []
  for (let at = 0; at < pieces.length; at += width) {
    const value = pieces.slice(at, at + width).join(separator)
    values.push(value.trim())
  }
  return values
}

export const headerExample: (header: Field) => HeaderExample = memo((header) => {
  const key = header.name.toLowerCase()
  const values = header.value.map(onOneLine)
  const line = values.join(key === 'cookie' ? '; ' : ', ').trim()
  const pieces = valuesIn(key, line, 1)
  const items = values.length > 1 ? values : pieces
  const rulesAreFor = subjectOfRules(header, line, items, LISTS.test(key))
  const regexes = scopeOf(header.rules)
    .child(0)
    .rules.flatMap((rule) => (rule.match === 'regex' ? rule.regex : []))
  return { key, line, items, pieces: pieces.length, rulesAreFor, regexes }
})

/** Libraries split and join examples at commas as they please, so it is the rules that tell. */
function subjectOfRules(
  header: Field,
  line: string,
  items: readonly string[],
  isList: boolean,
): HeaderExample['rulesAreFor'] {
  const scope = scopeOf(header.rules)
  const isAboutList = scope.has('arrayContains') || scope.has('eachValue') || scope.has('ignoreOrder')
  if (isAboutList || scope.rules.some(isBounded)) return 'items'
  if (header.rules.length === 0 || (items.length <= 1 && !isList)) return 'line'
  const fits = (text: string, at: number): boolean =>
    combinedFault(scope.child(at), (rule) => ruleFault(rule, text, undefined, true)) === undefined
  if (!items.every(fits)) return 'line'
  const namesItems = header.rules.some(({ path }) => path.length > 0 && (path[0] !== 0 || header.value.length > 1))
  return fits(line, 0) && !namesItems ? 'either' : 'items'
}
