// Lists the main pacts in parallel ranges, and steps over the branches and the product's own objects.
import { mapConcurrently } from '../../base/async.ts'
import { type BlobInfo, type BlobStore, listAll } from '../../storage/blob-store.ts'
import { BRANCHES } from '../../storage/branch.ts'
import { OWN_PREFIXES, ownFolderOf } from '../../storage/key.ts'
import { ignoredStart, isAtOrPast, lateIn } from '../../storage/pages.ts'
import type { Listing } from './source.ts'

const SKIPPED = [BRANCHES, ...OWN_PREFIXES]
/** The first page of a cold instance is short, since it may hold nothing but branches. */
const FIRST_PAGE = 250
/** Room for new files, and for the key that shows a range to be complete. */
const SLACK = 16
const KEYS_PER_RANGE = 1_000 - SLACK
const CONCURRENT_RANGES = 6

export interface MainListing {
  readonly listing: Listing
  /** The skipped folders that have anything in them. */
  readonly occupied: ReadonlySet<string>
}

/** The keys after `after`, as far as `until` or else to the end. */
interface Range {
  readonly after?: string | undefined
  readonly until?: string | undefined
  readonly limit: number
}

/** Dot files are editors' locks and macOS resource forks. */
const isRead = (key: string): boolean => !ownFolderOf(key) && !/(?:^|\/)\./.test(key)

export const listingOf = (blobs: readonly BlobInfo[]): Listing =>
  new Map(blobs.filter(({ key }) => isRead(key)).map((blob) => [blob.key, blob]))

const skippedFolderOf = (key: string): string | undefined => SKIPPED.find((folder) => key.startsWith(folder))

/** Stores agree on where such a key sorts, whether they compare UTF-8 or UTF-16. */
const isBoundary = (key: string): boolean => !/[\ud800-\uffff]/.test(key)

/** Ranges from `after` to the end that each take one call, if the store still holds about the `expected` keys. */
function rangesFor(expected: readonly string[], occupied: ReadonlySet<string>, after?: string): Range[] {
  const ranges: Range[] = []
  let [start, count] = [after, 0]
  for (const key of [...expected, ...occupied].filter((one) => one > (after ?? '')).sort()) {
    const isFolder = occupied.has(key)
    if (!isFolder && (++count < KEYS_PER_RANGE || !isBoundary(key))) continue
    ranges.push({ after: start, until: key, limit: Math.min(count, KEYS_PER_RANGE) + SLACK })
    ;[start, count] = [isFolder ? lateIn(key) : key, 0]
  }
  return [...ranges, { after: start, limit: Math.min(count, KEYS_PER_RANGE) + SLACK }]
}

/** `savedKeys` only guide the first listing, as each listing guides the next: a wrong guess costs calls, never files. */
export type MainLister = (savedKeys: Promise<readonly string[]>, onPage: () => void) => Promise<MainListing>

export function createMainLister(store: BlobStore): MainLister {
  let latest: MainListing | undefined
  let takesHints = true

  return async (savedKeys, onPage) => {
    const listing = new Map<string, BlobInfo>()
    const occupied = new Set<string>()
    const add = (blobs: readonly BlobInfo[]): void => {
      for (const blob of blobs) {
        const folder = skippedFolderOf(blob.key)
        if (folder) occupied.add(folder)
        else if (isRead(blob.key)) listing.set(blob.key, blob)
      }
    }

    async function listRange({ after, until, limit }: Range): Promise<void> {
      let cursor: string | undefined
      while (takesHints) {
        const page = await store.list('', cursor, cursor ? {} : { after, limit })
        onPage()
        if (!cursor && ignoredStart(page, after)) takesHints = false
        add(page.blobs)
        const last = page.blobs.at(-1)?.key ?? ''
        if (!page.cursor || (until !== undefined && isAtOrPast(last, until))) return
        const folder = skippedFolderOf(last)
        const jumps = folder !== undefined && last < lateIn(folder) && after !== lateIn(folder)
        if (jumps) after = lateIn(folder)
        cursor = jumps ? undefined : page.cursor
      }
    }

    async function listCold(): Promise<void> {
      const { blobs, cursor } = await store.list('', undefined, { limit: FIRST_PAGE })
      onPage()
      add(blobs)
      if (!cursor) return
      const last = blobs.findLast(({ key }) => isBoundary(key))?.key
      const folder = last && skippedFolderOf(last)
      const ranges = rangesFor(await savedKeys, new Set(), folder ? lateIn(folder) : last)
      await mapConcurrently(ranges, CONCURRENT_RANGES, listRange)
    }

    if (!latest) await listCold()
    else await mapConcurrently(rangesFor([...latest.listing.keys()], latest.occupied), CONCURRENT_RANGES, listRange)
    if (!takesHints) add(await listAll(store, '', onPage))
    latest = { listing, occupied }
    return latest
  }
}
