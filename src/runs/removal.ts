// Deleting runs and what has expired, in steps that fit one request.
import { mapConcurrently } from '../base/async.ts'
import { epochPrefix, JOURNALS, journalsPrefix, stampOfKey } from './keys.ts'
import { deleteRecord, readRun, removeIfExpired, runIds, unlessUnreadable } from './records.ts'
import { retrying } from './retry.ts'
import { hasExpired, type RunStore } from './run-store.ts'

const WIDTH = 16
const DELETE_MILLISECONDS = 10_000
const SWEEP_MILLISECONDS = 1_000
const SWEEP_INTERVAL_MILLISECONDS = 10 * 60_000

/** Takes `calls` from an allowance of storage calls and time; false once that has run out. */
type Spend = (calls: number) => boolean

export function allowance(calls: number, milliseconds: number): Spend {
  const deadline = Date.now() + milliseconds
  let left = calls
  return (wanted) => {
    left -= wanted
    return left >= 0 && Date.now() <= deadline
  }
}

/** False when the allowance ran out first. */
export async function deleteKeys({ data }: RunStore, keys: readonly string[], spend: Spend): Promise<boolean> {
  let whole = true
  await mapConcurrently(keys, WIDTH, async (key) => {
    whole &&= spend(1)
    if (whole) await retrying('delete from a journal', () => data.delete(key))
  })
  return whole
}

/** Ends the run at once, then deletes its journal. False when some of that is left for another call, or to expire. */
export async function deleteRun(store: RunStore, id: string): Promise<boolean> {
  const spend = allowance(Math.max(store.callsPerRequest * 0.8, WIDTH), DELETE_MILLISECONDS)
  await deleteRecord(store, id)
  let cursor: string | undefined
  do {
    const page = await retrying('list the journal', () => store.data.list(journalsPrefix(id), cursor))
    // Read after the listing, so that a run made meanwhile under the same id keeps its journal.
    const successor = await readRun(store, id)
    const keys = page.blobs.map(({ key }) => key).filter((key) => !successor || !key.startsWith(epochPrefix(successor)))
    if (!(await deleteKeys(store, keys, spend))) return false
    cursor = page.cursor
  } while (cursor && spend(2))
  return !cursor
}

/** Gives a function that deletes what has expired, when it is time to or a sweep is unfinished. */
export function createSweeper(store: RunStore): () => Promise<void> {
  let due = 0
  let ids: string[] | undefined
  let cursor: string | undefined

  function isExpired(key: string): boolean {
    const stamped = stampOfKey(key)
    return stamped !== undefined && hasExpired(store, stamped)
  }

  async function sweep(spend: Spend): Promise<boolean> {
    ids ??= await runIds(store)
    while (ids.length) {
      if (!spend(3 * Math.min(ids.length, WIDTH))) return false
      await mapConcurrently(ids.splice(0, WIDTH), WIDTH, (id) => removeIfExpired(store, id).catch(unlessUnreadable))
    }
    do {
      if (!spend(1)) return false
      const page = await store.data.list(JOURNALS, cursor)
      const expired = page.blobs.map(({ key }) => key).filter(isExpired)
      if (!(await deleteKeys(store, expired, spend))) return false
      cursor = page.cursor
    } while (cursor)
    return true
  }

  return async () => {
    if (Date.now() < due) return
    due = Date.now() + SWEEP_INTERVAL_MILLISECONDS
    let finished = true
    try {
      finished = await sweep(allowance(Math.max(store.callsPerRequest / 4, 4 * WIDTH), SWEEP_MILLISECONDS))
    } finally {
      if (finished) [ids, cursor] = [undefined, undefined]
      else due = 0
    }
  }
}
