// An application, which a Pact Broker calls a pacticipant.
import { invalid, Refusal } from '../api/refusal.ts'
import { quoted } from '../base/words.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { listAfter } from '../storage/pages.ts'
import { APPLICATIONS, applicationKey, FORMAT } from './keys.ts'
import { keysUnder, now, read, readEach, update, writeOnce } from './objects.ts'
import type { Application } from './records.ts'

export const readApplication = async (ledger: BlobStore, name: string): Promise<Application | undefined> =>
  read<Application>(ledger, await applicationKey(name))

export async function requireApplication(ledger: BlobStore, name: string, status = 404): Promise<Application> {
  const application = await readApplication(ledger, name)
  if (application) return application
  const detail = `The ledger has no pacticipant called ${quoted(name)}. Publish a pact or a result for it first. A pact that was pushed, pulled or published before there was a ledger does not count: publish it again.`
  throw new Refusal(status, 'Unknown pacticipant', detail)
}

/** By name. One read for each. */
export async function listApplications(ledger: BlobStore): Promise<Application[]> {
  const applications = await readEach<Application>(ledger, await keysUnder(ledger, APPLICATIONS))
  return applications.sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** One page, in the order of their keys. */
export async function applicationsAfter(
  ledger: BlobStore,
  cursor: string | undefined,
  limit: number,
): Promise<{ applications: Application[]; next: string | undefined }> {
  if (cursor !== undefined && !/^[\da-f]{32}\.json$/.test(cursor))
    throw invalid('The cursor must be the "next" of a page.')
  const blobs = await listAfter(ledger, APPLICATIONS, { after: APPLICATIONS + (cursor ?? ''), limit: limit + 1 })
  const keys = blobs.slice(0, limit).map(({ key }) => key)
  const next = blobs.length > limit ? keys.at(-1)?.slice(APPLICATIONS.length) : undefined
  return { applications: await readEach<Application>(ledger, keys), next }
}

async function newApplication(ledger: BlobStore, name: string): Promise<Application> {
  await writeOnce(ledger, FORMAT)
  const lists = { consumers: [], providers: [], deployments: [], earlierPacts: [], pruning: [] }
  return { name, mark: crypto.randomUUID(), createdAt: now(), ...lists }
}

/** Makes the application if it is missing. `change` gives the fields that change. */
export async function updateApplication(
  ledger: BlobStore,
  name: string,
  change: (before: Application) => Partial<Application> | Promise<Partial<Application>>,
): Promise<Application> {
  return update<Application>(ledger, await applicationKey(name), async (stored) => {
    const before = stored ?? (await newApplication(ledger, name))
    return { ...before, ...(await change(before)) }
  })
}

export function refuseIfPruning(application: Application | undefined, number: string): void {
  if (!application?.pruning.includes(number)) return
  const detail = `A clean-up is removing version ${quoted(number)} of ${quoted(application.name)}. Let it finish, or run it again if it was stopped; then publish the version again.`
  throw new Refusal(409, 'Version being removed', detail)
}
