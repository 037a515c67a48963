// Pacts by content hash, and their verification results.
import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { Refusal } from '../../api/refusal.ts'
import { cut, quoted } from '../../base/words.ts'
import { pactIn, unwrapped } from '../../broker/pact-document.ts'
import { outcomeOf } from '../../broker/reported-result.ts'
import { readContent, withEntryIds } from '../../ledger/content.ts'
import { refuseWithoutDocument } from '../../ledger/documents.ts'
import type { PactContent, Result } from '../../ledger/records.ts'
import { readResult, recordResult } from '../../ledger/results.ts'
import { encodeText } from '../../syntax/http/url.ts'
import { type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { announce } from './events.ts'
import { brokerUrl, hal, plainHal, readDocument, segmentOf } from './hal.ts'
import { servedNow } from './ledger-access.ts'
import { applicationUrl, contentUrl, type Occasion, occasionIn, pactLink, resultUrl } from './links.ts'
import { nameIn } from './paths.ts'
import validate from './result.schema.json?validator'

interface Report {
  readonly success: boolean
  readonly providerApplicationVersion: string
  readonly buildUrl?: string | null
  readonly verificationMethod?: Result['method']
  readonly verifiedBy?: JsonObject | null
  readonly testResults?: Json
}

const CONTENT = '/pacts/provider/:provider/consumer/:consumer/pact-version/:hash{[0-9a-f]{40}}'
const WITH_OCCASION = [CONTENT, `${CONTENT}/metadata/:metadata`]

/** A pact as verifiers want it. `self` is the URL at which it was asked for. */
export function pactResponse(base: string, self: string, content: PactContent, occasion: Occasion): Response {
  const party = (name: string): JsonObject => ({ href: applicationUrl(base, name), name })
  const _links = {
    self: pactLink(self, content),
    'pb:consumer': party(content.consumer),
    'pb:provider': party(content.provider),
    'pb:pact-version': pactLink(contentUrl(base, content), content),
    'pb:publish-verification-results': { href: `${contentUrl(base, content, occasion)}/verification-results` },
  }
  const response = hal({ ...withEntryIds(unwrapped(pactIn(content.bytes) ?? {})), _links })
  if (occasion.consumerVersion) response.headers.set('X-Pact-Consumer-Version', encodeText(occasion.consumerVersion))
  return response
}

export const resultDocument = (base: string, result: Result): object => ({
  success: result.outcome === 'partial' ? null : result.outcome === 'passed',
  providerName: result.provider,
  providerApplicationVersion: result.providerVersion,
  verifiedAt: result.verifiedAt,
  verificationMethod: result.method,
  verifiedBy: result.verifiedBy,
  buildUrl: result.buildUrl,
  detail: result.detail,
  _links: { self: { href: resultUrl(base, result) } },
})

function toolOf({ verifiedBy }: Report): string | undefined {
  const words = [verifiedBy?.implementation, verifiedBy?.version].flatMap((word) => (word ? [textOf(word)] : []))
  return cut(words.join(' ')) || undefined
}

export function resultRoutes(services: Services): Hono<Env> {
  const { ledgerStore: ledger } = services

  /** A pact that the ledger never saw published can still be verified. */
  async function contentAt(c: Context<Env>): Promise<PactContent> {
    const hash = c.req.param('hash') ?? ''
    const stored = await readContent(ledger, hash)
    if (stored) return stored
    const provider = segmentOf(c.req.param('provider') ?? '')
    for (const pact of (await servedNow(services)).pacts) {
      if (segmentOf(pact.provider) === provider && (await pact.hash()) === hash) return pact.content()
    }
    throw new Refusal(404, 'No such pact', `No pact has the hash ${hash}. It may have been replaced or pruned.`)
  }

  async function record(c: Context<Env>): Promise<Response> {
    const report = await readDocument<Report>(c.env, validate)
    const { consumer, provider, hash, bytes } = await contentAt(c)
    const { consumerVersion, isWip } = occasionIn(c.req.param('metadata'))
    if (report.verificationMethod === 'comparison')
      await refuseWithoutDocument(ledger, provider, report.providerApplicationVersion)
    const recorded = await recordResult(ledger, {
      ...{ consumer, provider, hash, isWip },
      providerVersion: report.providerApplicationVersion,
      ...outcomeOf(pactIn(bytes) ?? {}, report.success, report.testResults),
      method: report.verificationMethod ?? 'replay',
      buildUrl: report.buildUrl || undefined,
      verifiedBy: toolOf(report),
    })
    await announce(services, c.env, { kind: 'verified', consumerVersion, ...recorded })
    return plainHal({ ...resultDocument(brokerUrl(c.env), recorded.result), counts: recorded.counts }, 201)
  }

  return new Hono<Env>()
    .on('GET', WITH_OCCASION, async (c) =>
      pactResponse(
        brokerUrl(c.env),
        c.env.baseUrl + c.env.path,
        await contentAt(c),
        occasionIn(c.req.param('metadata')),
      ),
    )
    .on(
      'POST',
      WITH_OCCASION.map((path) => `${path}/verification-results`),
      record,
    )
    .get(`${CONTENT}/verification-results/:version{.+}`, async (c) => {
      const [{ provider, hash }, version] = [await contentAt(c), nameIn(c, 'version')]
      const result = await readResult(ledger, provider, version, hash)
      if (!result) throw new Refusal(404, 'No such result', `Version ${quoted(version)} has no result for that pact.`)
      return plainHal(resultDocument(brokerUrl(c.env), result))
    })
}
