import { allowance, deleteKeys } from '../runs/removal.ts'
import { expiryAfter, type RunStore } from '../runs/run-store.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { memoryStore } from '../storage/memory.ts'
import { HITS, summaryOf, TRAFFIC } from './batch.ts'
import { TRAFFIC_LIMITS } from './limits.ts'

/** Memory in which the oldest batches make room. It is apart from that of the runs, which traffic must not fill. */
export function recentMemory(): BlobStore {
  const store = memoryStore()
  const hits = { sizes: new Map<string, number>(), bytes: 0 }
  const mixed = { sizes: new Map<string, number>(), bytes: 0 }
  return {
    ...store,
    async put(key, bytes): Promise<string | undefined> {
      const folder = key.startsWith(HITS) ? hits : mixed
      folder.sizes.set(key, bytes.length)
      folder.bytes += bytes.length
      for (const [oldest, size] of folder.sizes) {
        if (folder.sizes.size <= TRAFFIC_LIMITS.memoryBatches && folder.bytes <= TRAFFIC_LIMITS.memoryBytes) break
        folder.sizes.delete(oldest)
        folder.bytes -= size
        void store.delete(oldest)
      }
      return store.put(key, bytes)
    },
  }
}

export const SWEEP_INTERVAL_MILLISECONDS = 10 * 60_000
const SWEEP_MILLISECONDS = 1_000

/** Gives a function that deletes expired batches, when it is time to or a sweep is unfinished. */
export function createTrafficSweeper(store: RunStore): () => Promise<void> {
  let due = 0
  let cursor: string | undefined

  function isExpired(key: string): boolean {
    const batch = summaryOf(key)
    return batch !== undefined && expiryAfter(store, batch.newest) <= Date.now()
  }

  return async () => {
    if (Date.now() < due) return
    due = Date.now() + SWEEP_INTERVAL_MILLISECONDS
    const spend = allowance(store.callsPerRequest / 4, SWEEP_MILLISECONDS)
    let from = cursor
    cursor = undefined
    while (spend(1)) {
      const page = await store.data.list(TRAFFIC, from)
      if (!(await deleteKeys(store, page.blobs.map(({ key }) => key).filter(isExpired), spend))) break
      if (!page.cursor) return
      from = page.cursor
    }
    cursor = from
    due = 0
  }
}
