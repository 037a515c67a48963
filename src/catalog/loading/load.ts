// Turns a store's listing into files, reading only what changed.

import { mapConcurrently } from '../../base/async.ts'
import { messageOf } from '../../base/log.ts'
import type { Problem } from '../../contract/interaction.ts'
import { faultOfFile } from '../../formats/fault-of-file.ts'
import { checkFileSize, isContractKey, readContractFile } from '../../formats/read-file.ts'
import { type BlobInfo, type BlobStore, listAll, StorageError, type StoredBlob } from '../../storage/blob-store.ts'
import type { FileState } from '../file-state.ts'
import { ServedFile } from '../served-file.ts'
import { bodiesFrom, REFUSED } from './bodies.ts'
import { HeldBlob } from './held-blob.ts'
import { listingOf } from './listing.ts'
import type { Listing, Source } from './source.ts'

const CONCURRENT_READS = 32

/** The store refused to give this file. */
export const isUnread = ({ etag }: FileState): boolean => etag === undefined

/** The store refused to give this file, or one that it refers to. */
export const wasRefused = (state: FileState): boolean =>
  isUnread(state) || [...(state.refers?.values() ?? [])].includes(REFUSED)

export function isCurrent(state: FileState | undefined, listing: Listing): boolean {
  if (!state || state.etag !== listing.get(state.key)?.etag) return false
  return !state.refers || [...state.refers].every(([key, etag]) => listing.get(key)?.etag === etag)
}

export const contractsIn = (listing: Listing, extension: string): BlobInfo[] =>
  [...listing.values()].filter(({ key }) => isContractKey(key, extension))

/** The state of each of `wanted`. Rejects when the store fails, since a part of the files would give wrong answers. */
export async function loadFiles(
  wanted: readonly BlobInfo[],
  source: Source,
  previous: ReadonlyMap<string, FileState>,
): Promise<Map<string, FileState>> {
  const guarded: Source = { ...source, get: (key) => source.get(key).catch(asStorageError) }
  const currentOf = (key: string): FileState | undefined => {
    const before = previous.get(key)
    if (isCurrent(before, source.listing)) return before
    // A state from elsewhere knows nothing of the version that this instance could fall back on.
    const ready = before?.served ? undefined : source.ready?.get(key)
    return isCurrent(ready, source.listing) ? ready : undefined
  }

  const states = wanted.map(({ key }) => currentOf(key))
  const due = wanted.map((_, at) => at).filter((at) => !states[at])
  await mapConcurrently(due, CONCURRENT_READS, async (at) => {
    const info = wanted[at] as BlobInfo
    // The snapshot may have been read meanwhile, for another file's last good version.
    states[at] = currentOf(info.key) ?? (await readAnew(info, guarded, previous.get(info.key)))
  })
  const found = states.filter((state) => state !== undefined)
  if (found.length && found.every(isUnread)) {
    throw new StorageError(`No file can be read: ${found[0]?.error?.message}`, 'denied')
  }
  const files = new Map<string, FileState>()
  for (const state of found) files.set(state.key, state)
  return files
}

/** Reads a store's files once, for commands that serve nothing. */
export async function loadStore(store: BlobStore, extension: string): Promise<Map<string, FileState>> {
  const listing = listingOf(await listAll(store))
  const source: Source = { listing, readFile: readContractFile, get: (key) => store.get(key) }
  return loadFiles(contractsIn(listing, extension), source, new Map())
}

/** Gives `before` when nothing has changed after all. */
async function readAnew(info: BlobInfo, source: Source, before: FileState | undefined): Promise<FileState | undefined> {
  const state = await loadFile(info, source, before)
  if (!state) return undefined
  source.ready?.set(info.key, state)
  await source.onRead?.(state)
  return before && isSame(before, state) ? before : state
}

async function loadFile(info: BlobInfo, source: Source, before: FileState | undefined): Promise<FileState | undefined> {
  const { key, size } = info
  const refers = new Map<string, string | undefined>()
  const serve = async (blob: StoredBlob): Promise<ServedFile> =>
    ServedFile.of(key, blob, await source.readFile(key, blob.bytes, bodiesFrom(source, refers)))

  let etag: string | undefined = info.etag
  let served: ServedFile | undefined
  let error: Problem | undefined
  try {
    checkFileSize(size)
    const blob = await source.get(key)
    if (!blob) return undefined
    etag = blob.etag
    served = await serve(blob)
  } catch (cause) {
    unlessOutage(cause)
    if (cause instanceof StorageError) etag = undefined
    error = faultOfFile(cause)
  }

  const own = before?.served?.blob
  // Finding a total loss takes reading the file whole, which a first load can spare when nothing could replace it.
  const mayBeReplaced = own !== undefined || source.earlier?.has(key)
  const fault = error ?? (served && mayBeReplaced ? totalLoss(served) : undefined)
  if (fault) {
    const isKnownFault = before?.error !== undefined && before.etag === etag
    const earlier = isKnownFault ? undefined : (source.earlier ?? (await source.readEarlier?.()))
    // This instance may have missed a version that others saved, and the snapshot may lack one that it has served.
    for (const blob of [earlier?.get(key), own].sort((a, b) => readAtOf(b) - readAtOf(a))) {
      // It is read anew, with the body files as they are, just as a new instance would read it.
      const lastGood = blob && (await serve(blob).catch(unlessOutage))
      if (lastGood && !totalLoss(lastGood)) return { key, etag, size, served: lastGood, error: fault, refers }
    }
  }
  return { key, etag, size, served, error, refers: refers.size ? refers : undefined }
}

const readAtOf = (blob: StoredBlob | undefined): number => (blob instanceof HeldBlob ? blob.readAt : 0)

/** Whether reading a file again has changed nothing. */
const isSame = (a: FileState, b: FileState): boolean =>
  a.etag === b.etag &&
  a.error?.message === b.error?.message &&
  a.served?.blob.etag === b.served?.blob.etag &&
  a.refers?.size === b.refers?.size &&
  [...(a.refers ?? [])].every(([key, etag]) => b.refers?.get(key) === etag)

/** So that whatever a store throws is not taken for the fault of a file. */
function asStorageError(error: unknown): never {
  throw error instanceof StorageError ? error : new StorageError(messageOf(error))
}

function unlessOutage(error: unknown): undefined {
  if (error instanceof StorageError && error.kind !== 'denied') throw error
}

/** The first error of a file that has errors and nothing left to serve. A lost body is not the fault of the file. */
function totalLoss(file: ServedFile): Problem | undefined {
  if (file.outline.lostBody) return undefined
  const { interactions, messages, problems } = file.peek()
  return interactions.length || messages.length ? undefined : problems.find(({ severity }) => severity === 'error')
}
