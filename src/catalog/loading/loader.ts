// One check of the store: a listing, then the changed files from memory, the snapshot or the store.
import type { Log } from '../../base/log.ts'
import { type BlobStore, StorageError, type StoredBlob } from '../../storage/blob-store.ts'
import type { FileState } from '../file-state.ts'
import { contractsIn, isCurrent, listFiles, loadFiles, wasRefused } from './load.ts'
import { type SnapshotEntry, snapshotIn, snapshotKey } from './snapshot.ts'
import type { Listing, Versions } from './source.ts'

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
export class StillLoading extends StorageError {}

/** With this many changes, another instance's snapshot is likely to be cheaper than the files. */
const MANY_CHANGES = 50

export function createLoader({ store, snapshots, extension, readsPerRequest, log }: LoaderOptions): Loader {
  const snapshot = snapshots && snapshotIn(snapshots, snapshotKey(store), log)
  const blobs = new Map<string, StoredBlob>()

  /** Keeps the entries that the listing confirms, and gives the first of the others for each key that it lists. */
  function adopt(entries: readonly SnapshotEntry[], listing: Listing): Versions {
    const earlier = new Map<string, StoredBlob>()
    for (const [key, blob] of entries) {
      if (listing.get(key)?.etag === blob.etag) blobs.set(key, blob)
      else if (listing.has(key) && !earlier.has(key)) earlier.set(key, blob)
    }
    return earlier
  }

  /** Reads for one check, and keeps what it has read. */
  function readerOf(listing: Listing, total: number, onProgress: () => void): BlobStore['get'] {
    let left = readsPerRequest ?? Number.POSITIVE_INFINITY
    return async (key) => {
      const listed = listing.get(key)
      // A check that was taken over may still be putting older versions here.
      const kept = blobs.get(key)
      if (kept && kept.etag === listed?.etag) return kept
      // An absence is not kept, so looking for absent files could use up the reads of every request.
      if (!listed && readsPerRequest !== undefined) return undefined
      if (--left < 0) throw new StillLoading(`${blobs.size} of ${total} files are read so far`)
      const blob = await store.get(key)
      onProgress()
      if (blob && listed) blobs.set(key, blob)
      return blob
    }
  }

  return async (previous, onProgress) => {
    const [listing, first] = await Promise.all([listFiles(store, onProgress), previous ? undefined : snapshot?.read()])
    onProgress()
    const wanted = contractsIn(listing, extension)
    const due = wanted.map(({ key }) => previous?.get(key)).filter((state) => !isCurrent(state, listing))
    if (!due.length && previous?.size === wanted.length) return previous

    for (const [key, { etag }] of blobs) if (listing.get(key)?.etag !== etag) blobs.delete(key)
    const changes = due.filter((state) => !state || !wasRefused(state)).length
    const entries = first ?? (changes > MANY_CHANGES ? await snapshot?.read() : undefined)
    const earlier = entries && adopt(entries, listing)
    let reading = earlier && Promise.resolve(earlier)
    const readEarlier = (): Promise<Versions> => {
      reading ??= Promise.resolve(snapshot?.read()).then((read) => adopt(read ?? [], listing))
      return reading
    }
    const source = { listing, get: readerOf(listing, wanted.length, onProgress), earlier, readEarlier }

    // Earlier versions go first: they are the ones that cannot be read again.
    try {
      const files = await loadFiles(wanted, source, previous ?? new Map())
      if (previous?.size === files.size && [...files].every(([key, one]) => one === previous.get(key))) return previous
      await snapshot?.write([...lastGoodIn(files), ...blobs])
      return files
    } catch (error) {
      if (error instanceof StillLoading) {
        const replaced = [...(previous?.values() ?? [])].flatMap(({ key, served }): SnapshotEntry[] =>
          served && listing.has(key) && served.blob.etag !== listing.get(key)?.etag ? [[key, served.blob]] : [],
        )
        await snapshot?.write([...new Map([...replaced, ...((await reading) ?? [])]), ...blobs])
      }
      throw error
    }
  }
}

const lastGoodIn = (files: Files): SnapshotEntry[] =>
  [...files.values()].flatMap(({ key, error, served }): SnapshotEntry[] =>
    error && served ? [[key, served.blob]] : [],
  )
