// The clues of a request that is given as conditions.

import type { Check, Condition } from '../../../contract/condition.ts'
import { placeholderOf } from '../../../matching/conditions/json-equality.ts'
import { scopeOf } from '../../../matching/scope.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../../syntax/json/value.ts'
import { type Filter, filterOf, isDefinite, type JsonPath } from '../../../syntax/json-path/syntax.ts'
import type { XStep } from '../../../syntax/x-path/syntax.ts'
import { parseXml } from '../../../syntax/xml/tree.ts'
import { asciiRunsOf, type Clue, cluesOfRule, contains, equals, exists, type Spot, squeezed } from './clue.ts'
import { cluesOfElement } from './from-examples.ts'

export function* cluesOfConditions(conditions: readonly Condition[]): Iterable<Clue> {
  for (const { subject, check } of conditions) {
    const isListed = subject.of === 'query' || subject.of === 'form'
    yield* ofText(isListed ? { source: subject.of, name: subject.name } : { source: subject, name: '' }, check)
    if (subject.of === 'body') yield* ofBody(check)
  }
}

function ofText(spot: Spot, check: Check): Clue[] {
  if (check.is === 'and') return check.checks.flatMap((one) => ofText(spot, one))
  return check.is === 'rule' ? [...exists(spot), ...cluesOfRule(spot, check.rule, check.example)] : []
}

function* ofBody(check: Check): Iterable<Clue> {
  if (check.is === 'and') for (const one of check.checks) yield* ofBody(one)
  else if (check.is === 'json') yield* ofJson('', check.json)
  else if (check.is === 'xml') yield* ofXml(check)
  else if (check.is === 'jsonPath') yield* ofJsonPath(check.path, check.check)
  else if (check.is === 'xPath') yield* ofXPath(check.path.steps, undefined, check.check)
}

function ofXml({ text, placeholders }: Extract<Check, { is: 'xml' }>): Clue[] {
  const open = new Set([...(placeholders?.keys() ?? [])].map(squeezed))
  return [...cluesOfElement(parseXml(text), scopeOf([]))].filter((clue) => !open.has(clue.text))
}

const jsonSpot = (name: string): Spot => ({ source: 'json', name })

function* ofJson(name: string, wanted: Json): Iterable<Clue> {
  if (placeholderOf(wanted)) return
  if (isArray(wanted)) for (const item of wanted) yield* ofJson(`${name}[]`, item)
  else if (!isObject(wanted)) yield* equals(jsonSpot(name), textOf(wanted))
  else {
    for (const [key, member] of entriesOf(wanted)) {
      if (placeholderOf(member)?.[0] !== 'ignore-element') yield* exists(jsonSpot(key))
      yield* ofJson(key, member)
    }
  }
}

function* ofJsonPath(path: JsonPath, check: Check | undefined): Iterable<Clue> {
  // Other checks may pass where the path selects nothing.
  if (check && check.is !== 'rule') return
  for (const step of path) {
    const filter = filterOf(step)
    if (filter) yield* ofFilter(filter)
    else if (typeof step === 'string') yield* exists(jsonSpot(step))
  }
  const last = path.at(-1)
  if (check && typeof last === 'string') yield* ofText(jsonSpot(last), check)
}

function ofFilter(filter: Filter): Clue[] {
  if (filter.op === 'and') return filter.filters.flatMap(ofFilter)
  const key = 'path' in filter && isDefinite(filter.path) ? filter.path.at(-1) : undefined
  if (typeof key !== 'string') return []
  if (filter.op === 'exists') return exists(jsonSpot(key))
  if (filter.op === '==') return equals(jsonSpot(key), textOf(filter.value))
  return filter.op === '=~' ? cluesOfRule(jsonSpot(key), { match: 'regex', regex: filter.regex }, undefined) : []
}

/** `start` is the node that the steps begin at, where its name is known. */
function* ofXPath(steps: readonly XStep[], start: Spot | undefined, check: Check | undefined): Iterable<Clue> {
  let spot = start
  for (const step of steps) {
    if (step.node === 'element' || step.node === 'attribute') spot = xmlSpot(step)
    else if (step.deep || step.node === 'other') spot = undefined
    if (spot) yield* exists(spot)
    for (const need of step.needs) {
      const equality: Check = { is: 'rule', rule: { match: 'equality' }, example: need.equals }
      yield* ofXPath(need.steps, spot, equality)
    }
  }
  if (!spot || check?.is !== 'rule') return
  // XPath reads the body under the charset that it is labelled with, so only ASCII is sure to be the same.
  const { rule, example = '' } = check
  const runs = asciiRunsOf(example)
  yield* rule.match === 'equality' && runs[0] !== example ? contains(spot, runs) : ofText(spot, check)
}

function xmlSpot(step: XStep): Spot | undefined {
  const local = step.name.local
  if (local === undefined || asciiRunsOf(local)[0] !== local) return undefined
  return { source: 'xml', name: step.node === 'attribute' ? `@${local}` : local }
}
