// can-i-deploy and can-i-merge.
import { Hono } from 'hono/tiny'
import { readCanIDeployQuery, readMatrixQuery } from '../../broker/matrix-query.ts'
import { servedIn } from '../../broker/served-pacts.ts'
import { type Question, type Verdict, verdictOn } from '../../ledger/verdict/verdict.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { brokerUrl, plainHal } from './hal.ts'
import { freshCatalog } from './ledger-access.ts'
import { contentUrl } from './links.ts'
import { resultDocument } from './results.ts'

function rowDocument(base: string, row: Verdict['rows'][number]): object {
  const { consumer, consumerVersion, provider, hash, result } = row
  return {
    consumer: { name: consumer, version: consumerVersion === undefined ? null : { number: consumerVersion } },
    provider: { name: provider, version: result ? { number: result.providerVersion } : null },
    pact: {
      createdAt: row.publishedAt ?? null,
      _links: hash && { self: { href: contentUrl(base, { consumer, provider, hash }, { consumerVersion }) } },
    },
    verificationResult: result ? resultDocument(base, result) : null,
    reason: row.reason,
    ignored: row.isIgnored || undefined,
  }
}

function verdictDocument(base: string, { deployable, reasons, rows, warnings }: Verdict): object {
  const counted = rows.filter(({ isIgnored }) => !isIgnored)
  const count = (wanted: string): number => counted.filter(({ outcome }) => outcome === wanted).length
  const ignored = rows.filter(({ isIgnored, outcome }) => isIgnored && outcome !== 'passed')
  return {
    summary: {
      deployable,
      reason: reasons.join('\n'),
      success: count('passed'),
      failed: count('failed'),
      unknown: count('unknown'),
      ignored: rows.length - counted.length || undefined,
    },
    notices: [
      ...[...warnings, ...ignored.map(({ reason }) => `Ignored: ${reason}`)].map((text) => ({ type: 'warning', text })),
      ...reasons.map((text) => ({ type: deployable ? 'success' : 'error', text })),
    ],
    matrix: [...counted, ...rows.filter(({ isIgnored }) => isIgnored)].map((row) => rowDocument(base, row)),
  }
}

export function matrixRoutes(services: Services): Hono<Env> {
  async function answer(incoming: Incoming, question: Question): Promise<Response> {
    const served = servedIn(await freshCatalog(services), services.settings)
    return plainHal(verdictDocument(brokerUrl(incoming), await verdictOn(services.ledgerStore, served, question)))
  }
  return new Hono<Env>()
    .get('/matrix', ({ env }) => answer(env, readMatrixQuery(env.search)))
    .get('/can-i-deploy', ({ env }) => answer(env, readCanIDeployQuery(env.search)))
}
