// Lists the main pacts in parallel ranges, and steps over the branches and the product's own objects.
import { mapConcurrently } from '../../base/async.ts'
import { type BlobInfo, type BlobStore, listAll } from '../../storage/blob-store.ts'
import { BRANCHES, branchOf } from '../../storage/branch.ts'
import { OWN_PREFIXES, ownFolderOf } from '../../storage/key.ts'
import { ignoredStart, isAtOrPast, lateIn } from '../../storage/pages.ts'
import type { Listing } from './source.ts'

const SKIPPED = [BRANCHES, ...OWN_PREFIXES]
/** The first page of a cold instance is short, since it may hold nothing but branches. */
const FIRST_PAGE = 250
const FULL_PAGE = 1_000
/** Room for new files, and for the key that shows a range to be complete. */
const SLACK = 16
const KEYS_PER_RANGE = FULL_PAGE - SLACK
const CONCURRENT_RANGES = 12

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
  const inRanges = expected.filter((key) => !skippedFolderOf(key))
  for (const key of [...inRanges, ...occupied].filter((one) => one > (after ?? '')).sort()) {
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
        // A file that lies beside the branches, and in none of them, is a main one.
        if (isRead(blob.key) && !branchOf(blob.key)) listing.set(blob.key, blob)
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

    /** One call. Gives the key that the rest follows, or undefined when no rest is to be had in this way. */
    async function listPage(after: string | undefined, limit: number): Promise<string | undefined> {
      const page = await store.list('', undefined, { after, limit })
      onPage()
      add(page.blobs)
      if (ignoredStart(page, after)) takesHints = false
      if (!page.cursor || !takesHints) return undefined
      const last = page.blobs.findLast(({ key }) => isBoundary(key))?.key ?? after ?? ''
      const folder = skippedFolderOf(last)
      return folder ? lateIn(folder) : last
    }

    let hasListedBeside = false
    /** The ranges step over the files that lie directly in the folder of the branches. */
    async function listBesideBranches(): Promise<void> {
      if (hasListedBeside || !takesHints) return
      hasListedBeside = true
      add(await listAll(store, BRANCHES, onPage, { shallow: true }))
    }

    async function listRanges(ranges: readonly Range[], known: ReadonlySet<string>): Promise<void> {
      const beside = known.has(BRANCHES) ? listBesideBranches() : undefined
      await Promise.all([beside, mapConcurrently(ranges, CONCURRENT_RANGES, listRange)])
    }

    async function listCold(): Promise<void> {
      let after = await listPage(undefined, FIRST_PAGE)
      hasListedBeside = after === undefined
      // The snapshot is still being read, so another page costs no time.
      if (after && !skippedFolderOf(after)) after = await listPage(after, FULL_PAGE)
      if (after !== undefined) await listRanges(rangesFor(await savedKeys, new Set(), after || undefined), occupied)
    }

    if (latest) await listRanges(rangesFor([...latest.listing.keys()], latest.occupied), latest.occupied)
    else await listCold()
    if (occupied.has(BRANCHES)) await listBesideBranches()
    if (!takesHints) add(await listAll(store, '', onPage))
    latest = { listing, occupied }
    return latest
  }
}
