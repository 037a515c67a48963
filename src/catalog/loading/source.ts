import type { BlobInfo, StoredBlob } from '../../storage/blob-store.ts'

export type Listing = ReadonlyMap<string, BlobInfo>

export type Versions = ReadonlyMap<string, StoredBlob>

/** What one check of the store reads its files from. */
export interface Source {
  readonly listing: Listing
  get(key: string): Promise<StoredBlob | undefined>
  /** The snapshot's versions of files that have changed since, if this check has read it. */
  readonly earlier?: Versions | undefined
  /** The same, reading the snapshot if need be. */
  readEarlier?(): Promise<Versions>
}
