// Which entries a reader asks for, in a run's journal and in recent traffic alike.
import type { JournalEntry } from '../api/journal.ts'
import { timeOf } from './stamp.ts'

export interface EntryFilter {
  readonly results: readonly string[] | undefined
  readonly interaction: string | undefined
  /** In milliseconds since 1970. Both ends are included. */
  readonly since: number | undefined
  readonly until: number | undefined
  /** In lower case. An entry must have them all. */
  readonly words: readonly string[]
}

/** How far ahead of ours another instance's clock may run. */
const SKEW_MILLISECONDS = 5_000

/** The latest time at which an entry that passes the filter can have come. */
export const latestTime = ({ until = Number.POSITIVE_INFINITY }: EntryFilter): number =>
  Math.min(until, Date.now() + SKEW_MILLISECONDS)

/** Judges all but the words, for which the entry must be read. */
export function passes(
  { results, interaction, since = 0, until = Number.POSITIVE_INFINITY }: EntryFilter,
  one: { readonly id: string; readonly result: string; readonly interaction: string | undefined },
): boolean {
  const time = timeOf(one.id)
  if (time < since || time > until) return false
  return (results?.includes(one.result) ?? true) && (interaction === undefined || interaction === one.interaction)
}

/** Searches what was stored, so a masked credential cannot be found by guessing. */
export function hasWords({ words }: EntryFilter, entry: JournalEntry): boolean {
  if (!words.length) return true
  const { request, status, states, interaction, detail } = entry
  const text = [
    `${request.method} ${request.path} ${status}`,
    ...Object.entries(request.query).flatMap(([name, values]) => values.map((value) => `${name}=${value}`)),
    ...Object.entries(request.headers).map(([name, value]) => `${name}: ${value}`),
    request.body?.encoding === 'text' ? request.body.content : '',
    ...states,
    ...(interaction
      ? [interaction.description, interaction.consumer, interaction.provider, ...interaction.states]
      : []),
    detail,
  ]
    .join('\n')
    .toLowerCase()
  return words.every((word) => text.includes(word))
}
