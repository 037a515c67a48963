import type { Field } from '../contract/interaction.ts'
import { parseMediaType } from '../contract/media-type.ts'
import type { Findings } from './findings.ts'
import { memo } from './memo.ts'
import { MISSING } from './names.ts'
import { combinedFault, DIFFERS, differenceOf, type Fault, isBounded, ruleFault } from './rules.ts'
import { scopeOf } from './scope.ts'
import { compareValue } from './values.ts'

/** These describe one hop, and proxies and cloud platforms rewrite them. */
const FRAMING = new Set(['content-length', 'transfer-encoding', 'connection', 'keep-alive'])

/** Headers that HTTP defines as lists, so that a rule is about each item even if the example has only one. */
const LISTS =
  /^(?:accept(?:-encoding|-language)?|access-control-\w+-(?:headers|methods)|allow|cache-control|if-(?:none-)?match|vary)$/

/** A line break inside a header travels as a space. */
const FOLD = /\r?\n\s*/g

/** A header's example as one line and as a list, and which of the two its rules are about. */
export interface HeaderExample {
  readonly key: string
  readonly line: string
  readonly items: readonly string[]
  readonly rulesAreFor: 'line' | 'items' | 'either'
}

export const headerExample: (header: Field) => HeaderExample = memo((header) => {
  const key = header.name.toLowerCase()
  const line = header.value.join(', ').replace(FOLD, ' ').trim()
  const items = header.value.length > 1 ? header.value : itemsOf(line)
  return { key, line, items, rulesAreFor: subjectOfRules(header, line, items, LISTS.test(key)) }
})

/** Libraries split and join examples at commas as they please, so it is the rules that tell. */
function subjectOfRules(
  header: Field,
  line: string,
  items: readonly string[],
  isList: boolean,
): HeaderExample['rulesAreFor'] {
  const scope = scopeOf(header.rules)
  if (scope.rules.some(isBounded) || scope.has('arrayContains') || scope.has('eachValue')) return 'items'
  if (header.rules.length === 0 || (items.length <= 1 && !isList)) return 'line'
  const fits = (text: string, at: number): boolean =>
    combinedFault(scope.child(at), (rule) => ruleFault(rule, text, undefined, true)) === undefined
  if (!items.every(fits)) return 'line'
  const namesItems = header.rules.some(({ path }) => path.length > 0 && (path[0] !== 0 || header.value.length > 1))
  return fits(line, 0) && !namesItems ? 'either' : 'items'
}

/** Whether a header of the contract has a say in matching. */
export const isCompared = (header: Field): boolean => !FRAMING.has(headerExample(header).key)

/** Compares the headers that the contract names; others are always allowed. */
export function compareHeaders(
  found: Findings,
  expected: readonly Field[],
  actual: { header(name: string): string | undefined },
): void {
  for (const header of expected) {
    const example = headerExample(header)
    if (FRAMING.has(example.key)) continue
    found.enter('header', header.name)
    const line = actual.header(example.key)
    if (line === undefined) found.mismatch(example.line, null, MISSING)
    else compareHeader(found, header, example, line.trim())
  }
}

function compareHeader(found: Findings, header: Field, example: HeaderExample, line: string): void {
  const scope = scopeOf(header.rules)
  const fault = line === example.line ? undefined : lineFault(example.key, example.line, line)
  if (fault === undefined && !scope.rules.some(isBounded)) found.equal++
  else if (fault !== undefined && header.rules.length === 0) found.mismatch(example.line, line, fault)
  else if (example.rulesAreFor === 'line') compareValue(found, example.line, line, scope.child(0))
  else {
    const asLine = (): void => compareValue(found, example.line, line, scope.child(0))
    if (example.rulesAreFor === 'items' || !found.attempt(asLine))
      compareValue(found, example.items, itemsOf(line), scope)
  }
}

/** Why two header lines do not mean the same; undefined when they do. `name` is in lower case. */
export function lineFault(name: string, expected: string, actual: string): Fault {
  const [wanted, given] = [itemsOf(expected), itemsOf(actual)]
  if (name === 'content-type' && wanted.length === 1 && given.length === 1) return mediaTypeFault(expected, actual)
  const same = (item: string, at: number): boolean =>
    item === given[at] ||
    (name === 'accept' && item.includes('/') && mediaTypeFault(item, given[at] as string) === undefined)
  return wanted.length === given.length && wanted.every(same) ? undefined : differenceOf(expected, actual)
}

/** The actual type may have more parameters, and each multipart body has a boundary of its own. */
function mediaTypeFault(expected: string, actual: string): Fault {
  const [wanted, given] = [parseMediaType(expected), parseMediaType(actual)]
  if (wanted.essence !== given.essence) return DIFFERS
  for (const [name, value] of wanted.parameters) {
    const other = given.parameters.get(name)
    if (other === undefined) return `lacks the parameter ${name}`
    if (name !== 'boundary' && other.toLowerCase() !== value.toLowerCase()) return `has another ${name}`
  }
  return undefined
}

/** Splits at commas outside double quotes. */
function itemsOf(line: string): string[] {
  const items: string[] = []
  let start = 0
  let quoted = false
  for (let at = 0; at <= line.length; at++) {
    if (line[at] === '"') quoted = !quoted
    else if (at === line.length || (line[at] === ',' && !quoted)) {
      items.push(line.slice(start, at).trim())
      start = at + 1
    }
  }
  return items
}
