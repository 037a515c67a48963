// Puts a file into the store without ever replacing a good one with a bad one.

import { sameBytes } from '../base/bytes.ts'
import { mayReferTo } from '../catalog/loading/bodies.ts'
import type { Problem } from '../contract/interaction.ts'
import { faultOfFile } from '../formats/fault-of-file.ts'
import type { Neighbours } from '../formats/format.ts'
import { isContractKey, readContractFile } from '../formats/read-file.ts'
import { contractProblems } from '../lint/review.ts'
import { type BlobStore, StorageError } from '../storage/blob-store.ts'
import { branchOf } from '../storage/branch.ts'
import { keyFault, ownFolderOf } from '../storage/key.ts'

export type Change = 'created' | 'updated' | 'unchanged'

/** Why a caller may not use `key` for a pact. */
export function pactKeyFault(key: string): string | undefined {
  const own = ownFolderOf(key)
  if (own) return `is inside ${own}, which holds no pacts`
  return branchOf(key) === '' ? 'is inside _branches/ but not inside a branch' : keyFault(key)
}

/** The problems that `bytes` would have under `key`. */
export async function validateFile(store: BlobStore, key: string, bytes: Uint8Array): Promise<Problem[]> {
  try {
    return contractProblems((await readContractFile(key, bytes, neighboursIn(store))).read())
  } catch (error) {
    if (error instanceof StorageError) throw error
    // A file that is no contract at all is only a warning where it lies, but it must not replace one.
    return [{ ...faultOfFile(error), severity: 'error' }]
  }
}

export const neighboursIn =
  (store: BlobStore): Neighbours =>
  async (key): Promise<Uint8Array | undefined> =>
    mayReferTo(key) ? (await store.get(key))?.bytes : undefined

/** Why a body, which is not validated, may not be stored under `key`. */
export async function bodyFault(
  store: BlobStore,
  key: string,
  bytes: Uint8Array,
  extension: string,
): Promise<string | undefined> {
  const before = isContractKey(key, extension) ? await store.get(key) : undefined
  if (!before || sameBytes(before.bytes, bytes)) return undefined
  try {
    const file = await readContractFile(key, before.bytes, neighboursIn(store))
    const interactions = file.routes.filter((route) => !route.isLeftOut)
    return interactions.length + file.messageCount
      ? 'holds a contract, which a body must not replace; delete it first'
      : undefined
  } catch (error) {
    if (error instanceof StorageError) throw error
    return undefined
  }
}

/** An unchanged file is left alone, so that no instance reads it again. */
export async function storeFile(store: BlobStore, key: string, bytes: Uint8Array): Promise<Change> {
  const before = await store.get(key)
  if (before && sameBytes(before.bytes, bytes)) return 'unchanged'
  await store.put(key, bytes)
  return before ? 'updated' : 'created'
}
