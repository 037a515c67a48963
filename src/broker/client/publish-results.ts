// Telling a broker what a provider version made of a pact.
import type { JsonObject } from '../../syntax/json/value.ts'
import { type Broker, expand, hrefOf } from './hal.ts'
import type { PactToVerify } from './pacts-to-verify.ts'

export interface ProviderVersion {
  readonly number: string
  readonly branch: string | undefined
  readonly tags: readonly string[]
}

function linkIn(broker: Broker, document: JsonObject, relation: string, purpose: string): string {
  const href = hrefOf(document, relation)
  if (!href) throw new Error(`${broker.name} cannot ${purpose}: it gives no link ${relation}`)
  return href
}

/** Puts the version on its branch and gives it its tags. `from` is any document that links to its provider. */
export async function recordVersion(broker: Broker, from: JsonObject, given: ProviderVersion): Promise<void> {
  const { number: version, branch, tags } = given
  if (branch === undefined && !tags.length) return
  const provider = await broker.call(linkIn(broker, from, 'pb:provider', "record a provider's version"))
  if (branch !== undefined) {
    const link = linkIn(broker, provider, 'pb:branch-version', 'record a branch')
    await broker.call(expand(link, { branch, version }), {}, 'PUT')
  }
  for (const tag of tags) {
    const link = linkIn(broker, provider, 'pb:version-tag', 'record a tag')
    await broker.call(expand(link, { tag, version }), {}, 'PUT')
  }
}

/** Gives the broker's record of the result. */
export async function publishResult(broker: Broker, pact: PactToVerify, result: JsonObject): Promise<JsonObject> {
  return broker.call(linkIn(broker, pact.document, 'pb:publish-verification-results', 'keep results'), result)
}
