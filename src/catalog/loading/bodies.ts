// The files that a contract refers to.

import type { Neighbours } from '../../formats/format.ts'
import { ContractError } from '../../formats/place.ts'
import { checkFileSize } from '../../formats/read-file.ts'
import { StorageError } from '../../storage/blob-store.ts'
import { keyFault, ownFolderOf } from '../../storage/key.ts'
import { HeldBlob } from './held-blob.ts'
import type { Source } from './source.ts'

/** Stands for the ETag of a file that the store refused to give. No listing confirms it, so it is tried again. */
export const REFUSED = ''

/** Whether a contract may use the file as a body: the product's own objects and dot files are out of reach. */
export const mayReferTo = (key: string): boolean => !ownFolderOf(key) && !keyFault(key)

/** Notes in `refers` the ETag of each file that is asked for, or undefined for one that is absent. */
export function bodiesFrom({ listing, get }: Source, refers: Map<string, string | undefined>): Neighbours {
  return async (key): Promise<Uint8Array | undefined> => {
    if (!mayReferTo(key)) return undefined
    refers.set(key, listing.get(key)?.etag)
    checkFileSize(listing.get(key)?.size ?? 0)
    const blob = await get(key).catch((error: unknown) => {
      if (!(error instanceof StorageError) || error.kind !== 'denied') throw error
      refers.set(key, REFUSED)
      throw new ContractError('', error.message)
    })
    // A folder also gives files that it does not list, such as one named in another case.
    refers.set(key, blob?.etag)
    const bytes = blob instanceof HeldBlob ? blob.keep() : blob?.bytes
    checkFileSize(bytes?.length ?? 0)
    return bytes
  }
}
