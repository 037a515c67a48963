// What the ledger holds, in the shapes of the admin API. Loaded on first use.
import type * as api from '../../api/ledger.ts'
import { invalid } from '../../api/refusal.ts'
import { servedIn } from '../../broker/served-pacts.ts'
import { applicationsAfter } from '../../ledger/applications.ts'
import { liveIn } from '../../ledger/deployments.ts'
import { listEnvironments } from '../../ledger/environments.ts'
import { matrixPage, pageAt } from '../../ledger/matrix.ts'
import type { Application, Result } from '../../ledger/records.ts'
import type { ServedPact } from '../../ledger/served.ts'
import type { Row } from '../../ledger/verdict/rows.ts'
import { servedRows } from '../../ledger/verdict/served-rows.ts'
import { verdictOn } from '../../ledger/verdict/verdict.ts'
import { branchSegment } from '../../storage/branch.ts'
import { requirePlace } from '../../storage/ledger-place.ts'
import { advising, freshCatalog, servedNow } from '../broker/ledger-access.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { limitOf } from './entry-query.ts'
import { readQuery } from './json.ts'

const describeApplication = (application: Application): api.Application => ({
  name: application.name,
  newest: application.newest?.number ?? null,
  providers: application.providers.map(({ name }) => name),
  live: liveIn(application).map(({ environment, number, kind, instance = null, createdAt }) => ({
    environment,
    version: number,
    kind,
    instance,
    since: createdAt,
  })),
})

function describeResult({ providerVersion, outcome, method, verifiedAt, detail }: Result): api.MatrixResult {
  return { providerVersion, outcome, method, time: verifiedAt, detail: detail ?? null }
}

function describeRow(row: Row): api.Check {
  const { consumer, consumerVersion = null, provider, providerVersion = null, outcome, result, reason } = row
  return { consumer, consumerVersion, provider, providerVersion, outcome, method: result?.method ?? null, reason }
}

export async function ledgerReply({ ledgerStore }: Services, incoming: Incoming): Promise<api.Ledger> {
  const { cursor, limit } = readQuery(incoming, ['cursor', 'limit'])
  await requirePlace(ledgerStore)
  const ledger = advising(ledgerStore)
  const { applications, next = null } = await applicationsAfter(ledger, cursor, limitOf(limit))
  const environments = (await listEnvironments(ledger)).map(({ name, production }) => ({ name, production }))
  return { environments, applications: applications.map(describeApplication), next }
}

export async function matrixReply({ ledgerStore }: Services, incoming: Incoming): Promise<api.Matrix> {
  const query = readQuery(incoming, ['consumer', 'version', 'provider', 'cursor'])
  await requirePlace(ledgerStore)
  const page = await matrixPage(advising(ledgerStore), query)
  const rows = page.rows.map(({ consumer, version, pact, results, hasMoreResults }) => ({
    consumer,
    consumerVersion: version.number,
    branches: version.branches.map(({ name }) => name),
    tags: version.tags,
    provider: pact.provider,
    time: pact.publishedAt,
    results: results.map(describeResult),
    hasMoreResults,
  }))
  return { rows, next: page.next ?? null }
}

/** A branch's pact takes the place of the main ones between the same parties. */
function inForce(pacts: readonly ServedPact[], branch: string | undefined): ServedPact[] {
  const pairOf = ({ consumer, provider }: ServedPact): string => JSON.stringify([consumer, provider])
  const own = branch ? pacts.filter(({ scope }) => scope === branchSegment(branch)) : []
  const replaced = new Set(own.map(pairOf))
  return [...own, ...pacts.filter((pact) => pact.scope === undefined && !replaced.has(pairOf(pact)))]
}

export async function checksReply(services: Services, incoming: Incoming): Promise<api.Checks> {
  const { branch, cursor, limit } = readQuery(incoming, ['branch', 'cursor', 'limit'])
  const { pacts } = await servedNow(services)
  // The files tell whether a ledger is in use, so a mock without one pays for no call to it.
  const isUsed = pacts.some((pact) => pact.note().mark !== undefined)
  const { rows, next = null } = pageAt(isUsed ? inForce(pacts, branch) : [], cursor, limitOf(limit))
  return { checks: (await servedRows(advising(services.ledgerStore), rows)).map(describeRow), next }
}

export async function verdictReply(services: Services, incoming: Incoming): Promise<api.Verdict> {
  const { application, version, environment } = readQuery(incoming, ['application', 'version', 'environment'])
  if (!application || !version || !environment) throw invalid('Give "application", "version" and "environment".')
  const served = servedIn(await freshCatalog(services), services.settings)
  const { deployable, reasons, warnings, rows } = await verdictOn(advising(services.ledgerStore), served, {
    subjects: [{ application, choice: { by: 'number', name: version } }],
    destination: { by: 'environment', name: environment },
  })
  return { deployable, reasons, warnings, checks: rows.map(describeRow) }
}
