// A run and its settings. src/http/admin/inputs.schema.json states the same shapes for callers.
import type { JsonObject } from '../syntax/json/value.ts'

export type ActiveState = string | { readonly name: string; readonly params?: JsonObject }

/** Applied in this order: `states` replaces, then `remove`, then `add`. */
export type StateChange = {
  readonly states?: readonly ActiveState[]
  readonly remove?: readonly string[]
  readonly add?: readonly ActiveState[]
}

/** `after` is the id or the description of an interaction. */
export type Transition = StateChange & { readonly after: string }

export type Fault = {
  readonly interaction?: string
  readonly path?: string
  readonly method?: string
  readonly status?: number
  readonly retryAfterSeconds?: number
  readonly delayMilliseconds?: number | { readonly min: number; readonly max: number }
  readonly times?: number
}

export type RunSettings = {
  readonly provider?: string
  readonly consumer?: string
  readonly branch?: string
  readonly states?: readonly ActiveState[]
  readonly params?: JsonObject
  readonly lenient?: boolean
  readonly strict?: boolean
  readonly echo?: boolean
  readonly transitions?: readonly Transition[]
  readonly faults?: readonly Fault[]
}

export type Run = {
  readonly id: string
  /** Stamped at creation. It names the journal, so a later run of the same id has another. */
  readonly epoch: string
  /** Stamped when the settings were last replaced. Retention counts from here. */
  readonly renewal: string
  /** Stamped when the faults were last set. It names their counters. */
  readonly arming: string
  /** The state of the journal at the verifier's latest setup. */
  readonly setup?: string
  readonly settings: RunSettings
}

export const isRunId = (id: string): boolean => /^[A-Za-z0-9][\w.-]{0,99}$/.test(id)

/** Whether an id or a description names this interaction. */
export const names = (name: string, { id, description }: { id: string; description: string }): boolean =>
  name === id || name === description
