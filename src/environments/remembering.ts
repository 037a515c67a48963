// An environment is checked every few seconds, so what cannot have changed in the ledger is not read again.
import { type Check, StillLoading } from '../catalog/loading/source.ts'
import { contentKey } from '../ledger/keys.ts'
import type { BlobPage, BlobStore, StoredBlob } from '../storage/blob-store.ts'

const CONTENTS = contentKey('')

type ReadLedger = <Result>(check: Check, work: (ledger: BlobStore) => Promise<Result>) => Promise<Result>

/** Gives a function that runs one check. It keeps the objects that the check used, or all if it did not finish. */
export function remembering(ledger: BlobStore): ReadLedger {
  let kept = new Map<string, StoredBlob>()

  return async ({ reads, onProgress }, work) => {
    const used = new Map<string, StoredBlob>()
    const listed = new Map<string, string>()
    // A pact is stored under its hash, and a listing vouches for an ETag.
    const isCurrent = (key: string, { etag }: StoredBlob): boolean =>
      key.startsWith(CONTENTS) || listed.get(key) === etag

    async function read(key: string): Promise<StoredBlob | undefined> {
      if (reads.left-- <= 0) throw new StillLoading('The pacts of the environment are not all read yet')
      const blob = await ledger.get(key)
      onProgress()
      return blob
    }

    const result = await work({
      async list(prefix, cursor, hints): Promise<BlobPage> {
        const page = await ledger.list(prefix, cursor, hints)
        onProgress()
        for (const { key, etag } of page.blobs) listed.set(key, etag)
        return page
      },
      async get(key): Promise<StoredBlob | undefined> {
        const before = kept.get(key)
        const blob = before && isCurrent(key, before) ? before : await read(key)
        if (blob) for (const blobs of [kept, used]) blobs.set(key, blob)
        return blob
      },
      put: (key, bytes, condition) => ledger.put(key, bytes, condition),
      delete: (key) => ledger.delete(key),
    })
    kept = used
    return result
  }
}
