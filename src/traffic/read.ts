// Merges the batches of all instances into pages, newest first.

import type { JournalEntry } from '../api/journal.ts'
import type { TrafficPage } from '../api/traffic.ts'
import { mapConcurrently } from '../base/async.ts'
import { utf8Bytes } from '../base/bytes.ts'
import { type EntryFilter, hasWords, latestTime, passes } from '../runs/filter.ts'
import { RUN_LIMITS } from '../runs/limits.ts'
import { readUnchanging } from '../runs/recent-reads.ts'
import { unlessUnreadable } from '../runs/records.ts'
import { retrying } from '../runs/retry.ts'
import { expiryAfter, type RunStore, readsPerPage } from '../runs/run-store.ts'
import { timeOf, timePrefixes, timeText } from '../runs/stamp.ts'
import { StorageError } from '../storage/blob-store.ts'
import { stringifyJson } from '../syntax/json/value.ts'
import { type Batch, type BatchSummary, backwards, type Counts, entriesIn, HITS, MIXED, summaryOf } from './batch.ts'

export interface TrafficQuery extends EntryFilter {
  /** The page holds only entries whose id is lower. */
  readonly after: string | undefined
  readonly limit: number
}

/** A query without what has expired. */
type Bounded = TrafficQuery & { readonly since: number }

/** A listing goes this many batches past the start of the page, so its cost does not grow with the day's traffic. */
const LOOK_AHEAD = 500
const TOO_FAR_BACK = `Traffic that far back takes more than ${RUN_LIMITS.journalListings} listings`
const WIDTH = 16
const MOST_BYTES_EXAMINED = 16 * 1024 * 1024

/** `unstored` are this instance's batches that the store may lack. */
export async function readTraffic(
  store: RunStore,
  asked: TrafficQuery,
  unstored: readonly Batch[],
): Promise<TrafficPage> {
  const query = { ...asked, since: Math.max(asked.since ?? 0, Date.now() - expiryAfter(store, 0) + 1) }
  const folders = (query.results?.includes('hit') ?? true) ? [MIXED, HITS] : [MIXED]
  const listings = await Promise.all(folders.map((folder) => listBatches(store, folder, query)))
  const all = [...listings.flatMap(({ batches }) => batches), ...unstored.filter((one) => overlaps(one, query))]
  const batches = [...new Map(all.map((batch) => [batch.key, batch])).values()].sort((a, b) => b.newest - a.newest)
  const horizon = Math.max(...listings.map((listing) => listing.horizon))

  const { found, read, unreadUpTo } = await search(store, query, batches, horizon)
  // An entry that is no newer than a batch left unread belongs to a later page.
  const certain = found.filter(({ id }) => timeOf(id) > unreadUpTo)
  const requests = firstPage(certain, query.limit)
  const beyondUnread = unreadUpTo < 0 ? null : `${timeText(unreadUpTo + 1)}-000-${'0'.repeat(12)}`
  return {
    requests,
    next: certain.length > requests.length ? (requests.at(-1)?.id ?? null) : beyondUnread,
    total: sum(batches.map(({ key, kept }) => read.get(key) ?? countOf(kept, query))),
    dropped: sum(batches.map(({ dropped }) => countOf(dropped, query))),
  }
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0)

const countOf = (counts: Counts, { results }: EntryFilter): number =>
  sum(Object.entries(counts).map(([result, count]) => ((results?.includes(result) ?? true) ? count : 0)))

const overlaps = ({ newest, oldest }: BatchSummary, { since, until = oldest }: Bounded): boolean =>
  newest >= since && oldest <= until

/** The time at which the page starts. */
const startOf = ({ after, until = Number.POSITIVE_INFINITY }: TrafficQuery): number =>
  Math.min(until, after ? timeOf(after) : until)

/** Batches at `horizon` or earlier may not have been listed. It is -1 when all were. */
async function listBatches(
  { data }: RunStore,
  folder: string,
  query: Bounded,
): Promise<{ batches: BatchSummary[]; horizon: number }> {
  const batches: BatchSummary[] = []
  const start = startOf(query)
  // A batch that ends after `until` may begin before it.
  const prefixes = timePrefixes(backwards(latestTime({ ...query, until: undefined })), backwards(query.since))
  let ahead = 0
  let listings = 0
  for (const prefix of prefixes) {
    let cursor: string | undefined
    do {
      if (++listings > RUN_LIMITS.journalListings) throw new StorageError(TOO_FAR_BACK, 'denied')
      const page = await retrying('list recent traffic', () => data.list(folder + prefix, cursor))
      for (const batch of page.blobs.flatMap(({ key }) => summaryOf(key) ?? [])) {
        if (batch.newest < query.since) return { batches, horizon: -1 }
        if (ahead >= LOOK_AHEAD && batch.newest < (batches.at(-1)?.newest ?? 0))
          return { batches, horizon: batch.newest }
        if (overlaps(batch, query)) batches.push(batch)
        if (batch.newest < start) ahead++
      }
      cursor = page.cursor
    } while (cursor)
  }
  return { batches, horizon: -1 }
}

interface Search {
  /** Newest first. */
  readonly found: JournalEntry[]
  /** For each batch that was read, how many of its entries pass the filters. */
  readonly read: Map<string, number>
  /** Entries of this time or earlier may not have been read. It is -1 when all were. */
  readonly unreadUpTo: number
}

/** Reads batches, newest first, until the page is certain or the request has read its share. */
async function search(
  store: RunStore,
  query: Bounded,
  batches: readonly (BatchSummary | Batch)[],
  horizon: number,
): Promise<Search> {
  const start = startOf(query)
  const unread = batches.filter((one) => one.oldest <= start && one.newest > horizon && countOf(one.kept, query) > 0)
  const found: JournalEntry[] = []
  const read = new Map<string, number>()
  let bytesRead = 0
  /** The next page must start earlier than this one, whatever that costs. */
  let hasAdvanced = false

  async function examine(batch: BatchSummary | Batch): Promise<void> {
    const bytes = 'bytes' in batch ? batch.bytes : await readUnchanging(store, batch.key)
    bytesRead += bytes?.length ?? 0
    const passing = (bytes ? entriesOrNone(batch.key, bytes) : []).filter(
      (entry) => passes(query, { ...entry, interaction: entry.interaction?.id }) && hasWords(query, entry),
    )
    read.set(batch.key, passing.length)
    found.push(...passing.filter(({ id }) => !query.after || id < query.after))
  }

  for (let [next] = unread; next; [next] = unread) {
    const { newest } = next
    const missing = query.limit - found.filter(({ id }) => timeOf(id) > newest).length
    hasAdvanced ||= newest + 1 < start
    const isSpent = read.size >= readsPerPage(store) || bytesRead > MOST_BYTES_EXAMINED
    if (missing <= 0 || (isSpent && hasAdvanced)) break
    await mapConcurrently(unread.splice(0, query.words.length ? WIDTH : enough(unread, missing, query)), WIDTH, examine)
  }
  found.sort((a, b) => (a.id < b.id ? 1 : -1))
  return { found, read, unreadUpTo: unread[0]?.newest ?? horizon }
}

/** How many of the batches to read at once, for `missing` more entries. */
function enough(batches: readonly BatchSummary[], missing: number, query: TrafficQuery): number {
  let entries = 0
  const last = batches.slice(0, WIDTH).findIndex(({ kept }) => {
    entries += countOf(kept, query)
    return entries >= missing
  })
  return last < 0 ? WIDTH : last + 1
}

/** A batch that is damaged, or from a later release, does not hide the others. */
function entriesOrNone(key: string, bytes: Uint8Array): readonly JournalEntry[] {
  try {
    return entriesIn(key, bytes)
  } catch (error) {
    return unlessUnreadable(error) ?? []
  }
}

function firstPage(entries: readonly JournalEntry[], limit: number): JournalEntry[] {
  let bytes = 0
  return entries.slice(0, limit).filter((entry, index) => {
    bytes += utf8Bytes(stringifyJson(entry)).length
    return index === 0 || bytes <= RUN_LIMITS.pageBytes
  })
}
