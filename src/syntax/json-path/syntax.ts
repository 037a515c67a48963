import type { Json } from '../json/value.ts'
import type { ANY } from './value-path.ts'

/** A path is malformed, or beyond what the parser reads. */
export class JsonPathSyntaxError extends Error {}

export type JsonPath = readonly JsonStep[]

/** A negative index counts from the end. `descend` is `..`, and `size` is `size()` or `length()`. */
export type JsonStep =
  | string
  | number
  | typeof ANY
  | { readonly op: 'descend' }
  | { readonly op: 'size' }
  /** The `$` that starts a path inside a filter. */
  | { readonly op: 'root' }
  | { readonly op: 'slice'; readonly from: number | undefined; readonly to: number | undefined }
  | { readonly op: 'union'; readonly members: readonly (string | number)[] }
  | Filter
  /** Keeps a value that passes as a whole, where a bare filter would look at the items of an array. */
  | { readonly op: 'itself'; readonly filter: Filter }

/** What is written inside `[?(…)]`. Its paths start at `@`, or else at the root. */
export type Filter =
  | { readonly op: 'and' | 'or'; readonly filters: readonly Filter[] }
  | { readonly op: 'not'; readonly filter: Filter }
  | { readonly op: 'exists'; readonly path: JsonPath }
  | { readonly op: '==' | Order; readonly path: JsonPath; readonly value: Json }
  | { readonly op: '=~'; readonly path: JsonPath; readonly regex: string }
  | Relation
  /** Has no spelling. Without an example, a value of any type passes. */
  | { readonly op: 'sameType'; readonly path: JsonPath; readonly example: Json | undefined }

export type Order = '<' | '<=' | '>' | '>='

/** The rarer tests, and any comparison of one path with another. */
export interface Relation {
  readonly op: 'relation'
  readonly path: JsonPath
  readonly name: '==' | Order | 'in' | 'contains' | 'size' | 'empty' | 'subsetof' | 'anyof' | 'noneof'
  readonly other: { readonly value: Json } | { readonly path: JsonPath }
}

/** Whether a path names one place at most. */
export const isDefinite = (path: JsonPath): boolean =>
  path.every((step) => typeof step !== 'symbol' && (typeof step !== 'object' || ['size', 'root'].includes(step.op)))

export const isFilter = (step: JsonStep | undefined): step is Filter =>
  typeof step === 'object' && !['descend', 'size', 'root', 'slice', 'union', 'itself'].includes(step.op)

/** The filter that a step applies, to items or to the value itself. */
export function filterOf(step: JsonStep | undefined): Filter | undefined {
  if (isFilter(step)) return step
  return typeof step === 'object' && step.op === 'itself' ? step.filter : undefined
}
