import { sleep } from '../base/async.ts'
import { StorageError } from '../storage/blob-store.ts'

/** What an attempt gives when another writer got there first. */
export const RACE_LOST: unique symbol = Symbol('lost')

const PATIENCE_MILLISECONDS = 20_000
const OUTAGE_PATIENCE_MILLISECONDS = 2_000
const MOST_OUTAGES = 3

/** Repeats `attempt`, with growing and jittered pauses, while it loses races, is throttled or briefly fails. */
export async function retrying<Result>(
  what: string,
  attempt: () => Promise<Result | typeof RACE_LOST>,
): Promise<Result> {
  const started = Date.now()
  let outages = 0
  for (let ceiling = 10; ; ceiling = Math.min(ceiling * 2, 1000)) {
    let least = 0
    try {
      const result = await attempt()
      if (result !== RACE_LOST) return result
    } catch (error) {
      if (!(error instanceof StorageError) || error.kind === 'denied') throw error
      // R2 takes one write a second to a key.
      if (error.kind === 'throttled') least = 200
      else if (++outages >= MOST_OUTAGES || Date.now() - started > OUTAGE_PATIENCE_MILLISECONDS) throw error
    }
    if (Date.now() - started > PATIENCE_MILLISECONDS) {
      throw new StorageError(`Cannot ${what}: too many writes at once; try again`, 'throttled')
    }
    await sleep(least + Math.random() * (least + ceiling))
  }
}
