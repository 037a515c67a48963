// Recording the pacts of a consumer version.
import type { BlobStore } from '../storage/blob-store.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { readApplication, updateApplication } from './applications.ts'
import { contentOf, readContent, storeContent } from './content.ts'
import { later } from './heads.ts'
import { publisherKey } from './keys.ts'
import { mapCalls, now, requireKnownFormat, writeOnce } from './objects.ts'
import type { Application, EarlierPact, PublishedPact, Version } from './records.ts'
import { asEarlier, isRecorded, type ServedPact } from './served.ts'
import { type GivenVersion, type RecordedVersion, readVersion, recordVersion } from './versions.ts'

export interface GivenPact {
  readonly provider: string
  readonly pact: JsonObject
  /** For a merge: the whole pact, given the one that this version has already. */
  readonly over?: ((earlier: Uint8Array) => JsonObject) | undefined
}

export interface GivenPacts extends GivenVersion {
  readonly pacts: readonly GivenPact[]
  /** This consumer's pacts that the mock serves now, and the scope in which the given ones will replace them. */
  readonly served?: readonly ServedPact[]
  readonly scope?: string | undefined
}

export interface PactPublished extends PublishedPact {
  /** The hash differs from that of the consumer's newest pact with this provider until now, or there was none. */
  readonly isContentChanged: boolean
  /** This version had another pact with the provider. */
  readonly isReplacement: boolean
}

export interface Published extends RecordedVersion {
  readonly pacts: readonly PactPublished[]
}

export const pactWith = (version: Version | undefined, provider: string): PublishedPact | undefined =>
  version?.pacts.find((pact) => pact.provider === provider)

/** The newest version that has a pact with the provider. */
export async function newestWithPact(
  ledger: BlobStore,
  consumer: Application | undefined,
  provider: string,
): Promise<Version | undefined> {
  const newest = consumer?.providers.find(({ name }) => name === provider)?.newest
  return consumer && newest && readVersion(ledger, consumer.name, newest.number)
}

/** The served pacts that the ledger never saw published. Those about to be replaced are stored. */
async function keepEarlier(
  ledger: BlobStore,
  given: GivenPacts,
  known: Application | undefined,
): Promise<EarlierPact[]> {
  const unrecorded = (given.served ?? []).filter((pact) => !isRecorded(pact, known))
  return mapCalls(unrecorded, async (pact) => {
    if (pact.scope === given.scope && given.pacts.some(({ provider }) => provider === pact.provider)) {
      await storeContent(ledger, await pact.content())
    }
    return asEarlier(pact)
  })
}

/** Stores each pact's content, and gives the pacts that the version then has. `stored` gathers every hash written. */
async function pactsAfter(
  ledger: BlobStore,
  { application, number, pacts: added }: GivenPacts,
  before: Version,
  earlier: readonly EarlierPact[],
  stored: Set<string>,
): Promise<Partial<Version>> {
  const pacts = new Map(before.pacts.map((pact) => [pact.provider, pact]))
  for (const { provider, pact, over } of added) {
    const own = pacts.get(provider)
    const base = own ?? earlier.find((one) => one.provider === provider && one.number === number)
    const merged = over && base && (await readContent(ledger, base.hash))
    const content = await contentOf(application, provider, merged ? over(merged.bytes) : pact)
    // In this order, a clean-up that is removing the content either sees the publisher or is followed by the write.
    await writeOnce(ledger, await publisherKey(content.hash, number))
    await storeContent(ledger, content)
    stored.add(content.hash)
    if (own?.hash !== content.hash) pacts.set(provider, { provider, hash: content.hash, publishedAt: now() })
  }
  const current = new Set([...pacts.values()].map(({ hash }) => hash))
  const all = new Set([...before.formerHashes, ...before.pacts.map(({ hash }) => hash), ...stored])
  return { pacts: [...pacts.values()], formerHashes: [...all].filter((hash) => !current.has(hash)) }
}

function providersAfter({ providers }: Application, version: Version): Application['providers'] {
  const newest = new Map(providers.map((provider) => [provider.name, provider.newest]))
  for (const { provider } of version.pacts) newest.set(provider, later(newest.get(provider), version))
  return Array.from(newest, ([name, placed]) => ({ name, newest: placed }))
}

/** A pact that a version has just published takes the place of an earlier one of that version. */
function earlierAfter(earlier: readonly EarlierPact[], { number, pacts }: GivenPacts): EarlierPact[] {
  const isReplaced = (pact: EarlierPact): boolean =>
    pact.number === number && pacts.some(({ provider }) => provider === pact.provider)
  const all = earlier.map((pact) => (isReplaced(pact) ? { ...pact, number: undefined } : pact))
  return [...new Map(all.map((pact) => [`${pact.hash} ${pact.number ?? ''}`, pact])).values()]
}

/** All the pacts take effect by one write, and only after each provider has learnt of this consumer. */
export async function recordPacts(ledger: BlobStore, given: GivenPacts): Promise<Published> {
  const consumer = given.application
  const providers = [...new Set(given.pacts.map(({ provider }) => provider))]
  await requireKnownFormat(ledger)
  const known = await readApplication(ledger, consumer)
  const previous = await mapCalls(providers, (provider) => newestWithPact(ledger, known, provider))
  const earlier = await keepEarlier(ledger, given, known)
  await mapCalls([...new Set([...providers, ...earlier.map(({ provider }) => provider)])], (provider) =>
    updateApplication(ledger, provider, ({ consumers }) => ({ consumers: [...new Set([...consumers, consumer])] })),
  )

  const stored = new Set<string>()
  let replaced: Version | undefined
  const recorded = await recordVersion(ledger, given, {
    ofVersion(before): Promise<Partial<Version>> {
      replaced = before
      return pactsAfter(ledger, given, before, [...earlier, ...(known?.earlierPacts ?? [])], stored)
    },
    ofApplication: (before, version) => ({
      providers: providersAfter(before, version),
      earlierPacts: earlierAfter([...before.earlierPacts, ...earlier], given),
    }),
  })
  const pacts = providers.map((provider, at): PactPublished => {
    const pact = pactWith(recorded.version, provider) as PublishedPact
    const isContentChanged = pactWith(previous[at], provider)?.hash !== pact.hash
    return { ...pact, isContentChanged, isReplacement: (pactWith(replaced, provider) ?? pact).hash !== pact.hash }
  })
  return { ...recorded, pacts }
}
