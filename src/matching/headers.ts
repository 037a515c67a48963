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

/** A header's example as one line and as a list, and which of the two its rules are about. */
export interface HeaderExample {
  readonly key: string
  readonly line: string
  readonly items: readonly string[]
  readonly rulesAreFor: 'line' | 'items' | 'either'
}

export const headerExample: (header: Field) => HeaderExample = memo((header) => {
  const line = header.value.join(', ').trim()
  const items = header.value.length > 1 ? header.value : itemsOf(line)
  return { key: header.name.toLowerCase(), line, items, rulesAreFor: subjectOfRules(header) }
})

function subjectOfRules({ value, rules }: Field): HeaderExample['rulesAreFor'] {
  const scope = scopeOf(rules)
  if (scope.rules.some(isBounded) || scope.has('arrayContains') || scope.has('eachValue')) return 'items'
  if (value.length <= 1) return 'either'
  // Some libraries split an example at its commas, though its rule describes the whole line.
  const first = value[0] as string
  return combinedFault(scope, (rule) => ruleFault(rule, first, first, true)) === undefined ? 'items' : 'line'
}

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
  const { rulesAreFor, items } = example
  if (header.rules.length > 0 && rulesAreFor === 'items') {
    compareValue(found, items, itemsOf(line), scope)
    return
  }
  const fault = line === example.line ? undefined : lineFault(example.key, example.line, line)
  if (fault === undefined) found.equal++
  else if (header.rules.length === 0) found.mismatch(example.line, line, fault)
  else {
    const asLine = (): void => compareValue(found, [example.line], [line], scope)
    const asItems = (): void => compareValue(found, items, itemsOf(line), scope)
    const isList = rulesAreFor === 'either' && (items.length > 1 || line.includes(','))
    if (!isList || !(found.attempt(asLine) || (itemsFit(header, items) && found.attempt(asItems)))) asLine()
  }
}

/** Whether the example's own items satisfy the rules, so that a line may be judged item by item. */
function itemsFit(header: Field, items: readonly string[]): boolean {
  const scope = scopeOf(header.rules)
  return items.every(
    (item, at) => combinedFault(scope.child(at), (rule) => ruleFault(rule, item, item, true)) === undefined,
  )
}

/** Why two header lines do not mean the same; undefined when they do. `name` is in lower case. */
export function lineFault(name: string, expected: string, actual: string): Fault {
  if (name === 'content-type') return mediaTypeFault(expected, actual)
  const [wanted, given] = [itemsOf(expected), itemsOf(actual)]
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
