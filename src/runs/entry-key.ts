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

const NAME = /^(\d{13}-[\w-]+)\.(hit|miss|error)\.([\w-]+)(\.fault)?(\.lost)?(?:\.over-([\w-]+))?\.json$/
const NO_INTERACTION = 'none'

export function entryKey(run: Pick<Run, 'id' | 'epoch'>, summary: EntrySummary): string {
  const { id, result, interaction = NO_INTERACTION, faulted, lost, passedOver } = summary
  const parts = [id, result, interaction, faulted && 'fault', lost && 'lost', passedOver && `over-${passedOver}`]
  return `${requestsPrefix(run)}${parts.filter(Boolean).join('.')}.json`
}

/** `name` is the last segment of a key. Undefined when it is not that of an entry. */
export function summaryIn(name: string): EntrySummary | undefined {
  const [, id, result, interaction, fault, lost, passedOver] = NAME.exec(name) ?? []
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
