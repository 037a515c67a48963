// One object per request.
import type { JournalEntry, JournalPage } from '../api/journal.ts'
import { mapConcurrently } from '../base/async.ts'
import { StorageError } from '../storage/blob-store.ts'
import { type EntrySummary, entryKey, summaryIn } from './entry-key.ts'
import { requestsPrefix } from './keys.ts'
import { RUN_LIMITS } from './limits.ts'
import { heldLosses } from './losses.ts'
import { retrying } from './retry.ts'
import type { Run } from './run.ts'
import { hasExpired, type RunStore } from './run-store.ts'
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

/** The summaries of all entries that have not expired, oldest first. */
export async function readSummaries(store: RunStore, run: Run): Promise<ListedEntry[]> {
  // Taken before the listing, so that one which is stored meanwhile is in at least one of the two.
  const losses = heldLosses(store, run)
  const stored = await listSummaries(store, run)
  const held = losses
    .filter(({ summary }) => !stored.some(({ id }) => id === summary.id))
    .map(({ summary, entry }): ListedEntry => ({ ...summary, size: 0, held: entry }))
  return held.length ? [...stored, ...held].sort((a, b) => (a.id < b.id ? -1 : 1)) : stored
}

async function listSummaries(store: RunStore, run: Run): Promise<ListedEntry[]> {
  const prefix = requestsPrefix(run)
  const summaries: ListedEntry[] = []
  let cursor: string | undefined
  for (let listings = 0; listings < RUN_LIMITS.journalListings; listings++) {
    const page = await retrying('list the journal', () => store.data.list(prefix, cursor))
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

export interface PageQuery {
  readonly results: readonly string[] | undefined
  readonly interaction: string | undefined
  readonly newestFirst: boolean
  /** The id of the last entry of the page before. */
  readonly cursor: string | undefined
  readonly limit: number
}

export async function readPage(store: RunStore, run: Run, query: PageQuery): Promise<JournalPage> {
  const { results, interaction, newestFirst, cursor, limit } = query
  const wanted = (await readSummaries(store, run)).filter(
    (one) => (results?.includes(one.result) ?? true) && (interaction === undefined || interaction === one.interaction),
  )
  if (newestFirst) wanted.reverse()
  const rest = cursor ? wanted.filter(({ id }) => (newestFirst ? id < cursor : id > cursor)) : wanted
  let bytes = 0
  const page = rest.slice(0, limit).filter(({ size }, index) => {
    bytes += size
    return index === 0 || bytes <= RUN_LIMITS.pageBytes
  })
  return {
    requests: await readEntries(store, run, page),
    next: (rest.length > page.length && page.at(-1)?.id) || null,
    total: wanted.length,
  }
}

/** Without those that have been deleted since they were listed. */
export async function readEntries(store: RunStore, run: Run, listed: readonly ListedEntry[]): Promise<JournalEntry[]> {
  const entries = await mapConcurrently(listed, 16, async (summary) => {
    if (summary.held) return [summary.held]
    const key = entryKey(run, summary)
    const blob = await retrying('read the journal', () => store.data.get(key))
    return blob ? [unpack(key, blob.bytes) as JournalEntry] : []
  })
  return entries.flat()
}
