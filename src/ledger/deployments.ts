// Deployments and releases. They lie in the application's record, so one write replaces one version with another.
import type { BlobStore } from '../storage/blob-store.ts'
import { refuseIfPruning, updateApplication } from './applications.ts'
import { applicationKeyOfId, idOf, versionKey } from './keys.ts'
import { now, read, update } from './objects.ts'
import type { Application, Deployment, Version } from './records.ts'
import { requireVersion } from './versions.ts'

const MOST_ENDED = 20

export interface GivenDeployment extends Pick<Deployment, 'kind' | 'environment' | 'number' | 'instance'> {
  readonly application: string
}

export interface RecordedDeployment {
  readonly application: string
  readonly deployment: Deployment
}

/** In one environment, or in all. */
export const liveIn = (application: Application | undefined, environment?: string): Deployment[] =>
  (application?.deployments ?? []).filter(
    (one) => !one.endedAt && (environment === undefined || one.environment === environment),
  )

/** A clean-up must still be able to tell that the version was live a short while ago. */
async function noteLastLive(
  ledger: BlobStore,
  application: string,
  { number, endedAt = '' }: Deployment,
): Promise<void> {
  await update<Version | undefined>(ledger, await versionKey(application, number), (before) =>
    before && endedAt > (before.lastLiveAt ?? '') ? { ...before, lastLiveAt: endedAt } : before,
  )
}

async function ending(
  ledger: BlobStore,
  { name, deployments }: Application,
  isEnding: (one: Deployment) => boolean,
): Promise<Deployment[]> {
  const live = deployments.filter(({ endedAt }) => !endedAt)
  const ended = [
    ...deployments.filter(({ endedAt }) => endedAt),
    ...live.filter(isEnding).map((one) => ({ ...one, pacts: undefined, endedAt: now() })),
  ]
  for (const forgotten of ended.slice(0, -MOST_ENDED)) await noteLastLive(ledger, name, forgotten)
  return [...ended.slice(-MOST_ENDED), ...live.filter((one) => !isEnding(one))]
}

/** A deployment takes the place of the one on its instance. A release takes no other's place. */
function sharesPlace(given: GivenDeployment, { kind, environment, instance, number }: Deployment): boolean {
  if (kind !== given.kind || environment !== given.environment) return false
  return kind === 'deployed' ? instance === given.instance : number === given.number
}

/** The caller has found the environment. Repeating it changes nothing, unless the version's pacts have changed. */
export async function recordDeployment(ledger: BlobStore, given: GivenDeployment): Promise<RecordedDeployment> {
  const { application, ...fields } = given
  const id = `${await idOf(application)}-${crypto.randomUUID().slice(-12)}`
  const occupant = (of: Application): Deployment | undefined => liveIn(of).find((one) => sharesPlace(given, one))
  const after = await updateApplication(ledger, application, async (before) => {
    // A clean-up changes this record before it removes a version, so what is checked here holds at the write.
    refuseIfPruning(before, given.number)
    const { pacts } = await requireVersion(ledger, application, given.number)
    const current = occupant(before)
    if (current?.number === given.number) {
      return { deployments: before.deployments.map((one) => (one === current ? { ...one, pacts } : one)) }
    }
    const others = await ending(ledger, before, (one) => sharesPlace(given, one))
    return { deployments: [...others, { id, ...fields, pacts, createdAt: now() }] }
  })
  return { application, deployment: occupant(after) as Deployment }
}

export async function findDeployment(ledger: BlobStore, id: string): Promise<RecordedDeployment | undefined> {
  const applicationId = /^([\da-f]{32})-/.exec(id)?.[1]
  const application = applicationId ? await read<Application>(ledger, applicationKeyOfId(applicationId)) : undefined
  const deployment = application?.deployments.find((one) => one.id === id)
  return application && deployment && { application: application.name, deployment }
}

/** Records an undeployment, or the end of a release's support. */
export async function endDeployment(ledger: BlobStore, found: RecordedDeployment): Promise<RecordedDeployment> {
  const isIt = ({ id }: Deployment): boolean => id === found.deployment.id
  const { deployments } = await updateApplication(ledger, found.application, async (before) => ({
    deployments: await ending(ledger, before, isIt),
  }))
  return { ...found, deployment: deployments.find(isIt) ?? { endedAt: now(), ...found.deployment } }
}
