// A Handlebars template, as it is parsed.
import type { Json } from '../json/value.ts'

/** A template is malformed, or beyond what the parser reads. The message names the thing, as in "a partial". */
export class HandlebarsSyntaxError extends Error {}

export type Program = readonly (string | Call | Block)[]

export type Expression = Literal | Path | Call

export interface Literal {
  readonly kind: 'literal'
  readonly value: Json
}

export interface Path {
  readonly kind: 'path'
  readonly source: string
  /** How many times it starts with `../`. */
  readonly up: number
  /** Whether it starts with `this` or `./`, so that no outer context is searched. */
  readonly isLocal: boolean
  readonly steps: readonly string[]
}

/** `{{name …}}` or `(name …)`: a helper's result if one has that name, and otherwise the value at that path. */
export interface Call {
  readonly kind: 'call'
  readonly name: Path
  readonly params: readonly Expression[]
  readonly hash: ReadonlyMap<string, Expression>
}

export interface Block {
  readonly kind: 'block'
  readonly call: Call
  /** The names in `as |item index|`. */
  readonly blockParams: readonly string[]
  readonly body: Program
  /** What follows `{{else}}`. */
  readonly inverse: Program
}

export const hasArguments = ({ params, hash }: Call): boolean => params.length + hash.size > 0

/** The text of a parameter that is written as a string. */
export const stringIn = (expression: Expression | undefined): string | undefined =>
  expression?.kind === 'literal' && typeof expression.value === 'string' ? expression.value : undefined
