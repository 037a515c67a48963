// One check of the store: a listing, then the changed files from memory, the snapshot or the store.
import { type Log, messageOf } from '../log.ts'
import type { BlobStore, StoredBlob } from '../storage/blob-store.ts'
import { contractsIn, type FileState, isCurrent, type Listing, listFiles, loadFiles } from './load.ts'
import { packSnapshot, type SnapshotEntry, snapshotKey, unpackSnapshot } from './snapshot.ts'

export interface LoaderOptions {
  readonly store: BlobStore
  /** Where to keep a snapshot, if anywhere. */
  readonly snapshots: BlobStore | undefined
  readonly extension: string
  readonly readsPerRequest: number | undefined
  readonly log: Log
}

export type Files = ReadonlyMap<string, FileState>

/** Gives `previous` itself when nothing changed. `onProgress` is called after each answer from the store. */
export type Loader = (previous: Files | undefined, onProgress: () => void) => Promise<Files>

/** This request has read all that it may. What it read is kept, and the next one carries on. */
export class StillLoading extends Error {}

/** With this many changes, another instance's snapshot is likely to be cheaper than the files. */
const MANY_CHANGES = 50

export function createLoader({ store, snapshots, extension, readsPerRequest, log }: LoaderOptions): Loader {
  const blobs = new Map<string, StoredBlob>()

  async function readSnapshot(): Promise<SnapshotEntry[]> {
    try {
      const packed = await snapshots?.get(snapshotKey(store))
      return packed ? await unpackSnapshot(packed.bytes) : []
    } catch (error) {
      log.warn?.(`The snapshot is ignored: ${messageOf(error)}`)
      return []
    }
  }

  async function writeSnapshot(files: Files | undefined): Promise<void> {
    if (!snapshots) return
    const lastGood = [...(files?.values() ?? [])].flatMap(({ key, error, served }): SnapshotEntry[] =>
      error && served ? [[key, served.blob]] : [],
    )
    try {
      await snapshots.put(snapshotKey(store), await packSnapshot([...blobs, ...lastGood]))
    } catch (error) {
      log.warn?.(`The snapshot was not saved, so cold starts are slower: ${messageOf(error)}`)
    }
  }

  /** Keeps the entries that the listing confirms, and gives the others that it still lists. */
  function adopt(entries: readonly SnapshotEntry[], listing: Listing): Map<string, StoredBlob> {
    const earlier = new Map<string, StoredBlob>()
    for (const [key, blob] of entries) {
      if (listing.has(key)) (listing.get(key)?.etag === blob.etag ? blobs : earlier).set(key, blob)
    }
    return earlier
  }

  return async (previous, onProgress) => {
    const [listing, first] = await Promise.all([listFiles(store), previous ? undefined : readSnapshot()])
    onProgress()
    const wanted = contractsIn(listing, extension)
    const changes = wanted.filter(({ key }) => !isCurrent(previous?.get(key), listing)).length
    if (!changes && previous?.size === wanted.length) return previous

    for (const [key, { etag }] of blobs) if (listing.get(key)?.etag !== etag) blobs.delete(key)
    const earlier = adopt(first ?? (changes > MANY_CHANGES ? await readSnapshot() : []), listing)
    let reads = 0
    let outdated = first
      ? first.some(([key]) => !listing.has(key))
      : [...(previous?.keys() ?? [])].some((key) => !listing.has(key))
    const get = async (key: string): Promise<StoredBlob | undefined> => {
      if (blobs.has(key)) return blobs.get(key)
      if (++reads > (readsPerRequest ?? reads))
        throw new StillLoading(`${blobs.size} of ${wanted.length} files are read so far`)
      const blob = await store.get(key)
      onProgress()
      if (blob && listing.has(key)) blobs.set(key, blob)
      outdated = true
      return blob
    }

    try {
      const files = await loadFiles(wanted, { listing, get, earlier: (key) => earlier.get(key) }, previous ?? new Map())
      if (outdated) await writeSnapshot(files)
      return files
    } catch (error) {
      if (error instanceof StillLoading) await writeSnapshot(previous)
      throw error
    }
  }
}
