// One object per request.

import type { JournalEntry } from '../api/journal.ts'
import { mapConcurrently } from '../base/async.ts'
import { StorageError } from '../storage/blob-store.ts'
import { type EntrySummary, entryKey, summaryIn } from './entry-key.ts'
import { type EntryFilter, latestTime } from './filter.ts'
import { requestsPrefix } from './keys.ts'
import { RUN_LIMITS } from './limits.ts'
import { heldLosses } from './losses.ts'
import { readUnchanging } from './recent-reads.ts'
import { retrying } from './retry.ts'
import type { Run } from './run.ts'
import { hasExpired, type RunStore } from './run-store.ts'
import { timePrefixes, timeText } from './stamp.ts'
import { pack, unpack } from './stored-json.ts'

export interface ListedEntry extends EntrySummary {
  readonly size: number
  /** The entry itself, when it tells of a loss and is not in the store yet. */
  readonly held?: JournalEntry
}

export async function writeEntry(
  { data }: RunStore,
  run: Run,
  summary: EntrySummary,
  entry: JournalEntry,
): Promise<void> {
  const bytes = pack(entry)
  await retrying('write the journal', () => data.put(entryKey(run, summary), bytes))
}

/** The summaries of the entries that have not expired, oldest first. Some outside the filter's time are left out. */
export async function readSummaries(store: RunStore, run: Run, filter?: EntryFilter): Promise<ListedEntry[]> {
  // Taken before the listing, so that one which is stored meanwhile is in at least one of the two.
  const losses = heldLosses(store, run)
  const stretches = filter?.since === undefined ? [''] : timePrefixes(filter.since, latestTime(filter))
  const stored = (
    await Promise.all(stretches.map((stretch) => listSummaries(store, run, stretch, filter?.since)))
  ).flat()
  const held = losses
    .filter(({ summary }) => !stored.some(({ id }) => id === summary.id))
    .map(({ summary, entry }): ListedEntry => ({ ...summary, size: 0, held: entry }))
  return held.length ? [...stored, ...held].sort((a, b) => (a.id < b.id ? -1 : 1)) : stored
}

/** Those whose id begins with `stretch`. A store may leave out those before `since`. */
async function listSummaries(store: RunStore, run: Run, stretch: string, since?: number): Promise<ListedEntry[]> {
  const prefix = requestsPrefix(run)
  const hints = since === undefined ? undefined : { after: prefix + timeText(since) }
  const summaries: ListedEntry[] = []
  let cursor: string | undefined
  for (let listings = 0; listings < RUN_LIMITS.journalListings; listings++) {
    const page = await retrying('list the journal', () => store.data.list(prefix + stretch, cursor, hints))
    for (const { key, size } of page.blobs) {
      const summary = summaryIn(key.slice(prefix.length))
      if (summary && !hasExpired(store, summary.id)) summaries.push({ ...summary, size })
    }
    cursor = page.cursor
    if (!cursor) return summaries
  }
  throw new StorageError(
    `The journal takes more than ${RUN_LIMITS.journalListings} listings; start a new run`,
    'denied',
  )
}

/** Without those that have been deleted since they were listed. */
export async function readEntries(store: RunStore, run: Run, listed: readonly ListedEntry[]): Promise<JournalEntry[]> {
  const entries = await mapConcurrently(listed, 16, async (summary) => {
    if (summary.held) return [summary.held]
    const key = entryKey(run, summary)
    const bytes = await readUnchanging(store, key)
    return bytes ? [unpack(key, bytes) as JournalEntry] : []
  })
  return entries.flat()
}
