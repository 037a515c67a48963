// What the ledger holds, for the mock and for people. No verdict depends on it.
import { Refusal } from '../api/refusal.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { listAfter } from '../storage/pages.ts'
import { listApplications } from './applications.ts'
import { readContent } from './content.ts'
import { liveIn, type RecordedDeployment } from './deployments.ts'
import { listEnvironments, requireEnvironment } from './environments.ts'
import { idAtEnd, orderPrefix, resultKeyOfId, verifiersPrefix } from './keys.ts'
import { mapCalls, readEach, requireKnownFormat } from './objects.ts'
import type { Environment, PactContent, PublishedPact, Result, Version } from './records.ts'
import type { Served } from './served.ts'
import { needsOf } from './verdict/needs.ts'
import { describeVersion } from './verdict/rows.ts'
import { select } from './verdict/selection.ts'
import { readIndexed } from './versions.ts'

const VERSIONS_A_PAGE = 20
const RESULTS_A_PACT = 5

export interface LiveEnvironment extends Environment {
  readonly live: readonly RecordedDeployment[]
}

export interface LivePact extends PactContent {
  readonly consumerVersions: readonly string[]
}

export interface VersionsPage {
  /** The newest first. */
  readonly versions: readonly Version[]
  /** By the hash of each of their pacts: the results of the newest provider versions. */
  readonly results: Readonly<Record<string, readonly Result[]>>
  readonly cursor: string | undefined
}

/** One read for each application. */
export async function liveEnvironments(ledger: BlobStore): Promise<LiveEnvironment[]> {
  const [environments, applications] = await Promise.all([listEnvironments(ledger), listApplications(ledger)])
  return environments.map((environment) => ({
    ...environment,
    live: applications.flatMap((one) =>
      liveIn(one, environment.name).map((deployment) => ({ application: one.name, deployment })),
    ),
  }))
}

/** From the ledger, or else from the served file that has this hash. */
export async function findContent(ledger: BlobStore, served: Served, hash: string): Promise<PactContent | undefined> {
  const stored = await readContent(ledger, hash)
  if (stored) return stored
  for (const pact of served.pacts) if ((await pact.hash()) === hash) return pact.content()
  return undefined
}

/**
 * The distinct pacts of the consumer versions that are live in an environment, and a sentence for each pact that the
 * ledger cannot tell. Refuses an unknown environment with 404.
 */
export async function livePacts(
  ledger: BlobStore,
  served: Served,
  environment: string,
): Promise<{ pacts: LivePact[]; unknown: string[] }> {
  await requireKnownFormat(ledger)
  await requireEnvironment(ledger, environment, 404)
  const live = (await listApplications(ledger)).filter((one) => liveIn(one, environment).length)
  const needs = (
    await mapCalls(live, async (one) =>
      needsOf(await select(ledger, one.name, one, { by: 'environment', name: environment }), served, () => true),
    )
  ).flat()
  const pacts = await mapCalls([...new Set(needs.flatMap(({ hash }) => hash ?? []))], async (hash) => {
    const content = await findContent(ledger, served, hash)
    if (!content) throw new Refusal(503, 'Pact missing', `The ledger has lost the pact ${hash}; publish it again.`)
    return { ...content, consumerVersions: needs.flatMap((need) => (need.hash === hash && need.consumerVersion) || []) }
  })
  const unknown = needs
    .filter(({ hash }) => hash === undefined)
    .map(
      ({ consumer, consumerVersion = '', provider }) =>
        `The ledger cannot tell which pact ${describeVersion(consumer, consumerVersion)} has with ${JSON.stringify(provider)}.`,
    )
  return { pacts, unknown }
}

/** Those of the newest provider versions first. */
async function recentResults(
  ledger: BlobStore,
  { provider, hash }: Pick<PublishedPact, 'provider' | 'hash'>,
  limit = RESULTS_A_PACT,
): Promise<Result[]> {
  const blobs = await listAfter(ledger, verifiersPrefix(hash), { limit })
  return readEach<Result>(
    ledger,
    await Promise.all(blobs.map(({ key }) => resultKeyOfId(provider, idAtEnd(key), hash))),
  )
}

export async function recentVersions(
  ledger: BlobStore,
  application: string,
  { cursor = '', limit = VERSIONS_A_PAGE }: { cursor?: string | undefined; limit?: number } = {},
): Promise<VersionsPage> {
  const prefix = await orderPrefix(application)
  const blobs = await listAfter(ledger, prefix, { after: prefix + cursor, limit: limit + 1 })
  const keys = blobs.slice(0, limit).map(({ key }) => key)
  const versions = await readIndexed(ledger, application, keys)
  const pacts = new Map(versions.flatMap((version) => version.pacts).map((pact) => [pact.hash, pact]))
  const results = await mapCalls([...pacts.values()], async (pact) => [pact.hash, await recentResults(ledger, pact)])
  return {
    versions,
    results: Object.fromEntries(results),
    cursor: blobs.length > limit ? keys.at(-1)?.slice(prefix.length) : undefined,
  }
}
