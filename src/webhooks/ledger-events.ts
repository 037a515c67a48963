// The events that follow from what the ledger has just recorded.
import { readApplication } from '../ledger/applications.ts'
import { readHead } from '../ledger/heads.ts'
import { mapCalls } from '../ledger/objects.ts'
import { newestWithPact, type Published, pactWith } from '../ledger/publishing.ts'
import type { PactContent, Result, Version } from '../ledger/records.ts'
import { type CurrentVersion, type RecordedResult, readResult, unverifiedVersions } from '../ledger/results.ts'
import { readVersion } from '../ledger/versions.ts'
import type { EventName } from '../settings/webhook-names.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import type { Side, WebhookEvent } from './event.ts'

export type LedgerEvent =
  | ({ readonly kind: 'published'; readonly branch: string | undefined } & Published)
  | ({ readonly kind: 'verified'; readonly consumerVersion: string | undefined } & RecordedResult)

type Pact = Omit<PactContent, 'bytes'>

export interface EventContext {
  readonly ledger: BlobStore
  /** Spares the reads for an event that no webhook would get. */
  isWanted(event: EventName, pact: Pact): boolean
  pactUrl(pact: Pact, consumerVersion: string | undefined): string
  resultUrl(result: Result): string
  /** Told when the ledger cannot be read. The events that can do without it are still given. */
  onFailure(error: unknown): undefined
}

const sideOf = (name: string, version: Version | undefined): Side => ({
  name,
  version: version?.number,
  branch: version?.branches.at(-1)?.name,
  tags: version?.tags,
})

const verificationOf = (context: EventContext, result: Result): WebhookEvent['verification'] => ({
  success: result.outcome === 'partial' ? undefined : result.outcome === 'passed',
  url: context.resultUrl(result),
})

export const eventsOf = (context: EventContext, event: LedgerEvent): Promise<WebhookEvent[]> =>
  event.kind === 'published' ? eventsOfPublishing(context, event) : eventsOfResult(context, event)

async function eventsOfPublishing(
  context: EventContext,
  { application, version, pacts, branch }: LedgerEvent & { kind: 'published' },
): Promise<WebhookEvent[]> {
  const consumer = { ...sideOf(application.name, version), ...(branch && { branch }) }
  const events = await mapCalls(pacts, async ({ provider, hash, isContentChanged }): Promise<WebhookEvent[]> => {
    const pact = { consumer: application.name, provider, hash }
    const about = { consumer, pactUrl: context.pactUrl(pact, version.number), buildUrl: version.buildUrl }

    const names: EventName[] = [
      'contract_published',
      ...(isContentChanged ? ['contract_content_changed' as const] : []),
    ]
    const wanted = names.filter((name) => context.isWanted(name, pact))
    const known = wanted.length ? await resultFromMain(context, pact).catch(context.onFailure) : undefined

    const required = 'contract_requiring_verification_published'
    const due = context.isWanted(required, pact) ? await versionsDue(context, pact).catch(context.onFailure) : []
    return [
      ...wanted.map((name) => ({ name, ...about, provider: { name: provider }, ...known })),
      ...(due ?? []).map((side): WebhookEvent => ({ name: required, ...about, provider: side })),
    ]
  })
  return events.flat()
}

/** A pact whose content is verified already gets no new result, so its commit's status must come from the old one. */
async function resultFromMain(
  context: EventContext,
  { provider, hash }: Pact,
): Promise<Pick<WebhookEvent, 'provider' | 'verification'> | undefined> {
  const { ledger } = context
  const name = (await readApplication(ledger, provider))?.mainBranch
  const head = name === undefined ? undefined : (await readHead(ledger, provider, { kind: 'branch', name }))?.newest
  const result = head && (await readResult(ledger, provider, head.number, hash))
  if (!result) return undefined
  const side = sideOf(provider, await readVersion(ledger, provider, head.number))
  return { provider: { ...side, branch: name }, verification: verificationOf(context, result) }
}

async function versionsDue({ ledger }: EventContext, { provider, hash }: Pact): Promise<WebhookEvent['provider'][]> {
  return mapCalls(await unverifiedVersions(ledger, provider, hash), async (due) => {
    const side = sideOf(provider, await readVersion(ledger, provider, due.number))
    return { ...side, version: due.number, branch: due.mainBranch ?? side.branch, descriptions: reasonsFor(due) }
  })
}

function reasonsFor({ mainBranch, deployments }: CurrentVersion): string[] {
  const places = deployments.map(({ kind, environment }) => `${kind} in ${environment}`)
  return [...(mainBranch === undefined ? [] : ['latest from main branch']), ...new Set(places)]
}

async function eventsOfResult(
  context: EventContext,
  { result, version, counts, consumerVersion }: LedgerEvent & { kind: 'verified' },
): Promise<WebhookEvent[]> {
  const { ledger, onFailure } = context
  const names: EventName[] = ['provider_verification_published']
  if (counts && result.outcome === 'passed') names.push('provider_verification_succeeded')
  if (result.outcome === 'failed') names.push('provider_verification_failed')
  const wanted = names.filter((name) => context.isWanted(name, result))
  if (!wanted.length) return []

  // A commit's status must not turn green while an earlier failure still counts.
  const standing = counts
    ? result
    : await readResult(ledger, result.provider, version.number, result.hash).catch(onFailure)
  const consumer = sideOf(result.consumer, await versionVerified(ledger, result, consumerVersion).catch(onFailure))
  const number = consumerVersion ?? consumer.version
  return wanted.map((name) => ({
    name,
    consumer: { ...consumer, version: number },
    provider: sideOf(result.provider, version),
    pactUrl: context.pactUrl(result, number),
    buildUrl: result.buildUrl,
    verification: standing && verificationOf(context, standing),
  }))
}

/** The one that the pact's link named, or else the consumer's newest if it has this very pact. */
async function versionVerified(
  ledger: BlobStore,
  pact: Pact,
  number: string | undefined,
): Promise<Version | undefined> {
  if (number !== undefined) return readVersion(ledger, pact.consumer, number)
  const newest = await newestWithPact(ledger, await readApplication(ledger, pact.consumer), pact.provider)
  return pactWith(newest, pact.provider)?.hash === pact.hash ? newest : undefined
}
