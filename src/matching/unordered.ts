// Pact-JVM's ignore-order rule: each item of the example needs an item of its own, anywhere in the array.
import type { Json } from '../syntax/json/value.ts'
import { closest, type ItemIndex, positionsLike } from './contains.ts'
import { Findings } from './findings.ts'
import { Pairing, type Seeker } from './pairing.ts'
import type { Scope } from './scope.ts'

type CompareMember = (found: Findings, step: number, example: Json | undefined, actual: Json, scope: Scope) => void

/** Further items are free, unless a rule is written for every item. The caller checks how many there are. */
export function compareUnordered(
  found: Findings,
  example: readonly Json[],
  actual: readonly Json[],
  scope: Scope,
  compareMember: CompareMember,
): void {
  const compare = (into: Findings, index: number, at: number): void =>
    compareMember(into, at, example[index], actual[at] as Json, scope.child(index))
  // The scope of an index that no rule names.
  const each = scope.child(-1)
  const compareFurther = (into: Findings, at: number): void =>
    compareMember(into, at, example[0], actual[at] as Json, each)
  // What a trial finds must not count, since its pair may be undone.
  const trial = new Findings(found.extraKeys)
  trial.textual = found.textual

  const pairing = new Pairing()
  const itemIndex: ItemIndex = new Map()
  const seekers = example.map(
    (wanted, index): Seeker => ({
      candidates: positionsLike(wanted, scope.child(index), actual, itemIndex),
      accepts: (at): boolean => trial.attempt(() => compare(trial, index, at)),
    }),
  )
  for (const [index, seeker] of seekers.entries()) {
    if (pairing.add(seeker)) continue
    const free = [...actual.keys()].filter((at) => !pairing.isTaken(at))
    const hint = closest(found, free, (into, at) => compare(into, index, at))
    found.mismatch(example[index] as Json, actual, `has no item of its own for the example at index ${index}${hint}`)
    return
  }

  if (each.own && actual.length > example.length) {
    const candidates = [...actual.keys()].filter((at) => trial.attempt(() => compareFurther(trial, at)))
    let left = actual.length - example.length
    while (left > 0 && pairing.add({ candidates, accepts: () => true })) left--
    for (const at of actual.keys()) if (!pairing.isTaken(at) && !found.done) compareFurther(found, at)
  }
  for (const [index, seeker] of seekers.entries()) compare(found, index, pairing.positionOf(seeker))
}
