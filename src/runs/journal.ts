// One object per request. Its key says when it came and how it went, so counting and filtering read no object.
import { mapConcurrently } from '../async.ts'
import type { JsonObject } from '../contract/json.ts'
import { StorageError } from '../storage/blob-store.ts'
import { type Archive, hasExpired } from './archive.ts'
import { requestsPrefix } from './keys.ts'
import { RUN_LIMITS } from './limits.ts'
import { persist } from './persist.ts'
import type { Run } from './run.ts'
import { pack, unpack } from './stored-json.ts'

export const RESULTS = ['hit', 'miss', 'error'] as const

/** What the key of an entry tells. */
export interface Heading {
  /** A stamp. */
  readonly id: string
  readonly result: (typeof RESULTS)[number]
  readonly interaction: string | undefined
  readonly faulted: boolean
}

type Listed = Heading & { readonly size: number }

const NAME = /^(\d{13}-[\w-]+)\.(hit|miss|error)\.([\w-]+)(\.fault)?\.json$/
const NO_INTERACTION = 'none'

const keyOf = (run: Run, { id, result, interaction = NO_INTERACTION, faulted }: Heading): string =>
  `${requestsPrefix(run)}${id}.${result}.${interaction}${faulted ? '.fault' : ''}.json`

export async function writeEntry({ data }: Archive, run: Run, heading: Heading, entry: JsonObject): Promise<void> {
  const bytes = pack(entry)
  await persist('write the journal', () => data.put(keyOf(run, heading), bytes))
}

/** The headings of all entries that have not expired, oldest first. */
export async function readHeadings(archive: Archive, run: Run): Promise<Listed[]> {
  const prefix = requestsPrefix(run)
  const headings: Listed[] = []
  let cursor: string | undefined
  for (let listings = 0; listings < RUN_LIMITS.journalListings; listings++) {
    const page = await persist('list the journal', () => archive.data.list(prefix, cursor))
    for (const { key, size } of page.blobs) {
      const [, id, result, interaction, fault] = NAME.exec(key.slice(prefix.length)) ?? []
      if (!id || hasExpired(archive, id)) continue
      headings.push({
        id,
        result: result as Heading['result'],
        interaction: interaction === NO_INTERACTION ? undefined : interaction,
        faulted: fault !== undefined,
        size,
      })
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
  const entries = await mapConcurrently(page, 16, async (heading) => {
    const key = keyOf(run, heading)
    const blob = await persist('read the journal', () => archive.data.get(key))
    return blob ? [unpack(key, blob.bytes)] : []
  })
  return {
    requests: entries.flat(),
    next: (rest.length > page.length && page.at(-1)?.id) || null,
    total: wanted.length,
  }
}
