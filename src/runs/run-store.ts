import type { Settings } from '../settings/table.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { memoryStore } from '../storage/memory.ts'
import { capped } from './capacity.ts'
import { RUN_LIMITS } from './limits.ts'
import { timeOf } from './stamp.ts'

/** The data store, with the terms on which runs are kept in it. */
export interface RunStore {
  readonly data: BlobStore
  readonly retentionHours: number
  /** The storage calls that the platform allows one request. */
  readonly callsPerRequest: number
}

/** Without a data store, runs are kept in memory. */
export const createRunStore = (data: BlobStore | undefined, settings: Settings): RunStore => ({
  data: data ?? capped(memoryStore(), RUN_LIMITS.memoryBytes),
  retentionHours: settings.retentionHours,
  callsPerRequest: settings.readsPerRequest ?? Number.POSITIVE_INFINITY,
})

/** How many objects one page of a search may read. */
export const readsPerPage = ({ callsPerRequest }: RunStore): number =>
  Math.min(RUN_LIMITS.searchedEntries, Math.ceil(callsPerRequest / 2))

export const expiryAfter = (store: RunStore, time: number): number => time + store.retentionHours * 3_600_000

export const expiryOf = (store: RunStore, stamped: string): number => expiryAfter(store, timeOf(stamped))

export const hasExpired = (store: RunStore, stamped: string): boolean => expiryOf(store, stamped) <= Date.now()
