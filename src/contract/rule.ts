import type { ValuePath } from '../syntax/json-path/value-path.ts'
import type { PlacedGenerator } from './generator.ts'

export type StatusClass = 'information' | 'success' | 'redirect' | 'clientError' | 'serverError' | 'nonError' | 'error'

/** One matching rule, under its name in the Pact specification. */
export type Rule =
  | { readonly match: 'equality' | 'integer' | 'decimal' | 'number' | 'boolean' | 'null' }
  | { readonly match: 'values' | 'notEmpty' | 'semver' }
  | { readonly match: 'type'; readonly min?: number | undefined; readonly max?: number | undefined }
  /** Pact-JVM's `ignore-order`. Only with a bound may the array have more items than its example. */
  | { readonly match: 'ignoreOrder'; readonly min?: number | undefined; readonly max?: number | undefined }
  | { readonly match: 'regex'; readonly regex: string }
  | { readonly match: 'include' | 'contentType'; readonly value: string }
  /** `format` is a Java date pattern; without one the value is ISO 8601. */
  | { readonly match: 'date' | 'time' | 'datetime'; readonly format?: string | undefined }
  | { readonly match: 'statusCode'; readonly status: StatusClass | readonly number[] }
  | { readonly match: 'eachKey' | 'eachValue'; readonly rules: readonly Rule[] }
  | { readonly match: 'arrayContains'; readonly variants: readonly Variant[] }

/** An item that an array must contain: the example at `index`, with paths that start at that item. */
export interface Variant {
  readonly index: number
  readonly rules: readonly PlacedRules[]
  readonly generators: readonly PlacedGenerator[]
}

/** The rules for one place in a value. */
export interface PlacedRules {
  readonly path: ValuePath
  readonly rules: readonly Rule[]
  readonly combine: 'AND' | 'OR'
}
