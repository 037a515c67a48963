// What `verify` and `compare` find out, in the one form that all their reports are made from.
import type { PartName } from '../contract/comparison.ts'
import type { Interaction, Message, Problem } from '../contract/interaction.ts'
import type { Json } from '../syntax/json/value.ts'

export type Difference = {
  readonly part: PartName
  readonly path: string
  /** From the contract; null for something absent. */
  readonly expected: Json
  /** From the provider; null for something absent, and in `compare`. */
  readonly actual: Json
  /** All of it in a sentence. */
  readonly message: string
}

export type Verdict = {
  /** `failed`: the provider departs from the contract. `error`: that could not be found out. */
  readonly result: 'passed' | 'failed' | 'error' | 'skipped'
  /** The method and path that were checked. */
  readonly request?: string
  /** Why it was skipped, or what the error was. */
  readonly reason?: string
  readonly differences?: readonly Difference[]
  readonly warnings?: readonly string[]
  /** A body could not be judged, as a warning says, so a pass does not stand for all of it. */
  readonly incomplete?: true
}

/** The verdict on an interaction, on a message, or on a part of a file that cannot be read. */
export type Outcome = Verdict & {
  readonly file: string
  readonly description: string
  readonly consumer?: string
  readonly provider?: string
  readonly states?: readonly string[]
  /** The provider need not satisfy it yet: the consumer has marked it so, or the broker its pact. */
  readonly pending?: true
  readonly comments?: readonly string[]
  readonly seconds: number
}

export const wentWrong = ({ result }: Verdict): boolean => result === 'failed' || result === 'error'

/** It is shown, and does not fail the run. */
export const isPendingFailure = (outcome: Outcome): boolean => outcome.pending === true && wentWrong(outcome)

export const succeeded = (outcomes: readonly Outcome[]): boolean => outcomes.filter(wentWrong).every(isPendingFailure)

export const skipped = (reason: string): Verdict => ({ result: 'skipped', reason })

/** Each judges one entry of a contract, given the problems of its file. Neither rejects. */
export interface Checks {
  interaction(interaction: Interaction, problems: readonly Problem[]): Promise<Verdict>
  message(message: Message, problems: readonly Problem[]): Promise<Verdict>
}

export const tally = (outcomes: readonly Outcome[]): Record<Verdict['result'], number> => {
  const counts = { passed: 0, failed: 0, error: 0, skipped: 0 }
  for (const { result } of outcomes) counts[result]++
  return counts
}
