import type { BlobStore } from '../storage/blob-store.ts'
import { timeOf } from './stamp.ts'

/** The data store, with the terms on which runs are kept in it. */
export interface Archive {
  readonly data: BlobStore
  readonly retentionMilliseconds: number
  /** The storage calls that the platform allows one request. */
  readonly callsPerRequest: number
}

export const expiryOf = ({ retentionMilliseconds }: Archive, stamped: string): number =>
  timeOf(stamped) + retentionMilliseconds

export const hasExpired = (archive: Archive, stamped: string): boolean => expiryOf(archive, stamped) <= Date.now()
