// Comparing and restoring the versions of a file.
import type { Changes } from '../api/history.ts'
import { Refusal } from '../api/refusal.ts'
import { describeProblem, isError } from '../catalog/problems.ts'
import type { Problem } from '../contract/interaction.ts'
import { isContractKey } from '../formats/read-file.ts'
import type { History } from '../history/history.ts'
import { keepingVersions } from '../history/keeping.ts'
import { readVersion } from '../history/versions.ts'
import { compareFiles, type FileVersion } from './changes/of-files.ts'
import { bodyFault, type Change, neighboursIn, storeFile, validateFile } from './store-file.ts'

/** The ids of two versions. One that is undefined stands for the file as it is. */
export interface VersionRange {
  readonly from?: string | undefined
  readonly to?: string | undefined
}

/** Both are read with the body files as they are. */
export async function compareVersions(
  history: History,
  key: string,
  { from, to }: VersionRange,
  extension: string,
): Promise<Changes> {
  const { store } = history
  const versionAt = async (id: string | undefined): Promise<FileVersion> => ({
    bytes: id === undefined ? (await store.get(key))?.bytes : await readVersion(history, key, id),
    neighbours: neighboursIn(store),
  })
  return compareFiles(key, await versionAt(from), await versionAt(to), extension)
}

/** Keeps the version that it replaces, like any upload. A version with an error never replaces a contract. */
export async function restoreVersion(
  history: History,
  key: string,
  id: string,
  extension: string,
): Promise<{ change: Change; problems: Problem[] }> {
  const { store } = history
  const bytes = await readVersion(history, key, id)
  const problems = isContractKey(key, extension) ? await validateFile(store, key, bytes) : []
  const error = problems.find(isError)
  // It may be a body, which is not valid as a contract.
  if (error && (await bodyFault(store, key, bytes, extension))) {
    throw new Refusal(422, 'Invalid contract', `Nothing was restored. ${describeProblem(key, error)}`)
  }
  return { change: await storeFile(keepingVersions(history), key, bytes), problems }
}
