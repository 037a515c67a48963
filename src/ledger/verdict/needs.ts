// Which pacts the selected versions of a consumer rely on, with those that the ledger never saw published.
import type { Version } from '../records.ts'
import { asEarlier, isRecorded, type Served, type ServedPact, unseen } from '../served.ts'
import type { Selection } from './selection.ts'

export interface Need {
  readonly consumer: string
  /** Undefined for a served pact that names no version. */
  readonly consumerVersion: string | undefined
  readonly provider: string
  /** Undefined when the version may have a pact, but the ledger cannot tell which. */
  readonly hash: string | undefined
  readonly publishedAt?: string | undefined
  /** The served file that gave rise to this need. */
  readonly file?: string | undefined
  /** The version went live with this pact, and has published another since. */
  readonly isReplaced?: boolean | undefined
}

const isMain = ({ scope }: ServedPact): boolean => scope === undefined

async function needsOfVersion(
  { name: consumer, application, deployments = [] }: Selection,
  { number, pacts, hasLostPacts }: Version,
  unrecorded: readonly ServedPact[],
): Promise<Need[]> {
  const earlier = application?.earlierPacts ?? []
  const served = await Promise.all(unrecorded.filter((pact) => pact.note().number === number).map(asEarlier))
  const replaced = deployments
    .flatMap((deployment) => (deployment.number === number && deployment.pacts) || [])
    .filter(({ hash }) => !pacts.some((pact) => pact.hash === hash))
    .map((pact) => ({ ...pact, isReplaced: true }))
  const own = [...pacts, ...replaced, ...earlier.filter((pact) => pact.number === number), ...served]

  // A version that never published to the ledger may have had any pact that its application is known to have had.
  const doubts = new Map<string, string | undefined>()
  if (!pacts.length) {
    if (hasLostPacts) for (const { name } of application?.providers ?? []) doubts.set(name, undefined)
    for (const { provider } of [...earlier, ...unrecorded]) doubts.set(provider, undefined)
  }
  for (const { provider, key } of unrecorded.filter(isMain)) doubts.set(provider, key)
  for (const { provider } of own) doubts.delete(provider)

  const doubted = Array.from(doubts, ([provider, file]) => ({ provider, file, hash: undefined }))
  return [...own, ...doubted].map((pact) => ({ ...pact, consumer, consumerVersion: number }))
}

/** The served pacts that the choice may mean, although no version in the ledger may have them. */
async function standIns(selection: Selection, files: readonly ServedPact[], served: Served): Promise<ServedPact[]> {
  const { application, choice, versions } = selection
  const unrecorded = files.filter((pact) => !isRecorded(pact, application))
  const hasPublished = ({ provider }: ServedPact): boolean =>
    application?.providers.some(({ name }) => name === provider) ?? false
  // Where such a consumer runs cannot have been recorded, so its absence says nothing.
  const unplaced = versions.length ? [] : unrecorded.filter((pact) => isMain(pact) && !hasPublished(pact))
  // Another branch may since have published other content under the head's number.
  const ofHead = files.filter((pact) => versions.some(({ number }) => number === pact.note().number))
  switch (choice.by) {
    case 'number':
      return []
    case 'newest':
      return unseen(files, application)
    case 'mainBranch':
      return (versions.length ? [...unrecorded, ...ofHead] : files).filter(isMain)
    case 'branch':
      return [...unplaced, ...[...unrecorded, ...ofHead].filter(({ scope }) => scope === served.scopeOf(choice.name))]
    case 'environment':
      return unplaced
    default:
      return [...unplaced, ...unrecorded.filter(({ scope }) => scope === served.scopeOf(choice.name))]
  }
}

/** Calls no store. `isWanted` chooses among the providers. */
export async function needsOf(
  selection: Selection,
  served: Served,
  isWanted: (provider: string) => boolean,
): Promise<Need[]> {
  const { name: consumer, application, versions } = selection
  const files = served.pacts.filter((pact) => pact.consumer === consumer && isWanted(pact.provider))
  const unrecorded = files.filter((pact) => !isRecorded(pact, application))
  const all: Need[] = []
  for (const version of versions) all.push(...(await needsOfVersion(selection, version, unrecorded)))
  for (const pact of await standIns(selection, files, served)) {
    const { provider, hash, number } = await asEarlier(pact)
    all.push({ consumer, consumerVersion: number, provider, hash, file: pact.key })
  }
  const distinct = new Map<string, Need>()
  for (const need of all.filter(({ provider }) => isWanted(provider))) {
    const identity = JSON.stringify([need.consumerVersion, need.provider, need.hash])
    if (!distinct.has(identity)) distinct.set(identity, need)
  }
  return [...distinct.values()]
}
