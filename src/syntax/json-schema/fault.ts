import type { Json } from '../json/value.ts'

/** One way in which a value breaks its schema. */
export interface SchemaFault {
  /** For a missing field, it ends in that field. */
  readonly path: readonly (string | number)[]
  readonly keyword: string
  /** In words that do not quote the value, such as `is not an integer`. */
  readonly reason: string
  /** Null for something absent. */
  readonly actual: Json
  /** The value might be valid: the work allowed ran out, or the schema itself is at fault. */
  readonly undecided?: true
}

export type Faults = readonly SchemaFault[]

export const NO_FAULTS: Faults = []
const MOST_FAULTS = 20

export const isInvalid = (faults: Faults): boolean => faults.some((fault) => !fault.undecided)

/** One sure fault settles the matter, so what is undecided is dropped beside it. */
export function joined(first: Faults, second: Faults): Faults {
  if (second.length === 0) return first
  const all = [...first, ...second]
  return (isInvalid(all) ? all.filter((fault) => !fault.undecided) : all).slice(0, MOST_FAULTS)
}

/** The faults of `check` on each item, until there are enough. */
export function faultsAmong<Item>(items: readonly Item[], check: (item: Item, index: number) => Faults): Faults {
  let faults = NO_FAULTS
  for (let at = 0; at < items.length && !(faults.length === MOST_FAULTS && isInvalid(faults)); at++) {
    faults = joined(faults, check(items[at] as Item, at))
  }
  return faults
}
