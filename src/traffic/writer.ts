// Stores batches, and holds those that the store refuses until it takes one again.
import { type Log, messageOf } from '../base/log.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import type { Batch } from './batch.ts'
import { TRAFFIC_LIMITS } from './limits.ts'

export interface Writer {
  /** False when the store refused it. Never rejects. */
  write(batch: Batch): Promise<boolean>
  /** Tries again those that were refused, until one fails. Never rejects. */
  catchUp(): Promise<void>
  /** Those that may not be in the store. */
  unstored(): Batch[]
}

/** `onDropped` is told of a batch that is given up to make room. */
export function createWriter(data: BlobStore, log: Log, onDropped: (batch: Batch) => void): Writer {
  /** Oldest first, each with the time at which it may be tried again. */
  const unstored = new Map<Batch, number>()
  let failing = false

  function makeRoom(): void {
    let bytes = [...unstored.keys()].reduce((sum, batch) => sum + batch.bytes.length, 0)
    for (const oldest of unstored.keys()) {
      if (unstored.size <= TRAFFIC_LIMITS.unstoredBatches && bytes <= TRAFFIC_LIMITS.unstoredBytes) return
      unstored.delete(oldest)
      bytes -= oldest.bytes.length
      onDropped(oldest)
    }
  }

  async function write(batch: Batch): Promise<boolean> {
    // A write may never end, if its function is frozen or its request cancelled. Under the same key it can be repeated.
    unstored.set(batch, Date.now() + TRAFFIC_LIMITS.restMilliseconds)
    makeRoom()
    try {
      await data.put(batch.key, batch.bytes)
      unstored.delete(batch)
      failing = false
      return true
    } catch (error) {
      if (unstored.has(batch)) unstored.set(batch, 0)
      if (!failing) log.warn?.(`Recent traffic could not be stored, and is held for later: ${messageOf(error)}`)
      failing = true
      return false
    }
  }

  return {
    write,
    async catchUp(): Promise<void> {
      for (const [batch, due] of unstored) if (due <= Date.now() && !(await write(batch))) return
    },
    unstored: (): Batch[] => [...unstored.keys()],
  }
}
