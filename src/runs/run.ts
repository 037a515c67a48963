import type { RunSettings } from '../api/runs.ts'
import type { Identity, Interaction } from '../contract/interaction.ts'

/** A run as it is stored. */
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
export const refersTo = (name: string, { id, description }: Identity): boolean => name === id || name === description

/** Whether the run's provider and consumer leave this interaction in. */
export const inScope = (
  { provider, consumer }: RunSettings,
  one: Identity & Pick<Interaction, 'documented'>,
): boolean =>
  (provider ?? one.provider) === one.provider &&
  ((consumer ?? one.consumer) === one.consumer || one.documented !== undefined)
