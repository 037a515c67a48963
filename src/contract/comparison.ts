import type { Json } from '../syntax/json/value.ts'

export type PartName = 'method' | 'path' | 'query' | 'header' | 'body' | 'status' | 'metadata' | 'scenario'

/** One difference that the contract does not allow. */
export interface Mismatch {
  readonly part: PartName
  /** A body path such as `$.items[0].id`, the name of a header, parameter or metadata entry, or empty. */
  readonly path: string
  /** The contract's example and what came instead, long ones cut short; null for something absent. */
  readonly expected: Json
  readonly actual: Json
  /** What is wrong, in words that quote neither value, such as `does not match the regex \d+`. */
  readonly reason: string
  /** The work allowed for one request ran out, so the value might have matched. */
  readonly undecided?: true
}

/** A scalar that differs from its example, as a rule allows. */
export interface Departure {
  readonly part: PartName
  readonly example: Json
  readonly actual: Json
}

/** The one result that decides a match, ranks matches, explains a miss and feeds echo. */
export interface Comparison {
  /** Empty for a match. In the order method, path, status, query, headers, body; capped in number. */
  readonly mismatches: readonly Mismatch[]
  readonly departures: readonly Departure[]
  /** How many scalars, the path included, equal their examples. */
  readonly equal: number
}
