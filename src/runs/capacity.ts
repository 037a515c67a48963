import { type BlobStore, listAll, StorageError } from '../storage/blob-store.ts'

/** About what a key and its bookkeeping take beside the bytes. */
const OVERHEAD_BYTES = 600
const MEASURE_INTERVAL_MILLISECONDS = 1000

/**
 * A store that refuses unconditional writes, which are journal entries, while it holds more than `maxBytes`.
 * Dropping old entries instead would make reports wrong without a sign.
 */
export function capped(store: BlobStore, maxBytes: number): BlobStore {
  let estimate = 0
  let measureAfter = 0
  return {
    list: (prefix, cursor, hints) => store.list(prefix, cursor, hints),
    get: (key) => store.get(key),
    async put(key, bytes, condition): Promise<string | undefined> {
      if (estimate > maxBytes && Date.now() >= measureAfter) {
        measureAfter = Date.now() + MEASURE_INTERVAL_MILLISECONDS
        estimate = (await listAll(store)).reduce((sum, { size }) => sum + size + OVERHEAD_BYTES, 0)
      }
      if (estimate > maxBytes && !condition) {
        throw new StorageError(
          `Runs fill the ${maxBytes} bytes of memory allowed; delete some, or use --data`,
          'denied',
        )
      }
      estimate += bytes.length + OVERHEAD_BYTES
      return store.put(key, bytes, condition)
    },
    delete(key): Promise<void> {
      measureAfter = 0
      return store.delete(key)
    },
  }
}
