// Providers' OpenAPI documents, and which of them a consumer's pacts are to be compared with. A Pact Broker has neither.
// Names travel in the query, where no platform alters their slashes.
import { Hono } from 'hono/tiny'
import { invalid } from '../../api/refusal.ts'
import { recordDocument, requireDocument } from '../../ledger/documents.ts'
import { requireEnvironment } from '../../ledger/environments.ts'
import { mapCalls } from '../../ledger/objects.ts'
import { type CurrentVersion, currentVersions } from '../../ledger/results.ts'
import { readVersion, requireVersion } from '../../ledger/versions.ts'
import { formatQuery, parseQuery } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import validate from './document.schema.json?validator'
import { brokerUrl, plainHal, readDocument } from './hal.ts'
import { applicationUrl, contentUrl, pactLink } from './links.ts'
import { checkedName } from './paths.ts'

const queryOf = ({ search }: Incoming): Map<string, string[]> => parseQuery(search.replace(/^\?/, ''))

function versionIn(incoming: Incoming): { name: string; number: string } {
  const one = (parameter: string): string => {
    const [value = '', another] = queryOf(incoming).get(parameter) ?? []
    if (another !== undefined) throw invalid(`Give only one ${parameter}.`)
    return checkedName(value, parameter)
  }
  return { name: one('pacticipant'), number: one('version') }
}

const documentUrl = (base: string, name: string, number: string): string =>
  `${base}/openapi?${formatQuery(Object.entries({ pacticipant: [name], version: [number] }))}`

function describe({ mainBranch, deployments }: CurrentVersion): string {
  const places = [...new Set(deployments.map(({ environment }) => `live in ${environment}`))]
  return [...(mainBranch === undefined ? [] : [`head of ${mainBranch}`]), ...places].join(', ')
}

export function documentRoutes({ ledgerStore: ledger }: Services): Hono<Env> {
  /** With no `environments`, those of all. */
  async function counterparts(base: string, provider: string, environments: readonly string[]): Promise<object[]> {
    const isWanted = ({ mainBranch, deployments }: CurrentVersion): boolean =>
      !environments.length ||
      mainBranch !== undefined ||
      deployments.some(({ environment }) => environments.includes(environment))
    return mapCalls((await currentVersions(ledger, provider)).filter(isWanted), async (current) => {
      const { number } = current
      const { hasDocument } = (await readVersion(ledger, provider, number)) ?? {}
      const _links = hasDocument ? { 'pacthost:openapi': { href: documentUrl(base, provider, number) } } : {}
      return { number, description: describe(current), _links }
    })
  }

  async function comparisons(incoming: Incoming): Promise<Response> {
    const [{ name: consumer, number }, base] = [versionIn(incoming), brokerUrl(incoming)]
    const environments = queryOf(incoming).get('environment') ?? []
    for (const name of environments) await requireEnvironment(ledger, name)
    const pacts = await mapCalls((await requireVersion(ledger, consumer, number)).pacts, async ({ provider, hash }) => {
      const href = contentUrl(base, { consumer, provider, hash }, { consumerVersion: number })
      const providerVersions = await counterparts(base, provider, environments)
      return { providerVersions, _links: { self: pactLink(href, { consumer, provider }) } }
    })
    return plainHal({ _embedded: { pacts } })
  }

  return new Hono<Env>()
    .get('/comparisons', ({ env }) => comparisons(env))
    .get('/openapi', async ({ env }) => {
      const { name, number } = versionIn(env)
      return plainHal(await requireDocument(ledger, name, number))
    })
    .put('/openapi', async ({ env }) => {
      const [{ name, number }, base] = [versionIn(env), brokerUrl(env)]
      await recordDocument(ledger, name, number, await readDocument<JsonObject>(env, validate))
      const [self, provider] = [documentUrl(base, name, number), applicationUrl(base, name)]
      return plainHal({ _links: { self: { href: self }, 'pb:provider': { href: provider, name } } })
    })
}
