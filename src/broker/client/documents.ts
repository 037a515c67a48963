// Providers' OpenAPI documents, which only pacthost keeps.
import { formatQuery } from '../../syntax/http/url.ts'
import { isArray, type JsonObject } from '../../syntax/json/value.ts'
import { at, type Broker, hrefOf, listOf, malformed, readIndex, textAt } from './hal.ts'
import { type ProviderVersion, recordVersion } from './publish-results.ts'

/** A provider version that a consumer's pact must hold with. */
export interface Counterpart {
  readonly number: string
  /** Why it counts, such as "live in production". */
  readonly description: string
  /** Undefined when it has no document. */
  readonly documentHref: string | undefined
}

export interface PactToCompare {
  readonly href: string
  readonly counterparts: readonly Counterpart[]
}

async function linkWith(broker: Broker, relation: string, query: Record<string, readonly string[]>): Promise<string> {
  const href = hrefOf(await readIndex(broker), relation)
  if (href) return `${href}?${formatQuery(Object.entries(query))}`
  const advice = 'That takes the /__broker routes of a pacthost with a ledger; a Pact Broker has no place for them.'
  throw new Error(
    `${broker.name} keeps neither OpenAPI documents nor comparisons: it has no link ${relation}. ${advice}`,
  )
}

/** Also records the version, with its branch and tags. */
export async function publishDocument(
  broker: Broker,
  provider: string,
  version: ProviderVersion,
  document: JsonObject,
): Promise<void> {
  const href = await linkWith(broker, 'pacthost:openapi', { pacticipant: [provider], version: [version.number] })
  // In this order, so that the head of a branch is never without its document.
  await recordVersion(broker, await broker.call(href, document, 'PUT'), version)
}

/** A consumer version's pacts, each with its provider's main head and live versions: in `environments`, or in any. */
export async function pactsToCompare(
  broker: Broker,
  consumer: string,
  version: string,
  environments: readonly string[],
): Promise<PactToCompare[]> {
  const query = {
    pacticipant: [consumer],
    version: [version],
    ...(environments.length && { environment: environments }),
  }
  const pacts = at(await broker.call(await linkWith(broker, 'pacthost:comparisons', query)), '_embedded', 'pacts')
  if (!isArray(pacts)) return malformed(broker, 'there is no list of pacts')
  return pacts.map((pact) => ({
    href: hrefOf(pact, 'self') ?? malformed(broker, 'a pact has no link'),
    counterparts: listOf(at(pact, 'providerVersions')).map((one) => ({
      number: textAt(one, 'number') ?? malformed(broker, 'a version has no number'),
      description: textAt(one, 'description') ?? '',
      documentHref: hrefOf(one, 'pacthost:openapi'),
    })),
  }))
}
