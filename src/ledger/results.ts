// Verification results: one for each pact content and provider version.
import type { BlobStore } from '../storage/blob-store.ts'
import { readApplication } from './applications.ts'
import { liveIn } from './deployments.ts'
import { readHead } from './heads.ts'
import { resultKey, verifierKey } from './keys.ts'
import { mapCalls, now, read, update, writeOnce } from './objects.ts'
import { notePass } from './pending.ts'
import type { Deployment, Result } from './records.ts'
import { type RecordedVersion, recordVersion } from './versions.ts'

export interface GivenResult extends Omit<Result, 'verifiedAt'> {
  /** The pact was verified as work in progress. */
  readonly isWip?: boolean | undefined
}

/** With the provider and its version. */
export interface RecordedResult extends RecordedVersion {
  /** The one that was given. */
  readonly result: Result
  /** False when an earlier result that says more still counts in its place. */
  readonly counts: boolean
}

export interface CurrentVersion {
  readonly number: string
  /** The main branch, if this is its head. */
  readonly mainBranch: string | undefined
  readonly deployments: readonly Deployment[]
}

export const readResult = async (
  ledger: BlobStore,
  provider: string,
  providerVersion: string,
  hash: string,
): Promise<Result | undefined> => read<Result>(ledger, await resultKey(provider, providerVersion, hash))

/** The newest counts, except that part of a run undoes no whole one, and a document does not excuse a real failure. */
function outweighs(before: Result, { outcome, method }: Result): boolean {
  if (outcome === 'partial') return before.outcome !== 'partial'
  return before.outcome === 'failed' && before.method === 'replay' && method === 'comparison'
}

/** Makes the provider version if it is missing. */
export async function recordResult(
  ledger: BlobStore,
  { isWip = false, ...given }: GivenResult,
): Promise<RecordedResult> {
  const { provider, providerVersion, hash } = given
  const recorded = await recordVersion(ledger, { application: provider, number: providerVersion })
  const result = { ...given, verifiedAt: now() }
  const stored = await update<Result>(ledger, await resultKey(provider, providerVersion, hash), (before) =>
    before && outweighs(before, result) ? before : result,
  )
  await writeOnce(ledger, await verifierKey(hash, recorded.version))
  const counts = stored === result
  if (counts && result.outcome === 'passed') await notePass(ledger, hash, recorded.version, isWip)
  return { ...recorded, result, counts }
}

/** The head of the provider's main branch, and its versions that are live anywhere. */
export async function currentVersions(ledger: BlobStore, provider: string): Promise<CurrentVersion[]> {
  const application = await readApplication(ledger, provider)
  const [main, live] = [application?.mainBranch, liveIn(application)]
  const head =
    main === undefined ? undefined : (await readHead(ledger, provider, { kind: 'branch', name: main }))?.newest
  const numbers = [...new Set([...(head ? [head] : []), ...live].map(({ number }) => number))]
  return numbers.map((number) => ({
    number,
    mainBranch: number === head?.number ? main : undefined,
    deployments: live.filter((one) => one.number === number),
  }))
}

/** Those of the provider's current versions that have neither passed nor failed a pact. */
export async function unverifiedVersions(ledger: BlobStore, provider: string, hash: string): Promise<CurrentVersion[]> {
  const current = await currentVersions(ledger, provider)
  const results = await mapCalls(current, ({ number }) => readResult(ledger, provider, number, hash))
  return current.filter((_, at) => (results[at]?.outcome ?? 'partial') === 'partial')
}
