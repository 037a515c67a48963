// When a request cannot be journalled, the instance holds a short entry that says so until the store takes it.
// No timer does that, since a function is frozen between requests: later requests do.

import { memo } from '../base/memo.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { type Archive, hasExpired } from './archive.ts'
import { entryKey, type Heading } from './heading.ts'
import { RUN_LIMITS } from './limits.ts'
import { readRun, unlessUnreadable } from './records.ts'
import type { Run } from './run.ts'
import { timeOf } from './stamp.ts'
import { pack } from './stored-json.ts'

export interface Loss {
  readonly runId: string
  /** Undefined when the run could not be read. */
  readonly epoch: string | undefined
  /** When the request came, as a stamp. */
  readonly arrival: string
  readonly heading: Heading
  readonly entry: JsonObject
}

const WRITES_PER_REQUEST = 20
/** A store that is slow to fail is left alone for a while, or it would hold up every request. */
const SLOW_MILLISECONDS = 1_000
const REST_MILLISECONDS = 10_000

const heldBy = memo((_: Archive) => ({ byRun: new Map<string, readonly Loss[]>(), restUntil: 0 }))

/** Past a limit the oldest of a run makes room: one is enough to fail its assertions. */
export function holdLoss(archive: Archive, loss: Loss): void {
  const { byRun } = heldBy(archive)
  if (!byRun.has(loss.runId) && byRun.size >= RUN_LIMITS.runsWithHeldLosses) return
  byRun.set(loss.runId, [...(byRun.get(loss.runId) ?? []), loss].slice(-RUN_LIMITS.heldLosses))
}

export const holdsLosses = (archive: Archive): boolean => heldBy(archive).byRun.size > 0

/** Those of one run that this instance has not stored yet. */
export const heldLosses = (archive: Archive, run: Run): Loss[] =>
  (heldBy(archive).byRun.get(run.id) ?? []).filter((loss) => belongsTo(loss, run) && !hasExpired(archive, loss.arrival))

/** A later run of the same id has lost nothing. */
const belongsTo = ({ epoch, arrival }: Loss, run: Run): boolean =>
  epoch === undefined ? timeOf(run.epoch) <= timeOf(arrival) : epoch === run.epoch

/** Stores what is held, until the store fails. Runs take turns, so that none waits behind another. Never rejects. */
export async function storeLosses(archive: Archive): Promise<void> {
  const held = heldBy(archive)
  for (let writes = 0; writes < WRITES_PER_REQUEST && Date.now() >= held.restUntil; writes++) {
    const [losses] = held.byRun.values()
    const loss = losses?.[0]
    if (!loss) return
    const started = Date.now()
    const stored = await store(archive, loss).then(
      () => true,
      () => false,
    )
    const rest = (held.byRun.get(loss.runId) ?? []).filter((one) => !(stored && one === loss))
    held.byRun.delete(loss.runId)
    if (rest.length) held.byRun.set(loss.runId, rest)
    if (stored) continue
    if (Date.now() - started > SLOW_MILLISECONDS) held.restUntil = Date.now() + REST_MILLISECONDS
    return
  }
}

async function store(archive: Archive, loss: Loss): Promise<void> {
  if (hasExpired(archive, loss.arrival)) return
  const epoch = loss.epoch ?? (await epochAtArrival(archive, loss))
  if (epoch) await archive.data.put(entryKey({ id: loss.runId, epoch }, loss.heading), pack(loss.entry))
}

async function epochAtArrival(archive: Archive, loss: Loss): Promise<string | undefined> {
  const run = await readRun(archive, loss.runId).catch(unlessUnreadable)
  return run && belongsTo(loss, run) ? run.epoch : undefined
}
