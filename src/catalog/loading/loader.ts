// Keeps the files of the main pacts, or of one branch: each changed file comes from memory, the snapshot or the store.
import type { BlobStore } from '../../storage/blob-store.ts'
import type { FileState } from '../file-state.ts'
import { HeldBlob } from './held-blob.ts'
import { contractsIn, isCurrent, loadFiles, wasRefused } from './load.ts'
import type { Contents, Entry } from './snapshot/contents.ts'
import type { Snapshot } from './snapshot/snapshot.ts'
import { type Check, type Files, type Listing, type Reader, StillLoading, type Versions } from './source.ts'

export interface LoaderOptions {
  readonly store: BlobStore
  readonly snapshot: Snapshot | undefined
  readonly extension: string
  readonly reader: Reader
}

/** Makes a listing. It may wait for the keys that the snapshot knows. */
export type List = (savedKeys: Promise<readonly string[]>) => Listing | Promise<Listing>

/** Gives the same `Files` as before when nothing changed. */
export type Loader = (list: List, check: Check) => Promise<Files>

/** With this many changes, another instance's snapshot is likely to be cheaper than the files. */
const MANY_CHANGES = 50

export function createLoader({ store, snapshot, extension, reader }: LoaderOptions): Loader {
  const blobs = new Map<string, HeldBlob>()
  const ready = new Map<string, FileState>()
  let latest: Files | undefined
  let [started, finished] = [0, 0]

  /** Keeps what the listing confirms, and gives the first of the other versions for each key that it lists. */
  function adopt({ entries, states }: Contents, listing: Listing): Versions {
    const earlier = new Map<string, HeldBlob>()
    for (const [key, blob] of entries) {
      if (listing.get(key)?.etag !== blob.etag) {
        if (listing.has(key) && !earlier.has(key)) earlier.set(key, blob)
      } else if (blobs.get(key)?.etag !== blob.etag) blobs.set(key, blob)
    }
    for (const state of states) if (!isCurrent(ready.get(state.key), listing)) ready.set(state.key, state)
    return earlier
  }

  /** Reads for one check, and keeps what it has read. */
  function readerOf(listing: Listing, total: number, { reads, onProgress }: Check): BlobStore['get'] {
    return async (key) => {
      const listed = listing.get(key)
      // A check that was taken over may still be putting older versions here.
      const kept = blobs.get(key)
      if (kept && kept.etag === listed?.etag) return kept
      // An absence is not kept, so looking for absent files could use up the reads of every request.
      if (!listed && Number.isFinite(reads.left)) return undefined
      if (--reads.left < 0) throw new StillLoading(`${blobs.size} of ${total} files are read so far`)
      const readAt = Date.now()
      const stored = await store.get(key)
      onProgress()
      const blob = stored && HeldBlob.of(stored, readAt)
      if (blob && listed) blobs.set(key, blob)
      return blob
    }
  }

  /** The readings of other formats hold on to the bytes, so packing those early would free nothing. */
  function onRead({ served }: FileState): Promise<void> | undefined {
    const blob = served?.blob as HeldBlob
    return served?.outline.format.readAtOnce && !blob.slot ? snapshot?.pack(blob) : undefined
  }

  // Earlier versions go first: they are the ones that cannot be read again.
  const save = (earlier: Iterable<Entry>, states: Iterable<FileState>, check: Check): Promise<void> | undefined =>
    snapshot?.write({ entries: [...earlier, ...blobs], states: [...states] }, check)

  async function load(previous: Files | undefined, list: List, check: Check): Promise<Files> {
    const reading = previous ? undefined : snapshot?.read(check)
    const savedKeys = Promise.resolve(reading).then((saved) => saved?.entries.map(([key]) => key) ?? [])
    const [listing, first] = await Promise.all([list(savedKeys), reading])
    const wanted = contractsIn(listing, extension)
    const due = wanted.map(({ key }) => previous?.get(key)).filter((state) => !isCurrent(state, listing))
    if (!due.length && previous?.size === wanted.length) return previous

    for (const [key, { etag }] of blobs) if (listing.get(key)?.etag !== etag) blobs.delete(key)
    const changes = due.filter((state) => !state || !wasRefused(state)).length
    const saved = first ?? (changes > MANY_CHANGES ? await snapshot?.read(check) : undefined)
    const earlier = saved && adopt(saved, listing)
    let versions = earlier && Promise.resolve(earlier)
    const readEarlier = (): Promise<Versions> => {
      versions ??= snapshot?.read(check).then((read) => adopt(read, listing)) ?? Promise.resolve(new Map())
      return versions
    }
    const get = readerOf(listing, wanted.length, check)
    const source = { listing, readFile: reader.readFile, get, earlier, readEarlier, onRead, ready }

    try {
      const files = await loadFiles(wanted, source, previous ?? new Map())
      ready.clear()
      if (previous && hasSameStates(files, previous.values(), previous.size)) return previous
      const isAsSaved = first?.entries.length === blobs.size && hasSameStates(files, first.states, first.states.length)
      if (!isAsSaved) await save(lastGoodIn(files), files.values(), check)
      return files
    } catch (error) {
      if (error instanceof StillLoading) {
        const states = [...(previous?.values() ?? []), ...ready.values()].filter((state) => isCurrent(state, listing))
        const others = new Map([...replacedIn(previous, listing), ...((await versions) ?? [])])
        await save(others as Map<string, HeldBlob>, new Map(states.map((one) => [one.key, one])).values(), check)
      }
      throw error
    }
  }

  return async (list, check) => {
    const [number, previous] = [++started, latest]
    const files = await load(previous, list, check)
    if (number > finished) [finished, latest] = [number, files]
    if (files === previous && snapshot?.isOwed()) await save(lastGoodIn(files), files.values(), check)
    return files
  }
}

function hasSameStates(files: Files, states: Iterable<FileState>, count: number): boolean {
  return files.size === count && [...states].every((state) => files.get(state.key) === state)
}

const lastGoodIn = (files: Files): Entry[] =>
  [...files.values()].flatMap(({ key, error, served }): Entry[] =>
    error && served ? [[key, served.blob as HeldBlob]] : [],
  )

/** The versions that were served of the files that have changed. */
const replacedIn = (previous: Files | undefined, listing: Listing): Entry[] =>
  [...(previous?.values() ?? [])].flatMap(({ key, served }): Entry[] =>
    served && listing.has(key) && served.blob.etag !== listing.get(key)?.etag ? [[key, served.blob as HeldBlob]] : [],
  )
