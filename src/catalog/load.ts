// Turns a store's listing into files, reading only what changed.
import { mapConcurrently } from '../async.ts'
import type { Problem } from '../contract/interaction.ts'
import { checkFileSize, isContractKey, readContractFile } from '../formats/read-file.ts'
import { messageOf } from '../log.ts'
import { type BlobInfo, type BlobStore, listAll, StorageError, type StoredBlob } from '../storage/blob-store.ts'
import { DATA_PREFIX, keyFault } from '../storage/key.ts'
import { faultOfFile } from './problems.ts'
import { ServedFile } from './served-file.ts'

export interface FileState {
  readonly key: string
  /** Undefined when the file could not be read, so that it is tried again. */
  readonly etag: string | undefined
  readonly size: number
  /** With an `error`, this is the last good version. */
  readonly served: ServedFile | undefined
  /** Why the file, as it is now, cannot be served. */
  readonly error: Problem | undefined
  /** The other files that it refers to, with the ETags that they were listed with. */
  readonly refers: ReadonlyMap<string, string | undefined> | undefined
}

export type Listing = ReadonlyMap<string, BlobInfo>

export interface Source {
  readonly listing: Listing
  get(key: string): Promise<StoredBlob | undefined>
  /** Versions that may have been good, for when this instance has seen none. */
  readonly earlier?: ReadonlyMap<string, StoredBlob>
}

const CONCURRENT_READS = 32

export async function listFiles(store: BlobStore, onPage?: () => void): Promise<Listing> {
  const listing = new Map<string, BlobInfo>()
  for (const blob of await listAll(store, '', onPage)) {
    // Dot files are editors' locks and macOS resource forks.
    if (!blob.key.startsWith(DATA_PREFIX) && !/(?:^|\/)\./.test(blob.key)) listing.set(blob.key, blob)
  }
  return listing
}

/** Whether a contract may use the file as a body: the product's own objects and dot files are out of reach. */
export const mayReferTo = (key: string): boolean => !key.startsWith(DATA_PREFIX) && !keyFault(key)

/** The store refused to give this file, or one that it refers to. */
export const isUnread = ({ etag }: FileState): boolean => etag === undefined

export function isCurrent(state: FileState | undefined, listing: Listing): boolean {
  if (!state || state.etag !== listing.get(state.key)?.etag) return false
  for (const [key, etag] of state.refers ?? []) if (listing.get(key)?.etag !== etag) return false
  return true
}

export const contractsIn = (listing: Listing, extension: string): BlobInfo[] =>
  [...listing.values()].filter(({ key }) => isContractKey(key, extension))

/** The state of each of `wanted`. Rejects when the store fails, since a part of the files would give wrong answers. */
export async function loadFiles(
  wanted: readonly BlobInfo[],
  source: Source,
  previous: ReadonlyMap<string, FileState>,
): Promise<Map<string, FileState>> {
  const states = await mapConcurrently(wanted, CONCURRENT_READS, async (info) => {
    const before = previous.get(info.key)
    if (isCurrent(before, source.listing)) return before
    const state = await loadFile(info, source, before?.served)
    const refusedAgain = before && state && isUnread(before) && isUnread(state) && before.served === state.served
    return refusedAgain && before.error?.message === state.error?.message ? before : state
  })
  const found = states.filter((state) => state !== undefined)
  if (found.length && found.every(isUnread)) {
    throw new StorageError(`No file can be read: ${found[0]?.error?.message}`, 'denied')
  }
  return new Map(found.map((state) => [state.key, state]))
}

/** Reads a store's files once, for commands that serve nothing. */
export async function loadStore(store: BlobStore, extension: string): Promise<Map<string, FileState>> {
  const listing = await listFiles(store)
  return loadFiles(contractsIn(listing, extension), { listing, get: (key) => store.get(key) }, new Map())
}

async function loadFile(
  info: BlobInfo,
  source: Source,
  lastGood: ServedFile | undefined,
): Promise<FileState | undefined> {
  const { key, size } = info
  let etag: string | undefined = info.etag
  let refers: Map<string, string | undefined> | undefined
  const neighbours = async (other: string): Promise<Uint8Array | undefined> => {
    if (!mayReferTo(other)) return undefined
    refers ??= new Map()
    refers.set(other, source.listing.get(other)?.etag)
    checkFileSize(source.listing.get(other)?.size ?? 0)
    const bytes = (await source.get(other).catch(asStorageError))?.bytes
    checkFileSize(bytes?.length ?? 0)
    return bytes
  }
  const serve = async (blob: StoredBlob): Promise<ServedFile> =>
    new ServedFile(key, blob, await readContractFile(key, blob.bytes, neighbours))
  const earlier = source.earlier?.get(key)

  let error: Problem
  try {
    checkFileSize(size)
    const blob = await source.get(key).catch(asStorageError)
    if (!blob) return undefined
    etag = blob.etag
    const served = await serve(blob)
    const fault = lastGood || earlier ? totalLoss(served) : undefined
    if (!fault) return { key, etag, size, served, error: undefined, refers }
    error = fault
  } catch (cause) {
    unlessOutage(cause)
    if (cause instanceof StorageError) etag = undefined
    error = faultOfFile(cause)
  }
  const served = lastGood ?? (earlier && (await serve(earlier).catch(unlessOutage)))
  return { key, etag, size, served, error, refers }
}

/** So that whatever a store throws is not taken for the fault of a file. */
function asStorageError(error: unknown): never {
  throw error instanceof StorageError ? error : new StorageError(messageOf(error))
}

function unlessOutage(error: unknown): undefined {
  if (error instanceof StorageError && error.kind !== 'denied') throw error
}

/** The first error of a file that has errors and nothing left to serve. */
function totalLoss(file: ServedFile): Problem | undefined {
  const { interactions, messages, problems } = file.peek()
  return interactions.length || messages.length ? undefined : problems.find(({ severity }) => severity === 'error')
}
