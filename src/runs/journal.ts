// One object per request.
import { mapConcurrently } from '../base/async.ts'
import { StorageError } from '../storage/blob-store.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { type Archive, hasExpired } from './archive.ts'
import { entryKey, type Heading, headingIn } from './heading.ts'
import { requestsPrefix } from './keys.ts'
import { RUN_LIMITS } from './limits.ts'
import { heldLosses } from './losses.ts'
import { persist } from './persist.ts'
import type { Run } from './run.ts'
import { pack, unpack } from './stored-json.ts'

export interface Listed extends Heading {
  readonly size: number
  /** The entry itself, when it tells of a loss and is not in the store yet. */
  readonly held?: JsonObject
}

export async function writeEntry({ data }: Archive, run: Run, heading: Heading, entry: JsonObject): Promise<void> {
  const bytes = pack(entry)
  await persist('write the journal', () => data.put(entryKey(run, heading), bytes))
}

/** The headings of all entries that have not expired, oldest first. */
export async function readHeadings(archive: Archive, run: Run): Promise<Listed[]> {
  // Taken before the listing, so that one which is stored meanwhile is in at least one of the two.
  const losses = heldLosses(archive, run)
  const stored = await listHeadings(archive, run)
  const held = losses
    .filter(({ heading }) => !stored.some(({ id }) => id === heading.id))
    .map(({ heading, entry }): Listed => ({ ...heading, size: 0, held: entry }))
  return held.length ? [...stored, ...held].sort((a, b) => (a.id < b.id ? -1 : 1)) : stored
}

async function listHeadings(archive: Archive, run: Run): Promise<Listed[]> {
  const prefix = requestsPrefix(run)
  const headings: Listed[] = []
  let cursor: string | undefined
  for (let listings = 0; listings < RUN_LIMITS.journalListings; listings++) {
    const page = await persist('list the journal', () => archive.data.list(prefix, cursor))
    for (const { key, size } of page.blobs) {
      const heading = headingIn(key.slice(prefix.length))
      if (heading && !hasExpired(archive, heading.id)) headings.push({ ...heading, size })
    }
    cursor = page.cursor
    if (!cursor) return headings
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

/** `total` counts the entries that pass the filters, on all pages. */
export type JournalPage = { readonly requests: JsonObject[]; readonly next: string | null; readonly total: number }

export async function readPage(archive: Archive, run: Run, query: PageQuery): Promise<JournalPage> {
  const { results, interaction, newestFirst, cursor, limit } = query
  const wanted = (await readHeadings(archive, run)).filter(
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
    requests: await readEntries(archive, run, page),
    next: (rest.length > page.length && page.at(-1)?.id) || null,
    total: wanted.length,
  }
}

/** Without those that have been deleted since they were listed. */
export async function readEntries(archive: Archive, run: Run, listed: readonly Listed[]): Promise<JsonObject[]> {
  const entries = await mapConcurrently(listed, 16, async (heading) => {
    if (heading.held) return [heading.held]
    const key = entryKey(run, heading)
    const blob = await persist('read the journal', () => archive.data.get(key))
    return blob ? [unpack(key, blob.bytes)] : []
  })
  return entries.flat()
}
