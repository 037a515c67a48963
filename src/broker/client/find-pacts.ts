// Which pacts a broker has for a selection.

import { mapConcurrently } from '../../base/async.ts'
import { isArray, type Json, type JsonObject } from '../../syntax/json/value.ts'
import { patternFilter } from '../../syntax/regex/pattern-filter.ts'
import { at, type Broker, expand, hrefOf, listOf, malformed, readIndex, textAt } from './hal.ts'

/** A link to a pact, with its parties when the listing names them. */
export interface Listed {
  readonly href: string
  readonly consumer?: string | undefined
  readonly provider?: string | undefined
}

export interface NamedSelector {
  readonly by: 'branch' | 'tag' | 'environment'
  readonly name: string
}

export interface Wanted {
  /** Without one, the latest pact of each consumer and provider. */
  readonly selector: NamedSelector | undefined
  /** Regexes, of which one must be found in the name. */
  readonly consumers: readonly string[] | undefined
  readonly providers: readonly string[] | undefined
}

/** Whether a pact's parties are wanted. One that is not known yet may be. */
export function partiesFilter({ consumers, providers }: Wanted): (parties: Omit<Listed, 'href'>) => boolean {
  const isConsumer = patternFilter(consumers, 'consumer-name')
  const isProvider = patternFilter(providers, 'provider-name')
  return ({ consumer, provider }) =>
    (consumer === undefined || isConsumer(consumer)) && (provider === undefined || isProvider(provider))
}

export const CONCURRENT_CALLS = 6

function entriesIn(broker: Broker, page: JsonObject): Listed[] {
  const linked = (href: string | undefined): string => href ?? malformed(broker, 'a pact has no link')
  const links = at(page, '_links', 'pb:pacts') ?? at(page, '_links', 'pacts')
  const entry = (pact: Json): Listed => ({
    href: linked(hrefOf(pact, 'self')),
    consumer: textAt(pact, '_embedded', 'consumer', 'name'),
    provider: textAt(pact, '_embedded', 'provider', 'name'),
  })
  if (isArray(page.pacts) && page.pacts.length >= listOf(links).length) return page.pacts.map(entry)
  return listOf(links ?? malformed(broker, 'there is no list of pacts')).map((link) => ({
    href: linked(textAt(link, 'href')),
  }))
}

async function latestPages(broker: Broker, index: JsonObject): Promise<JsonObject[]> {
  const pages = new Map<string, JsonObject>()
  let href = hrefOf(index, 'pb:latest-pact-versions') ?? `${broker.name}/pacts/latest`
  while (!pages.has(href)) {
    const page = await broker.call(href)
    pages.set(href, page)
    href = hrefOf(page, 'next') ?? href
  }
  return [...pages.values()]
}

async function providerNames(broker: Broker, index: JsonObject, wanted: Wanted): Promise<readonly string[]> {
  if (wanted.providers?.length && !hrefOf(index, 'pb:latest-pact-versions')) return wanted.providers
  const pages = await latestPages(broker, index)
  const names = await mapConcurrently(
    pages.flatMap((page) => entriesIn(broker, page)),
    CONCURRENT_CALLS,
    async ({ href, provider }) => provider ?? textAt(await broker.call(href), 'provider', 'name'),
  )
  const others = pages.flatMap((page) => listOf(at(page, '_links', 'providers'))).map((link) => textAt(link, 'name'))
  const all = [...new Set([...names, ...others])].filter((name) => name !== undefined)
  return all.filter(patternFilter(wanted.providers, 'provider-name'))
}

/** A pact that a broker has chosen for a provider. */
export interface Chosen extends Listed {
  /** Whether it is pending, and why it was chosen. */
  readonly properties: Json | undefined
}

/** Gives a function that asks which pacts a provider should verify. */
export function chooserOf(
  broker: Broker,
  index: JsonObject,
): (provider: string, query: JsonObject) => Promise<Chosen[]> {
  const template =
    hrefOf(index, 'pb:provider-pacts-for-verification') ?? hrefOf(index, 'beta:provider-pacts-for-verification')
  if (!template) throw new Error(`${broker.name} cannot select pacts by branch, tag or environment`)
  return async (provider, query) => {
    const pacts = at(await broker.call(expand(template, { provider }), query), '_embedded', 'pacts')
    if (!isArray(pacts)) return malformed(broker, 'there is no list of pacts')
    return pacts.map((pact) => ({
      href: hrefOf(pact, 'self') ?? malformed(broker, 'a pact has no link'),
      provider,
      properties: at(pact, 'verificationProperties'),
    }))
  }
}

export const consumerVersionSelector = ({ by, name }: NamedSelector): JsonObject => ({
  [by]: name,
  ...(by !== 'environment' && { latest: true }),
})

async function selectedPacts(broker: Broker, index: JsonObject, wanted: Wanted, selector: Json): Promise<Listed[]> {
  const choose = chooserOf(broker, index)
  const query = { consumerVersionSelectors: [selector], includePendingStatus: false }
  const providers = await providerNames(broker, index, wanted)
  return (await mapConcurrently(providers, CONCURRENT_CALLS, (provider) => choose(provider, query))).flat()
}

/** Leaves out the pacts that the listing shows to be unwanted; the others must be read to tell. */
export async function findPacts(broker: Broker, wanted: Wanted): Promise<Listed[]> {
  const isWanted = partiesFilter(wanted)
  const index = await readIndex(broker)
  if (!wanted.selector)
    return (await latestPages(broker, index)).flatMap((page) => entriesIn(broker, page)).filter(isWanted)
  return (await selectedPacts(broker, index, wanted, consumerVersionSelector(wanted.selector))).filter(isWanted)
}
