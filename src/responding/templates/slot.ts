import type { Json } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Reach } from './reach.ts'

/** A stretch of a body's text that holds one value. */
export interface Slot {
  readonly start: number
  readonly end: number
  /** For an array or an object, an empty one. */
  readonly example: Json
  /** A new value in the body's syntax; undefined when the syntax cannot hold it. */
  readonly write: (value: Json) => string | undefined
}

/** Takes a slot, its place (valid only during the call) and the way selectors apply in this kind of body. */
export type Visit = (slot: Slot, place: ValuePath, reaches: Reach) => void
