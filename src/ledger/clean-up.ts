// Pruning old versions, a bounded step at a time. Stopped anywhere, it can be run again.
import type { BlobStore } from '../storage/blob-store.ts'
import { listAfter } from '../storage/pages.ts'
import { updateApplication } from './applications.ts'
import { readContent, storeContent } from './content.ts'
import { readHead } from './heads.ts'
import * as keys from './keys.ts'
import { keysUnder, mapCalls, read, remove, requireKnownFormat } from './objects.ts'
import { notePruned } from './pruned.ts'
import type { Application, Label, Version } from './records.ts'
import { readIndexed, readVersion } from './versions.ts'

const DAY = 86_400_000
const VERSIONS_A_STEP = 40
/** After this many no further version is begun. A Worker may make 1,000. */
const CALLS_A_STEP = 600

export interface CleanUp {
  /** A version is old when it was made, last published and last live longer ago than this. */
  readonly keepDays: number
  readonly dryRun?: boolean | undefined
  readonly cursor?: string | undefined
}

export interface CleanUpStep {
  readonly pruned: readonly { readonly application: string; readonly number: string }[]
  /** For the next step; undefined after the last. */
  readonly cursor?: string | undefined
}

function isKept({ newest, providers, deployments }: Application, number: string, since: string): boolean {
  if ([newest, ...providers.map((provider) => provider.newest)].some((one) => one?.number === number)) return true
  return deployments.some((one) => one.number === number && (one.endedAt === undefined || one.endedAt > since))
}

const isRecent = ({ createdAt, lastLiveAt = '', pacts }: Version, since: string): boolean =>
  createdAt > since || lastLiveAt > since || pacts.some(({ publishedAt }) => publishedAt > since)

async function isHead(ledger: BlobStore, application: string, { number, branches, tags }: Version): Promise<boolean> {
  const labels = [
    ...branches.map(({ name }): Label => ({ kind: 'branch', name })),
    ...tags.map((name): Label => ({ kind: 'tag', name })),
  ]
  const heads = await mapCalls(labels, (label) => readHead(ledger, application, label))
  return heads.some((head) => head?.newest?.number === number)
}

async function removeUnusedContent(ledger: BlobStore, hash: string): Promise<void> {
  const isUsed = async (): Promise<boolean> =>
    (await listAfter(ledger, keys.publishersPrefix(hash), { limit: 1 })).length > 0
  const content = (await isUsed()) ? undefined : await readContent(ledger, hash)
  if (!content) return
  await remove(ledger, keys.passesKey(hash))
  await remove(ledger, keys.contentKey(hash))
  // A version that was published meanwhile found the content there, and did not write it.
  if (await isUsed()) await storeContent(ledger, content)
}

/** The version's own record goes last, since it tells what else there is. */
async function removeVersion(ledger: BlobStore, { name, earlierPacts }: Application, version: Version): Promise<void> {
  const { number, pacts, formerHashes, tags } = version
  const results = await keys.resultsPrefix(name, number)
  await mapCalls(await keysUnder(ledger, results), async (key) => {
    await remove(ledger, await keys.verifierKey(key.slice(results.length, -'.json'.length), version))
    await remove(ledger, key)
  })
  await mapCalls([...pacts.map(({ hash }) => hash), ...formerHashes], async (hash) => {
    await remove(ledger, await keys.publisherKey(hash, number))
    if (!earlierPacts.some((pact) => pact.hash === hash)) await removeUnusedContent(ledger, hash)
  })
  await mapCalls(tags, async (tag) => remove(ledger, await keys.taggedKey(name, tag, number)))
  await remove(ledger, await keys.documentKey(name, number))
  await remove(ledger, await keys.orderKey(name, version))
  await remove(ledger, await keys.versionKey(name, number))
}

/** Removes as many as `hasCallsLeft` allows of the versions that are marked, and gives their numbers. */
async function removeMarked(
  ledger: BlobStore,
  application: Application,
  hasCallsLeft: () => boolean,
): Promise<string[]> {
  const { name, pruning } = application
  // One may have become a head before it was marked.
  const found = await mapCalls(pruning, async (number) => {
    const version = await readVersion(ledger, name, number)
    return version && !(await isHead(ledger, name, version)) ? [version] : []
  })
  const left = found.flat()
  await notePruned(
    ledger,
    name,
    left.flatMap(({ number, pacts }) => (pacts.length ? [number] : [])),
  )
  const removed: string[] = []
  for (const version of left) {
    if (removed.length && !hasCallsLeft()) break
    await removeVersion(ledger, application, version)
    removed.push(version.number)
  }
  const unfinished = new Set(left.slice(removed.length).map(({ number }) => number))
  await updateApplication(ledger, name, (before) => ({
    pruning: before.pruning.filter((number) => unfinished.has(number) || !pruning.includes(number)),
  }))
  return removed
}

function counting(ledger: BlobStore): { store: BlobStore; hasCallsLeft(): boolean } {
  let calls = 0
  const counted = <Result>(result: Result): Result => {
    calls++
    return result
  }
  const store: BlobStore = {
    list: (...given) => counted(ledger.list(...given)),
    get: (key) => counted(ledger.get(key)),
    put: (...given) => counted(ledger.put(...given)),
    delete: (key) => counted(ledger.delete(key)),
  }
  return { store, hasCallsLeft: () => calls < CALLS_A_STEP }
}

/** The next old versions that nothing keeps, and where to go on from if more may follow. */
async function findOld(
  ledger: BlobStore,
  application: Application,
  after: string,
  since: string,
): Promise<{ numbers: string[]; next: string | undefined }> {
  const prefix = await keys.orderPrefix(application.name)
  const page = (await listAfter(ledger, prefix, { after: prefix + after, limit: VERSIONS_A_STEP })).map(
    ({ key }) => key,
  )
  const numbers = await mapCalls(await readIndexed(ledger, application.name, page), async (version) => {
    const stays = isRecent(version, since) || isKept(application, version.number, since)
    return stays || (await isHead(ledger, application.name, version)) ? [] : [version.number]
  })
  return { numbers: numbers.flat(), next: page[VERSIONS_A_STEP - 1]?.slice(prefix.length) }
}

/** Never prunes a version that is live, its application's newest, the newest with a provider, or a head. */
export async function cleanUpStep(whole: BlobStore, { keepDays, dryRun, cursor = '' }: CleanUp): Promise<CleanUpStep> {
  const { store: ledger, hasCallsLeft } = counting(whole)
  await requireKnownFormat(ledger)
  const since = new Date(Date.now() - keepDays * DAY)
  const [from = '', position] = cursor.split('/')
  const [first, second] = await listAfter(ledger, keys.APPLICATIONS, { after: keys.APPLICATIONS + from, limit: 2 })
  const known = first && (await read<Application>(ledger, first.key))
  if (!known) return { pruned: [] }
  const step = (numbers: readonly string[], next: string | undefined): CleanUpStep => ({
    pruned: numbers.map((number) => ({ application: known.name, number })),
    cursor: next,
  })
  if (known.pruning.length && !dryRun) return step(await removeMarked(ledger, known, hasCallsLeft), cursor || '/')

  // An order may run a little ahead of the clock, so the search starts early.
  const after = position || keys.countdown(since.getTime() + DAY)
  const { numbers, next } = await findOld(ledger, known, after, since.toISOString())
  const [id, nextId] = [first, second].map((blob) => blob?.key.slice(keys.APPLICATIONS.length, -'.json'.length))
  if (dryRun || !numbers.length) return step(numbers, next ? `${id}/${next}` : nextId)

  // Once a version is marked it cannot be deployed, and one that was deployed meanwhile is not marked.
  await updateApplication(ledger, known.name, (before) => ({
    pruning: [...new Set([...before.pruning, ...numbers.filter((one) => !isKept(before, one, since.toISOString()))])],
  }))
  return step([], `${id}/${next ?? '~'}`)
}
