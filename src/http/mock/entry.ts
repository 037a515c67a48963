// What the journal keeps of a request and its outcome.

import { describe } from '../../api/describe.ts'
import type { JournalEntry } from '../../api/journal.ts'
import { cut } from '../../base/words.ts'
import type { EntrySummary } from '../../runs/entry-key.ts'
import type { InjectedFault } from '../../runs/faults.ts'
import { timeOf } from '../../runs/stamp.ts'
import type { Mask } from '../../secrets/mask.ts'
import type { Outcome } from './answer.ts'
import type { Call } from './call.ts'

export interface EntryParts {
  /** A stamp. */
  readonly id: string
  readonly request: JournalEntry['request']
  /** As `selectorsIn` gives them. */
  readonly selectors?: string
  readonly states: readonly string[]
  readonly outcome: Outcome
  readonly fault?: InjectedFault | undefined
  readonly transition?: JournalEntry['transition']
  /** What could not be stored, and why. It makes the entry an error, whatever the caller was answered. */
  readonly loss?: string | undefined
}

export function entryOf(parts: EntryParts): { summary: EntrySummary; entry: JournalEntry } {
  const { id, request, selectors, states, outcome, fault, transition, loss } = parts
  const { interaction, passedOver } = outcome
  const result = loss ? 'error' : outcome.result
  const summary: EntrySummary = {
    id,
    result,
    interaction: interaction?.id,
    faulted: fault !== undefined,
    lost: loss !== undefined,
    passedOver: passedOver?.[0]?.id,
  }
  const entry: JournalEntry = {
    id,
    time: new Date(timeOf(id)).toISOString(),
    result,
    status: outcome.reply.status,
    request,
    ...(selectors && { selectors }),
    states,
    interaction: interaction ? describe(interaction) : null,
    detail: [loss, outcome.detail].filter(Boolean).join(' ') || null,
    closest: outcome.closest ?? [],
    ...(passedOver && { passedOver }),
    fault: fault ?? null,
    transition: transition ?? null,
  }
  return { summary, entry }
}

/** The selectors in the path that chose what answered, so that the request can be sent again. */
export const selectorsIn = (prefix: string, mask: Mask): string =>
  mask.text(prefix.replace(/\/__(\w+)\/[^/]*/g, (pair, name) => (name === 'key' || name === 'run' ? '' : pair)))

/** For the entry that stands for a lost one, which waits in memory and so must be small. */
export function inBrief(
  { incoming, selectors }: Call,
  outcome: Outcome,
  mask: Mask,
): Pick<EntryParts, 'request' | 'outcome'> {
  const path = cut(mask.value('', selectors.path) as string)
  const { closest: _closest, passedOver: _passedOver, ...brief } = outcome
  return { request: { method: incoming.method, path, query: {}, headers: {}, body: null }, outcome: brief }
}
