// A store that keeps a copy of each version before it replaces or deletes it.
import { mapConcurrently } from '../base/async.ts'
import { sameBytes } from '../base/bytes.ts'
import { RACE_LOST, retrying } from '../runs/retry.ts'
import { stamp, timeOf } from '../runs/stamp.ts'
import { type BlobStore, StorageError, type StoredBlob, type WriteCondition } from '../storage/blob-store.ts'
import { type Cause, hasExpired, keepCopy, listCopies } from './copies.ts'
import type { History } from './history.ts'

/** Longer than a deletion goes on trying, with room for clocks that differ. */
const DELETION_MILLISECONDS = 120_000
const SWEEP_INTERVAL_MILLISECONDS = 10 * 60_000
const MOST_SWEPT = 50

export function keepingVersions(history: History): BlobStore {
  const { store } = history
  const sweep = createSweeper(history)
  return {
    ...(store.location !== undefined && { location: store.location }),
    list: (prefix, cursor) => store.list(prefix, cursor),
    get: (key) => store.get(key),
    async put(key, bytes, condition): Promise<string | undefined> {
      const etag = await replace(history, key, bytes, condition)
      if (etag === undefined) return undefined
      // The file is stored, so a fault of the history must not report otherwise.
      await keepSpare(history, key, { bytes, etag }).then(sweep).catch(unlessStorageError)
      return etag
    },
    async delete(key): Promise<void> {
      await remove(history, key)
      await sweep().catch(unlessStorageError)
    },
  }
}

/** Writes only over the version that it has kept. When another writer comes between, it keeps that one's too. */
function replace(
  history: History,
  key: string,
  bytes: Uint8Array,
  condition: WriteCondition | undefined,
): Promise<string | undefined> {
  const { store } = history
  let kept: string | undefined
  return retrying(`write ${key}`, async () => {
    // Taken before the read, so that a slow writer's copy does not pass for a later version.
    const id = stamp()
    const before = await store.get(key)
    const etag = before?.etag ?? null
    if (condition && condition.etag !== etag) return undefined
    if (before && sameBytes(before.bytes, bytes)) return before.etag
    if (before && before.etag !== kept) await keepOrRefuse(history, key, before, id, 'replaced')
    kept = before?.etag
    return (await store.put(key, bytes, { etag })) ?? RACE_LOST
  })
}

/** Deletes once a fresh read finds the version that it has kept. */
function remove(history: History, key: string): Promise<void> {
  const { store } = history
  let kept: string | undefined
  return retrying(`delete ${key}`, async () => {
    const id = stamp()
    const before = await store.get(key)
    if (!before) return
    if (before.etag !== kept) {
      await keepOrRefuse(history, key, before, id, 'deleted')
      kept = before.etag
      if ((await store.get(key))?.etag !== kept) return RACE_LOST
    }
    return store.delete(key)
  })
}

async function keepOrRefuse(history: History, key: string, blob: StoredBlob, id: string, cause: Cause): Promise<void> {
  try {
    await keepCopy(history, key, blob, id, cause)
  } catch (error) {
    if (!(error instanceof StorageError)) throw error
    const message = `${key} was not ${cause}, because its present version could not be kept. ${error.message}`
    throw new StorageError(message, error.kind)
  }
}

/**
 * A store cannot delete on a condition, so a deletion could take away a file that was written after its last read.
 * It has made its copy before that read, so the writer sees it here, and keeps what it wrote.
 */
async function keepSpare(history: History, key: string, written: StoredBlob): Promise<void> {
  const copies = await listCopies(history, key)
  const since = Date.now() - DELETION_MILLISECONDS
  if (copies.some(({ cause, id }) => cause === 'deleted' && timeOf(id) > since)) {
    await keepCopy(history, key, written, stamp(), 'spare')
  }
}

/** Gives a function that deletes some of what has expired, for stores that have no lifecycle rule. */
function createSweeper(history: History): () => Promise<void> {
  let due = 0
  return async () => {
    if (Date.now() < due) return
    due = Date.now() + SWEEP_INTERVAL_MILLISECONDS
    const expired = (await listCopies(history)).filter(hasExpired)
    await mapConcurrently(expired.slice(-MOST_SWEPT), 8, ({ path }) => history.copies.delete(path))
    if (expired.length > MOST_SWEPT) due = 0
  }
}

function unlessStorageError(error: unknown): void {
  if (!(error instanceof StorageError)) throw error
}
