// The routes by which a verifier asks what to verify.
import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { Refusal, unknownName } from '../../api/refusal.ts'
import { quoted } from '../../base/words.ts'
import { needsLedger, type PactToVerify, pactsToVerify, type VerificationQuery } from '../../broker/for-verification.ts'
import { Names } from '../../catalog/names.ts'
import { readApplication } from '../../ledger/applications.ts'
import { findContent } from '../../ledger/overview.ts'
import { pactWith } from '../../ledger/publishing.ts'
import type { Served } from '../../ledger/served.ts'
import { requireVersion } from '../../ledger/versions.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { memoryStore } from '../../storage/memory.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { brokerUrl, plainHal, readDocument } from './hal.ts'
import { isLedgerClosed, servedNow } from './ledger-access.ts'
import { contentUrl, pactLink, pactUrl } from './links.ts'
import { nameIn } from './paths.ts'
import { pactResponse } from './results.ts'
import validate from './selectors.schema.json?validator'

const PROVIDER = '/pacts/provider/:provider'

const urlOf = (base: string, pact: PactToVerify): string =>
  pact.file === undefined ? contentUrl(base, pact, pact) : pactUrl(base, pact.file)

function pactDocument(base: string, pact: PactToVerify, remarks: readonly string[]): object {
  const href = urlOf(base, pact)
  const pending = `It is pending, as ${quoted(pact.provider)} has not yet passed it here: a failure will not fail this build, but does stop can-i-deploy.`
  const texts = [
    `The pact at ${href} is verified because it is the ${pact.why}.`,
    ...(pact.isPending ? [pending] : []),
    ...remarks,
  ]
  return {
    shortDescription: pact.why,
    verificationProperties: {
      pending: pact.isPending,
      wip: pact.isWip || undefined,
      notices: texts.map((text) => ({ when: 'before_verification', text })),
    },
    _links: { self: pactLink(href, pact) },
  }
}

/** One that has no pact is unknown, since its verifier would otherwise pass on nothing. */
async function providerNamed(ledger: BlobStore, served: Served, given: string): Promise<string> {
  const hasConsumers = async (name: string): Promise<boolean> =>
    Boolean((await readApplication(ledger, name))?.consumers.length)
  const names = new Names(served.pacts.map(({ provider }) => provider))
  const found = names.find(given)
  if (found === given || (await hasConsumers(given))) return given
  if (found !== undefined) return found
  if (await hasConsumers(given.replaceAll('~', '/'))) return given.replaceAll('~', '/')
  throw unknownName('provider', given, names.all, 404)
}

export function verificationRoutes(services: Services): Hono<Env> {
  const { ledgerStore } = services

  async function choose(c: Context<Env>, query: VerificationQuery, ledger = ledgerStore): Promise<PactToVerify[]> {
    const served = await servedNow(services)
    return pactsToVerify(ledger, served, await providerNamed(ledger, served, nameIn(c, 'provider')), query)
  }

  async function forVerification(c: Context<Env>): Promise<Response> {
    const { env } = c
    if (env.search) throw new Refusal(400, 'Invalid selector', 'Send the selectors as the JSON body of a POST.')
    const query = env.method === 'POST' ? await readDocument<VerificationQuery>(env, validate) : {}
    const remarks: string[] = []
    const pacts = await choose(c, query).catch((error: unknown) => {
      if (!isLedgerClosed(error) || needsLedger(query)) throw error
      remarks.push(`Only served pacts were chosen, and no pact is pending. ${error.message}`)
      return choose(c, { ...query, includePendingStatus: false }, memoryStore())
    })
    if (query.includeWipPactsSince && !query.providerVersionBranch && !query.providerVersionTags?.length) {
      remarks.push('Work in progress was left out, because the provider has given no branch or tag.')
    }
    return plainHal({
      _embedded: { pacts: pacts.map((pact) => pactDocument(brokerUrl(env), pact, remarks)) },
      _links: { self: { href: env.baseUrl + env.path } },
    })
  }

  /** An empty list would let a verifier pass on nothing. */
  async function latestTagged(c: Context<Env>): Promise<PactToVerify[]> {
    const tag = nameIn(c, 'tag')
    const pacts = await choose(c, {
      consumerVersionSelectors: [{ tag, latest: true, consumer: c.req.param('consumer') ?? null }],
    })
    if (pacts.length) return pacts
    throw new Refusal(
      400,
      'No tagged pact',
      `No newest version with the tag ${quoted(tag)} has such a pact. The ledger knows no tags from before it.`,
    )
  }

  async function onePact(
    c: Context<Env>,
    hash: string | undefined,
    consumerVersion: string | undefined,
  ): Promise<Response> {
    const content = hash && (await findContent(ledgerStore, await servedNow(services), hash))
    if (!content) throw new Refusal(404, 'No such pact', 'That consumer version has no pact with that provider.')
    return pactResponse(brokerUrl(c.env), c.env.baseUrl + c.env.path, content, { consumerVersion })
  }

  return new Hono<Env>()
    .on(['GET', 'POST'], `${PROVIDER}/for-verification`, forVerification)
    .get(`${PROVIDER}/latest/:tag{.+}`, async (c) => {
      const links = (await latestTagged(c)).map((pact) => pactLink(urlOf(brokerUrl(c.env), pact), pact))
      return plainHal({ _links: { self: { href: c.env.baseUrl + c.env.path }, 'pb:pacts': links, pacts: links } })
    })
    .get(`${PROVIDER}/consumer/:consumer/latest/:tag{.+}`, async (c) => {
      const [pact] = await latestTagged(c)
      return onePact(c, pact?.hash, pact?.consumerVersion)
    })
    .get(`${PROVIDER}/consumer/:consumer/version/:version{.+}`, async (c) => {
      const version = await requireVersion(ledgerStore, nameIn(c, 'consumer'), nameIn(c, 'version'))
      return onePact(c, pactWith(version, nameIn(c, 'provider'))?.hash, version.number)
    })
}
