// What `verify` and `compare` find out, in the one form that all their reports are made from.
import type { PartName } from '../../contract/comparison.ts'
import type { Interaction, Problem } from '../../contract/interaction.ts'
import type { Json } from '../../syntax/json/value.ts'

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

/** `failed`: the provider departs from the contract. `error`: that could not be found out. */
export const RESULTS = ['passed', 'failed', 'error', 'skipped'] as const

export type Verdict = {
  readonly result: (typeof RESULTS)[number]
  /** The method and path that were checked. */
  readonly request?: string
  /** Why it was skipped, or what the error was. */
  readonly reason?: string
  readonly differences?: readonly Difference[]
  readonly warnings?: readonly string[]
}

/** The verdict on an interaction, on a message, or on a part of a file that cannot be read. */
export type Outcome = Verdict & {
  readonly file: string
  readonly description: string
  readonly consumer?: string
  readonly provider?: string
  readonly states?: readonly string[]
  /** The consumer has marked it as something that the provider need not satisfy yet. */
  readonly pending?: true
  readonly comments?: readonly string[]
  readonly seconds: number
}

export const wentWrong = ({ result }: Verdict): boolean => result === 'failed' || result === 'error'

/** It is shown, and does not fail the run. */
export const isPendingFailure = (outcome: Outcome): boolean => outcome.pending === true && wentWrong(outcome)

/** Judges one interaction, given the problems of its file. Never rejects. */
export type Check = (interaction: Interaction, problems: readonly Problem[]) => Promise<Verdict>

export const titleOf = ({ description, states }: Outcome): string =>
  states?.length ? `${description}, given ${states.join(' and ')}` : description

/** What a person is told of an outcome besides its title, a line each. */
export const detailsOf = ({ reason, differences = [], warnings = [], comments = [] }: Outcome): string[] => [
  ...(reason ? [reason] : []),
  ...differences.map(({ message }) => message),
  ...warnings.map((warning) => `warning: ${warning}`),
  ...comments.map((comment) => `comment: ${comment}`),
]

export const tally = (outcomes: readonly Outcome[]): Record<Verdict['result'], number> => {
  const counts = { passed: 0, failed: 0, error: 0, skipped: 0 }
  for (const { result } of outcomes) counts[result]++
  return counts
}
