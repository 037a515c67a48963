// The key of a journal entry says when its request came and how it went, so counting and filtering read no object.
import type { JournalEntry } from '../api/journal.ts'
import { requestsPrefix } from './keys.ts'
import type { Run } from './run.ts'

/** What the key of an entry tells. */
export interface EntrySummary {
  /** A stamp. */
  readonly id: string
  readonly result: JournalEntry['result']
  readonly interaction: string | undefined
  readonly faulted: boolean
  /** The request's own entry, or its transition, could not be stored. */
  readonly lost: boolean
  /** The id of the first interaction that was passed over. */
  readonly passedOver: string | undefined
}

// An older instance skips a key with a part that it does not know, but takes any word for the stamp. So later flags
// join the stamp, and that instance still counts the entry.
const NAME = /^(\d{13}-[^_.]+)(_lost)?(?:_over-([\w-]+))?\.(hit|miss|error)\.([\w-]+)(\.fault)?\.json$/
const NO_INTERACTION = 'none'

export function entryKey(run: Pick<Run, 'id' | 'epoch'>, summary: EntrySummary): string {
  const { id, result, interaction = NO_INTERACTION, faulted, lost, passedOver } = summary
  const flagged = [id, lost && 'lost', passedOver && `over-${passedOver}`].filter(Boolean).join('_')
  const parts = [flagged, result, interaction, faulted && 'fault']
  return `${requestsPrefix(run)}${parts.filter(Boolean).join('.')}.json`
}

/** `name` is the last segment of a key. Undefined when it is not that of an entry. */
export function summaryIn(name: string): EntrySummary | undefined {
  const [, id, lost, passedOver, result, interaction, fault] = NAME.exec(name) ?? []
  if (!id) return undefined
  return {
    id,
    result: result as EntrySummary['result'],
    interaction: interaction === NO_INTERACTION ? undefined : interaction,
    faulted: fault !== undefined,
    lost: lost !== undefined,
    passedOver,
  }
}
