import type { ContractFile, Neighbours } from '../../formats/format.ts'
import { type BlobInfo, StorageError, type StoredBlob } from '../../storage/blob-store.ts'
import type { FileState } from '../file-state.ts'

export type Listing = ReadonlyMap<string, BlobInfo>

export type Versions = ReadonlyMap<string, StoredBlob>

export type Files = ReadonlyMap<string, FileState>

export type ReadFile = (key: string, bytes: Uint8Array, neighbours: Neighbours) => Promise<ContractFile>

/** How files are read. */
export interface Reader {
  /** Differs whenever the same bytes might be read differently: in another release, or under other settings. */
  readonly id: string
  readonly readFile: ReadFile
}

/** What one request may still read, over all the checks that it makes. */
export interface Reads {
  left: number
  spentOnSnapshots: number
}

/** One look at the store. It belongs to one request. */
export interface Check {
  /** Called after each answer from the store, and during long work. */
  readonly onProgress: () => void
  readonly reads: Reads
}

/** This request has read all that it may. What it read is kept, and the next one carries on. */
export class StillLoading extends StorageError {}

/** What one check of the store reads its files from. */
export interface Source {
  readonly listing: Listing
  readonly readFile: ReadFile
  get(key: string): Promise<StoredBlob | undefined>
  /** The snapshot's versions of files that have changed since, if this check has read it. */
  readonly earlier?: Versions | undefined
  /** The same, reading the snapshot if need be. */
  readEarlier?(): Promise<Versions>
  /** Is told of each file that has been read anew. */
  onRead?(state: FileState): Promise<void> | undefined
  /** States that spare reading a file: from the snapshot, or from a check that did not finish. New ones are added. */
  readonly ready?: Map<string, FileState>
}
