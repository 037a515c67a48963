// Pacts with their results, a page at a time, for people. No verdict depends on it.
import { invalid } from '../api/refusal.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { listAfter } from '../storage/pages.ts'
import { listApplications, readApplication, requireApplication } from './applications.ts'
import { liveIn } from './deployments.ts'
import { idAtEnd, idOf, orderPrefix, resultKeyOfId, verifiersPrefix } from './keys.ts'
import { mapCalls, readEach } from './objects.ts'
import type { Application, PublishedPact, Result, Version } from './records.ts'
import { readIndexed, readVersion, requireVersion } from './versions.ts'

const ROWS_A_PAGE = 25
/** Of the newest provider versions. */
const RESULTS_A_PACT = 4
const LIVE_RESULTS_A_PACT = 8

export interface MatrixQuery {
  readonly consumer?: string | undefined
  readonly version?: string | undefined
  readonly provider?: string | undefined
  readonly cursor?: string | undefined
}

interface Entry {
  readonly consumer: string
  readonly version: Version
  readonly pact: PublishedPact
}

interface Results {
  readonly results: readonly Result[]
  readonly hasMoreResults: boolean
}

interface Page<Row> {
  readonly rows: readonly Row[]
  readonly next: string | undefined
}

const entriesOf = (consumer: string, version: Version | undefined, provider: string | undefined): Entry[] =>
  version?.pacts
    .filter((pact) => (provider ?? pact.provider) === pact.provider)
    .sort((a, b) => (a.provider < b.provider ? -1 : 1))
    .map((pact) => ({ consumer, version, pact })) ?? []

/** For a list that is made anew for each page, whose cursor is therefore a count. */
export function pageAt<Row>(all: readonly Row[], cursor: string | undefined, limit: number): Page<Row> {
  if (cursor !== undefined && !/^\d{1,9}$/.test(cursor)) throw invalid('The cursor must be the "next" of a page.')
  const start = Number(cursor ?? 0)
  return { rows: all.slice(start, start + limit), next: start + limit < all.length ? String(start + limit) : undefined }
}

async function newestOfEachPair(ledger: BlobStore, { provider, cursor }: MatrixQuery): Promise<Page<Entry>> {
  const pairs = (await listApplications(ledger)).flatMap(({ name: consumer, providers }) =>
    providers
      .filter(({ name }) => (provider ?? name) === name)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map((one) => ({ consumer, ...one })),
  )
  const { rows, next } = pageAt(pairs, cursor, ROWS_A_PAGE)
  const entries = await mapCalls(rows, async ({ consumer, name, newest }) =>
    entriesOf(consumer, await readVersion(ledger, consumer, newest.number), name),
  )
  return { rows: entries.flat(), next }
}

async function versionsOf(ledger: BlobStore, consumer: Application, query: MatrixQuery): Promise<Page<Entry>> {
  const { name, providers } = consumer
  const { version, provider, cursor = '' } = query
  if (version !== undefined) {
    return { rows: entriesOf(name, await requireVersion(ledger, name, version), provider), next: undefined }
  }
  if (!/^(?:\d{15}-[\da-f]{32})?$/.test(cursor)) throw invalid('The cursor must be the "next" of a page.')
  const limit = Math.ceil(ROWS_A_PAGE / (provider === undefined ? providers.length || 1 : 1))
  const prefix = await orderPrefix(name)
  const blobs = await listAfter(ledger, prefix, { after: prefix + cursor, limit: limit + 1 })
  const keys = blobs.slice(0, limit).map(({ key }) => key)
  return {
    rows: (await readIndexed(ledger, name, keys)).flatMap((one) => entriesOf(name, one, provider)),
    next: blobs.length > limit ? keys.at(-1)?.slice(prefix.length) : undefined,
  }
}

const liveNumbers = (application: Application | undefined): string[] => [
  ...new Set(liveIn(application).map(({ number }) => number)),
]

/** A live version is often far from the newest, and its result is the one that decides a deployment. */
async function resultsOf(ledger: BlobStore, pact: PublishedPact, provider: Application | undefined): Promise<Results> {
  const blobs = await listAfter(ledger, verifiersPrefix(pact.hash), { limit: RESULTS_A_PACT + LIVE_RESULTS_A_PACT + 1 })
  const newest = blobs.slice(0, RESULTS_A_PACT).map(({ key }) => idAtEnd(key))
  const live = blobs.length > RESULTS_A_PACT ? liveNumbers(provider).slice(-LIVE_RESULTS_A_PACT) : []
  const ids = new Set([...newest, ...(await Promise.all(live.map((number) => idOf(number))))])
  const keys = await Promise.all(Array.from(ids, (id) => resultKeyOfId(pact.provider, id, pact.hash)))
  const results = await readEach<Result>(ledger, keys)
  return { results, hasMoreResults: blobs.some(({ key }) => !ids.has(idAtEnd(key))) }
}

/** Its calls follow the size of a page, not the number of versions. Without a consumer it reads each application. */
export async function matrixPage(ledger: BlobStore, query: MatrixQuery): Promise<Page<Entry & Results>> {
  const { consumer, version, provider } = query
  if (provider !== undefined) await requireApplication(ledger, provider)
  if (consumer === undefined && version !== undefined) throw invalid('A version needs its consumer.')
  const { rows, next } = await (consumer === undefined
    ? newestOfEachPair(ledger, query)
    : versionsOf(ledger, await requireApplication(ledger, consumer), query))

  const names = [...new Set(rows.map(({ pact }) => pact.provider))]
  const providers = await mapCalls(names, (name) => readApplication(ledger, name))
  const pacts = [...new Map(rows.map(({ pact }) => [pact.hash, pact])).values()]
  const found = await mapCalls(pacts, (pact) => resultsOf(ledger, pact, providers[names.indexOf(pact.provider)]))
  const byHash = new Map(pacts.map(({ hash }, at) => [hash, found[at]]))
  return { rows: rows.map((row) => ({ ...row, ...(byHash.get(row.pact.hash) as Results) })), next }
}
