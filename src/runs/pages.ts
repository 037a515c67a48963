// A journal in pages. The first page lists it, and the instance holds that listing for the pages that follow.
import type { JournalEntry, JournalPage } from '../api/journal.ts'
import { memo } from '../base/memo.ts'
import { type EntryFilter, hasWords, passes } from './filter.ts'
import { type ListedEntry, readEntries, readSummaries } from './journal.ts'
import { RUN_LIMITS } from './limits.ts'
import type { Run } from './run.ts'
import { hasExpired, type RunStore, readsPerPage } from './run-store.ts'
import { stamp } from './stamp.ts'

export interface PageQuery extends EntryFilter {
  readonly newestFirst: boolean
  /** The id of the last entry that the page before dealt with. */
  readonly after: string | undefined
  /** A stamp from the page before, which names one reader's way through the pages. */
  readonly reading: string | undefined
  /** The filters and the order as they were spelt. A listing serves only the query that it was made for. */
  readonly spelling: string
  readonly limit: number
}

/** The entries that pass a query's filters, in its order. */
type Listing = readonly ListedEntry[]

/** An instance that holds nothing for a reading lists afresh, so no page is older than the first. */
const heldBy = memo((_: RunStore) => new Map<string, Listing>())

const MOST_HELD = 8

export async function readPage(store: RunStore, run: Run, query: PageQuery): Promise<JournalPage> {
  const reading = query.reading ?? stamp()
  const name = `${run.id} ${run.epoch} ${reading} ${query.spelling}`
  const held = heldBy(store).get(name)
  heldBy(store).delete(name)

  let listing = held ?? (await listingFor(store, run, query))
  let page = await pageOf(store, run, query, listing)
  // Oldest first, the last page looks again, so that it reaches what came while the others were read.
  if (held && !page.after && !query.newestFirst) {
    listing = await listingFor(store, run, query)
    page = await pageOf(store, run, query, listing)
  }
  if (page.after) hold(heldBy(store), name, listing)
  return { requests: page.requests, next: page.after ? `${page.after}_${reading}` : null, total: listing.length }
}

async function listingFor(store: RunStore, run: Run, query: PageQuery): Promise<Listing> {
  const wanted = (await readSummaries(store, run, query)).filter((one) => passes(query, one))
  return query.newestFirst ? wanted.reverse() : wanted
}

/** The listings that were used longest ago make room. */
function hold(held: Map<string, Listing>, name: string, listing: Listing): void {
  const entriesHeld = (): number => [...held.values()].reduce((sum, { length }) => sum + length, 0)
  held.set(name, listing)
  for (const oldest of held.keys()) {
    if (oldest === name || (held.size <= MOST_HELD && entriesHeld() <= RUN_LIMITS.heldListingEntries)) return
    held.delete(oldest)
  }
}

/** `after` is where the next page starts, if there is more. A search may stop before it has found anything. */
async function pageOf(
  store: RunStore,
  run: Run,
  query: PageQuery,
  listing: Listing,
): Promise<{ requests: JournalEntry[]; after: string | undefined }> {
  const { after, newestFirst, words, limit } = query
  const start = listing.findIndex(
    ({ id }) => (!after || (newestFirst ? id < after : id > after)) && !hasExpired(store, id),
  )
  if (start < 0) return { requests: [], after: undefined }

  let bytes = 0
  const examined = listing.slice(start, start + (words.length ? readsPerPage(store) : limit)).filter((one, index) => {
    bytes += one.size
    return index === 0 || bytes <= RUN_LIMITS.pageBytes
  })
  const alive = examined.filter(({ id }) => !hasExpired(store, id))
  const found = (await readEntries(store, run, alive)).filter((entry) => hasWords(query, entry))
  const requests = found.slice(0, limit)
  if (found.length > limit) return { requests, after: requests.at(-1)?.id }
  return { requests, after: start + examined.length < listing.length ? examined.at(-1)?.id : undefined }
}
