// The pacts of one consumer that a selector means.
// A branch means both its head in the ledger, which a verdict asks about, and what the mock serves for it.

import { quoted } from '../base/words.ts'
import { liveIn } from '../ledger/deployments.ts'
import { readHead } from '../ledger/heads.ts'
import { newestWithPact } from '../ledger/publishing.ts'
import type { Application, Deployment, Version } from '../ledger/records.ts'
import { isRecorded, type Served, type ServedPact, unseen } from '../ledger/served.ts'
import { needsOf } from '../ledger/verdict/needs.ts'
import { type Choice, select, versionsNumbered } from '../ledger/verdict/selection.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { leftToBroker } from './left-to-broker.ts'
import type { Wish } from './selectors.ts'

export interface ChosenPact {
  readonly consumer: string
  readonly provider: string
  readonly hash: string
  readonly consumerVersion: string | undefined
  /** The key of a served pact that is not in the ledger. */
  readonly file?: string | undefined
  /** As in "latest from the main branch". */
  readonly why: string
}

/** A consumer and a provider, with the pacts that are served between them. */
export interface Pair {
  readonly ledger: BlobStore
  readonly consumer: string
  readonly application: Application | undefined
  readonly provider: string
  readonly served: Served
}

const isMain = ({ scope }: ServedPact): boolean => scope === undefined

export async function ofVersions(
  pair: Pair,
  versions: readonly Version[],
  why: string,
  deployments: readonly Deployment[] = [],
): Promise<ChosenPact[]> {
  const { consumer, application, provider, served } = pair
  const selection = { name: consumer, application, choice: { by: 'number', name: '' }, versions, deployments } as const
  const needs = await needsOf(selection, served, (name) => name === provider)
  return needs.flatMap(({ hash, consumerVersion }) =>
    hash ? [{ consumer, provider, hash, consumerVersion, why }] : [],
  )
}

async function ofChoice(pair: Pair, choice: Choice, why: string): Promise<ChosenPact[]> {
  return ofVersions(pair, (await select(pair.ledger, pair.consumer, pair.application, choice)).versions, why)
}

function ofFiles(
  { consumer, provider, application }: Pair,
  files: readonly ServedPact[],
  why: string,
): Promise<ChosenPact[]> {
  return Promise.all(
    files.map(async (pact) => {
      const file = isRecorded(pact, application) ? undefined : pact.key
      return { consumer, provider, hash: await pact.hash(), consumerVersion: pact.note().number, file, why }
    }),
  )
}

/** The files served in a scope. If the ledger knows better than they do, only those that it never saw. */
function filesIn({ served, application }: Pair, scope: string | undefined, isOutdated: boolean): ServedPact[] {
  return served.pacts.filter((pact) => pact.scope === scope && !(isOutdated && isRecorded(pact, application)))
}

async function onMainBranch(pair: Pair): Promise<ChosenPact[]> {
  const why = 'latest from the main branch'
  const { mainBranch = '', isMainBranchChosen = false } = pair.application ?? {}
  const files = filesIn(pair, undefined, isMainBranchChosen && pair.served.scopeOf(mainBranch) !== undefined)
  return [...(await ofFiles(pair, files, why)), ...(await ofChoice(pair, { by: 'mainBranch' }, why))]
}

async function onBranch(pair: Pair, name: string): Promise<ChosenPact[]> {
  const why = `latest from branch ${name}`
  const head = await readHead(pair.ledger, pair.consumer, { kind: 'branch', name })
  const files = filesIn(pair, pair.served.scopeOf(name), head !== undefined && !head.newest)
  const versions = await versionsNumbered(pair.ledger, pair.consumer, head?.newest ? [head.newest.number] : [])
  return [...(await ofFiles(pair, files, why)), ...(await ofVersions(pair, versions, why))]
}

async function newestRecorded(pair: Pair): Promise<ChosenPact[]> {
  const version = await newestWithPact(pair.ledger, pair.application, pair.provider)
  return ofVersions(pair, version ? [version] : [], 'latest')
}

async function newest(pair: Pair): Promise<ChosenPact[]> {
  const { pacts } = pair.served
  const undated = await unseen(pacts, pair.application)
  if (!undated.every(isMain)) {
    throw leftToBroker(
      `does not know when ${undated.find((pact) => !isMain(pact))?.key} was published, so it cannot honour "latest" alone; add "mainBranch" or "branch"`,
    )
  }
  return [...(await ofFiles(pair, pacts.every(isMain) ? pacts : undated, 'latest')), ...(await newestRecorded(pair))]
}

async function live(pair: Pair, { kind, environment }: Extract<Wish, { by: 'live' }>): Promise<ChosenPact[]> {
  const deployments = liveIn(pair.application, environment).filter((one) => !kind || one.kind === kind)
  const numbers = deployments.map(({ number }) => number)
  const chosen: ChosenPact[] = []
  for (const version of await versionsNumbered(pair.ledger, pair.consumer, numbers)) {
    const places = deployments
      .filter(({ number }) => number === version.number)
      .map((one) => `${one.kind} in ${one.environment}`)
    const why = `pact of a version that is ${[...new Set(places)].join(' and ')}`
    chosen.push(...(await ofVersions(pair, [version], why, deployments)))
  }
  return chosen
}

export async function choosePacts(pair: Pair, wish: Wish): Promise<ChosenPact[]> {
  switch (wish.by) {
    case 'default': {
      const main = await onMainBranch(pair)
      return main.length || pair.application?.mainBranch !== undefined ? main : newestRecorded(pair)
    }
    case 'mainBranch':
      return onMainBranch(pair)
    case 'newest':
      return newest(pair)
    case 'live':
      return live(pair, wish)
    case 'branch':
      return onBranch(pair, wish.name)
    case 'tag':
      return ofChoice(pair, wish, `latest with the tag ${quoted(wish.name)}`)
    default:
      return ofChoice(pair, wish, `pact of a version with the tag ${quoted(wish.name)}`)
  }
}
