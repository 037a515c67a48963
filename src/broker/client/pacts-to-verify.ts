// The pacts that a provider is to verify, each with the links by which its result goes back.
import { mapConcurrently } from '../../base/async.ts'
import { shownUrl } from '../../base/http-client.ts'
import type { Json, JsonObject } from '../../syntax/json/value.ts'
import { CONCURRENT_CALLS, chooserOf } from './find-pacts.ts'
import { at, type Broker, listOf, malformed, NotFound, readIndex, textAt } from './hal.ts'

export interface PactToVerify {
  /** Its address; safe to print. */
  readonly name: string
  readonly consumer: string
  readonly provider: string
  /** As the broker gave it, with its links. */
  readonly document: JsonObject
  readonly pending: boolean
  /** Why the broker chose it, and why it is pending. */
  readonly notices: readonly string[]
}

export interface Selection {
  readonly provider: string
  /** With none, the broker takes the consumers' main branches and all that is deployed or released. */
  readonly selectors: readonly JsonObject[]
  /** These two are the provider's, and decide what is pending. */
  readonly branch: string | undefined
  readonly tags: readonly string[]
  readonly withPending: boolean
  readonly workInProgressSince: string | undefined
}

/** No consumer has named the provider yet, or its name is misspelt. */
export class UnknownProvider extends Error {}

export async function readPact(broker: Broker, href: string, properties?: Json): Promise<PactToVerify> {
  const document = await broker.call(href)
  const name = broker.masked(shownUrl(new URL(broker.own(href))))
  const party = (role: string): string => textAt(document, role, 'name') ?? malformed(broker, `${name} is not a pact`)
  const notices = listOf(at(properties, 'notices'))
    .filter((notice) => !textAt(notice, 'when')?.startsWith('after_verification'))
    .flatMap((notice) => broker.masked(textAt(notice, 'text') ?? '').split('\n'))
    .filter((line) => line.trim())
  const pending = at(properties, 'pending') === true || at(properties, 'wip') === true
  return { name, consumer: party('consumer'), provider: party('provider'), document, pending, notices }
}

export async function selectPacts(broker: Broker, selection: Selection): Promise<PactToVerify[]> {
  const { provider, selectors, branch, tags, withPending, workInProgressSince } = selection
  const query = {
    consumerVersionSelectors: selectors,
    includePendingStatus: withPending,
    ...(branch !== undefined && { providerVersionBranch: branch }),
    ...(tags.length > 0 && { providerVersionTags: tags }),
    ...(workInProgressSince !== undefined && { includeWipPactsSince: workInProgressSince }),
  }
  const choose = chooserOf(broker, await readIndex(broker))
  const chosen = await choose(provider, query).catch((error: unknown) => {
    throw error instanceof NotFound ? new UnknownProvider(error.message) : error
  })
  return mapConcurrently(chosen, CONCURRENT_CALLS, ({ href, properties }) => readPact(broker, href, properties))
}
