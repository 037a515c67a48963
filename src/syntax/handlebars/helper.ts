import type { Value } from './value.ts'

/** What a block is rendered with, when it has a context of its own. */
export interface Frame {
  readonly context: Value
  /** The values for the names in `as |…|`. */
  readonly blockParams?: readonly Value[]
  /** `@index` and the like, without the `@`. */
  readonly data?: Readonly<Record<string, Value>>
}

/** One use of a helper. `Host` is whatever the caller of `render` hands to its helpers. */
export interface Invocation<Host> {
  readonly params: readonly Value[]
  readonly hash: ReadonlyMap<string, Value>
  /** Undefined unless the helper is used as `{{#name}}`. */
  readonly block: { body(frame?: Frame): string; inverse(): string } | undefined
  /** The variables of the whole template, which a helper may set. */
  readonly variables: Map<string, Value>
  readonly host: Host
}

/** Throws `TemplateError` when it cannot do its work. */
export type Helper<Host> = (invocation: Invocation<Host>) => Value

export type Helpers<Host> = Readonly<Record<string, Helper<Host>>>
