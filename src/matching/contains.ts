// The arrayContains rule.

import { spend } from '../base/budget.ts'
import { groupBy } from '../base/groups.ts'
import { NONE } from '../contract/interaction.ts'
import { scalarKey } from '../syntax/json/equality.ts'
import { entriesOf, isArray, isObject, type Json, memberOf } from '../syntax/json/value.ts'
import { Findings } from './findings.ts'
import type { RuleOf } from './rules.ts'
import { type Scope, scopeOf } from './scope.ts'

type CompareValue = (found: Findings, example: Json, actual: Json, scope: Scope) => void

type Steps = readonly (string | number)[]

/** Positions of items, by the places that a variant fixes and then by the values there. */
export type ItemIndex = Map<string, Map<string, number[]>>

/** From this many variants on, items are looked up instead of searched for. */
const MANY_VARIANTS = 8
const MOST_ITEMS_EXPLAINED = 50

/** Each variant must match some item, in any order. */
export function compareContained(
  found: Findings,
  example: readonly Json[],
  actual: readonly Json[],
  rule: RuleOf<'arrayContains'>,
  compareValue: CompareValue,
): void {
  const variants = rule.variants.length > 0 ? rule.variants : example.map((_, index) => ({ index, rules: NONE }))
  const itemIndex: ItemIndex | undefined = variants.length >= MANY_VARIANTS ? new Map() : undefined
  // Items tend to come in the order of their variants, so each search starts where the last one ended.
  let next = 0
  for (const { index, rules } of variants) {
    const wanted = example[index]
    if (wanted === undefined || found.done) continue
    const scope = scopeOf(rules)
    const compareItem = (into: Findings, at: number): void => compareValue(into, wanted, actual[at] as Json, scope)
    const positions = itemIndex && positionsLike(wanted, scope, actual, itemIndex)
    const count = (positions ?? actual).length
    let tried = 0
    for (; tried < count; tried++) {
      const turn = (next + tried) % count
      spend(8)
      if (found.attempt(() => compareItem(found, positions?.[turn] ?? turn))) break
    }
    if (tried < count) next += tried + 1
    else {
      const hint = closest(found, actual.keys(), (into, at) => {
        into.steps.push(at)
        compareItem(into, at)
      })
      found.mismatch(wanted, actual, `contains no item like the example at index ${index}${hint}`)
    }
  }
}

/** The items that equal `wanted` wherever no rule frees it. No other item can match. */
export function positionsLike(wanted: Json, scope: Scope, items: readonly Json[], index: ItemIndex): readonly number[] {
  const places = fixedPlaces(wanted, scope, [])
  const keyOf = (item: Json): string =>
    places.map((steps) => scalarKey(steps.reduce<Json | undefined>(memberOf, item))).join()
  const signature = JSON.stringify(places)
  let positions = index.get(signature)
  if (!positions) {
    spend(items.length * (20 + 20 * places.length))
    positions = groupBy([...items.keys()], (at) => keyOf(items[at] as Json))
    index.set(signature, positions)
  }
  return positions.get(keyOf(wanted)) ?? NONE
}

function fixedPlaces(value: Json, scope: Scope, steps: Steps): Steps[] {
  if (scope.rules.some(({ match }) => match !== 'equality' && (match !== 'ignoreOrder' || isArray(value)))) return []
  if (!isArray(value) && !isObject(value)) return [steps]
  const members: [string | number, Json][] = isArray(value) ? [...value.entries()] : entriesOf(value)
  return members.flatMap(([step, inner]) => fixedPlaces(inner, scope.child(step), [...steps, step]))
}

/** Says how the nearest of the first items differs, if any of them has something in common with the example. */
export function closest(
  outer: Findings,
  positions: Iterable<number>,
  compareItem: (into: Findings, at: number) => void,
): string {
  if (outer.trying) return ''
  let best = { agreed: 0, hint: '' }
  for (const at of [...positions].slice(0, MOST_ITEMS_EXPLAINED)) {
    const found = new Findings(outer.extraKeys)
    found.enter('body')
    found.textual = outer.textual
    found.steps.push(...outer.steps)
    compareItem(found, at)
    const agreed = 2 * found.equal + (found.departures?.length ?? 0)
    const first = found.mismatches?.[0]
    if (first && agreed > best.agreed) best = { agreed, hint: `; in the closest, ${first.path} ${first.reason}` }
  }
  return best.hint
}
