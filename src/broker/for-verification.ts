// Which pacts a provider is to verify, and which of them may fail without failing its build.

import { invalid } from '../api/refusal.ts'
import { groupBy } from '../base/groups.ts'
import { quoted } from '../base/words.ts'
import { readApplication } from '../ledger/applications.ts'
import { requireEnvironment } from '../ledger/environments.ts'
import { listHeads } from '../ledger/heads.ts'
import { mapCalls, requireKnownFormat } from '../ledger/objects.ts'
import { isPending, isWorkInProgress, providerLabels, readPasses } from '../ledger/pending.ts'
import { pactWith } from '../ledger/publishing.ts'
import type { Label } from '../ledger/records.ts'
import type { Served } from '../ledger/served.ts'
import { versionsNumbered } from '../ledger/verdict/selection.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { type ChosenPact, choosePacts, ofVersions, type Pair } from './choose-pacts.ts'
import { readSelectors, type Selector, type Wanted, type Wish } from './selectors.ts'

export interface VerificationQuery {
  readonly consumerVersionSelectors?: readonly Selector[] | null
  readonly providerVersionBranch?: string | null
  readonly providerVersionTags?: readonly string[] | null
  readonly includePendingStatus?: boolean | null
  readonly includeWipPactsSince?: string | null
}

export interface PactToVerify extends ChosenPact {
  readonly isPending: boolean
  readonly isWip: boolean
}

/** Whether the served pacts alone would give a misleading answer. */
export function needsLedger({
  consumerVersionSelectors,
  providerVersionBranch,
  includeWipPactsSince,
}: VerificationQuery): boolean {
  if (includeWipPactsSince) return true
  if (!consumerVersionSelectors?.length) return false
  const wanted = readSelectors(consumerVersionSelectors, providerVersionBranch ?? undefined)
  return wanted.some(({ wish }) => ['tag', 'allTagged', 'live'].includes(wish.by))
}

async function pairsOf(ledger: BlobStore, served: Served, provider: string): Promise<Pair[]> {
  const files = groupBy(
    served.pacts.filter((pact) => pact.provider === provider),
    ({ consumer }) => consumer,
  )
  const consumers = new Set([...files.keys(), ...((await readApplication(ledger, provider))?.consumers ?? [])])
  return mapCalls([...consumers].sort(), async (consumer) => ({
    ledger,
    consumer,
    application: await readApplication(ledger, consumer),
    provider,
    served: { ...served, pacts: files.get(consumer) ?? [] },
  }))
}

async function choose(
  ledger: BlobStore,
  pairs: readonly Pair[],
  { consumer, wish, fallback }: Wanted,
): Promise<ChosenPact[]> {
  if (wish.by === 'live' && wish.environment !== undefined) await requireEnvironment(ledger, wish.environment)
  const among = pairs.filter((pair) => consumer === undefined || pair.consumer === consumer)
  const by = async (one: Wish): Promise<ChosenPact[]> =>
    (await mapCalls(among, (pair) => choosePacts(pair, one))).flat()
  const chosen = await by(wish)
  return chosen.length || !fallback ? chosen : by(fallback)
}

/** One for each content, with all the reasons for it. */
const merged = (pacts: readonly ChosenPact[]): ChosenPact[] =>
  Array.from(groupBy(pacts, ({ hash }) => hash).values(), (same) => ({
    ...(same[0] as ChosenPact),
    why: [...new Set(same.map(({ why }) => why))].join(', and the '),
  }))

function timeOf(text: string): string {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN
  if (Number.isNaN(time)) throw invalid(`includeWipPactsSince must be a date such as 2026-01-31, not ${quoted(text)}.`)
  return new Date(time).toISOString()
}

/** The pacts of a consumer's branch and tag heads that were published after a time. */
async function headsSince(pair: Pair, since: string): Promise<ChosenPact[]> {
  const numbers = (await listHeads(pair.ledger, pair.consumer)).flatMap(({ newest }) => newest?.number ?? [])
  const versions = await versionsNumbered(pair.ledger, pair.consumer, numbers)
  const recent = versions.filter((version) => (pactWith(version, pair.provider)?.publishedAt ?? '') >= since)
  return ofVersions(pair, recent, 'latest of a branch or tag, and work in progress')
}

/** As in a Pact Broker, tags count only for a provider version that has no branch. */
function labelsIn({ providerVersionBranch: branch, providerVersionTags: tags }: VerificationQuery): Label[] {
  return branch ? [{ kind: 'branch', name: branch }] : (tags ?? []).map((name) => ({ kind: 'tag', name }))
}

export async function pactsToVerify(
  ledger: BlobStore,
  served: Served,
  provider: string,
  query: VerificationQuery,
): Promise<PactToVerify[]> {
  const wanted = readSelectors(query.consumerVersionSelectors ?? [], query.providerVersionBranch ?? undefined)
  const since = query.includeWipPactsSince ? timeOf(query.includeWipPactsSince) : undefined
  await requireKnownFormat(ledger)
  const pairs = await pairsOf(ledger, served, provider)
  const labels = await providerLabels(ledger, provider, labelsIn(query))

  const chosen = merged((await mapCalls(wanted, (one) => choose(ledger, pairs, one))).flat())
  const selected = await mapCalls(chosen, async (pact) => ({
    ...pact,
    isPending: Boolean(query.includePendingStatus) && isPending(await readPasses(ledger, pact.hash), labels),
    isWip: false,
  }))
  if (since === undefined || !labels.length) return selected

  const heads = merged((await mapCalls(pairs, (pair) => headsSince(pair, since))).flat())
  const others = heads.filter(({ hash }) => !chosen.some((pact) => pact.hash === hash))
  const inProgress = await mapCalls(others, async (pact) =>
    isWorkInProgress(await readPasses(ledger, pact.hash), labels) ? [{ ...pact, isPending: true, isWip: true }] : [],
  )
  return [...selected, ...inProgress.flat()]
}
