// Decides when the requests outside runs are written: a miss before its response, and hits later, in batches.
import type { JournalEntry } from '../api/journal.ts'
import { sleep, type WaitUntil, withinTime } from '../base/async.ts'
import { type Log, messageOf } from '../base/log.ts'
import type { RunStore } from '../runs/run-store.ts'
import { createStamps } from '../runs/stamp.ts'
import { type Batch, batchOf, type Counts, noCounts } from './batch.ts'
import { TRAFFIC_LIMITS } from './limits.ts'
import { createTrafficSweeper, SWEEP_INTERVAL_MILLISECONDS } from './store.ts'
import { createWriter } from './writer.ts'

/** A request that has been answered. Masking and formatting it are left until it is written. */
export interface Sighting {
  readonly result: JournalEntry['result']
  /** It is written before its response returns, as far as the limits allow. */
  readonly urgent: boolean
  readonly bodyBytes: number
  entry(id: string): JournalEntry
}

/** What the platform offers for work after a response. */
interface Afterwards {
  readonly waitUntil?: WaitUntil | undefined
  /** Is aborted when the server stops. */
  readonly closed?: AbortSignal | undefined
}

export interface Recorder {
  readonly store: RunStore
  /** Gives a promise when the response should wait for it, which is never long. Never throws or rejects. */
  record(sighting: Sighting, afterwards: Afterwards): Promise<void> | undefined
  /** Writes what is waiting, for a reader. Gives the batches that the store may still lack. */
  flush(waitUntil: WaitUntil | undefined): Promise<Batch[]>
}

/** Not an object literal, which V8 would soon make in the old generation, where it keeps its sighting alive. */
class Waiting {
  readonly time: number
  readonly number: number
  readonly sighting: Sighting

  constructor(time: number, number: number, sighting: Sighting) {
    this.time = time
    this.number = number
    this.sighting = sighting
  }
}

interface Queue {
  readonly waiting: Waiting[]
  bodyBytes: number
}

export function createRecorder(store: RunStore, log: Log): Recorder {
  // Two queues, so that hits cannot push out a miss.
  const urgent: Queue = { waiting: [], bodyBytes: 0 }
  const ordinary: Queue = { waiting: [], bodyBytes: 0 }
  const dropped = noCounts()
  const writer = createWriter(store.data, log, (batch) => [batch.kept, batch.dropped].forEach(countDropped))
  const sweep = createTrafficSweeper(store)
  const stamp = createStamps()
  const mayWrite = createAllowance()
  let sightings = 0
  let firstSeen: number | undefined
  /** A time and not a flag, since a timer can be lost with the request that set it. */
  let batchDue = 0
  let restUntil = 0

  function countDropped(counts: Counts): void {
    dropped.hit += counts.hit
    dropped.miss += counts.miss
    dropped.error += counts.error
  }

  function enqueue(queue: Queue, sighting: Sighting, time: number): void {
    const { waiting } = queue
    waiting.push(new Waiting(time, sightings++, sighting))
    queue.bodyBytes += sighting.bodyBytes
    const isFull = (): boolean =>
      waiting.length > TRAFFIC_LIMITS.waitingRequests || queue.bodyBytes > TRAFFIC_LIMITS.waitingBodyBytes
    while (waiting.length > 1 && isFull()) {
      const oldest = waiting.shift()?.sighting as Sighting
      queue.bodyBytes -= oldest.bodyBytes
      dropped[oldest.result]++
    }
  }

  function takeBatch(): Batch | undefined {
    const taken = [...urgent.waiting.splice(0), ...ordinary.waiting.splice(0)].sort((a, b) => a.number - b.number)
    urgent.bodyBytes = ordinary.bodyBytes = 0
    if (!taken.length) return undefined
    try {
      const entries = taken.map(({ time, sighting }) => sighting.entry(stamp(time)))
      const batch = batchOf(entries, { ...dropped })
      Object.assign(dropped, noCounts())
      return batch
    } catch (error) {
      log.error?.(`Recent traffic could not be recorded: ${messageOf(error)}`)
      for (const { sighting } of taken) dropped[sighting.result]++
      return undefined
    }
  }

  /** False when the store refused it. */
  async function writeWaiting(): Promise<boolean> {
    const batch = takeBatch()
    if (batch && !(await writer.write(batch))) return false
    await writer.catchUp()
    if (!writer.unstored().length) restUntil = 0
    return true
  }

  async function writeBriefly(waitUntil: WaitUntil | undefined): Promise<void> {
    const writing = writeWaiting()
    waitUntil?.(writing)
    const stored = await withinTime(writing, TRAFFIC_LIMITS.patienceMilliseconds)
    if (!stored) restUntil = Date.now() + TRAFFIC_LIMITS.restMilliseconds
  }

  const sweepQuietly = (): Promise<void> =>
    sweep().catch((error: unknown) => log.warn?.(`Expired traffic was not removed: ${messageOf(error)}`))

  async function writeLater(closed: AbortSignal | undefined): Promise<void> {
    firstSeen ??= Date.now()
    await sleep(TRAFFIC_LIMITS.batchMilliseconds, closed)
    batchDue = 0
    if (!(await writeWaiting())) return
    // An instance that lives only briefly would pay a listing for nothing.
    if (Date.now() - firstSeen > SWEEP_INTERVAL_MILLISECONDS) await sweepQuietly()
  }

  return {
    store,
    record(sighting, { waitUntil, closed }): Promise<void> | undefined {
      const now = Date.now()
      enqueue(sighting.urgent ? urgent : ordinary, sighting, now)
      if (waitUntil && now >= batchDue) {
        batchDue = now + 2 * TRAFFIC_LIMITS.batchMilliseconds
        waitUntil(writeLater(closed))
      }
      return sighting.urgent && now >= restUntil && mayWrite(now) ? writeBriefly(waitUntil) : undefined
    },
    async flush(waitUntil): Promise<Batch[]> {
      await writeBriefly(waitUntil)
      if (waitUntil) waitUntil(sweepQuietly())
      else await sweepQuietly()
      return writer.unstored()
    },
  }
}

/** Gives a function that takes one write from an allowance which refills with time; false while it is empty. */
function createAllowance(): (now: number) => boolean {
  const { burstOfWrites, writesPerSecond } = TRAFFIC_LIMITS
  let left: number = burstOfWrites
  let counted = 0
  return (now) => {
    left = Math.min(burstOfWrites, left + (Math.max(0, now - counted) / 1000) * writesPerSecond)
    counted = now
    if (left < 1) return false
    left--
    return true
  }
}
