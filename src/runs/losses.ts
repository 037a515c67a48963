// When a request cannot be journalled, the instance holds a short entry that says so until the store takes it.
// No timer does that, since a function is frozen between requests: later requests do.

import type { JournalEntry } from '../api/journal.ts'
import { memo } from '../base/memo.ts'
import { type EntrySummary, entryKey } from './entry-key.ts'
import { RUN_LIMITS } from './limits.ts'
import { readRun, unlessUnreadable } from './records.ts'
import type { Run } from './run.ts'
import { hasExpired, type RunStore } from './run-store.ts'
import { timeOf } from './stamp.ts'
import { pack } from './stored-json.ts'

interface Loss {
  readonly runId: string
  /** Undefined when the run could not be read. */
  readonly epoch: string | undefined
  /** When the request came, as a stamp. */
  readonly arrival: string
  readonly summary: EntrySummary
  readonly entry: JournalEntry
}

const WRITES_PER_REQUEST = 20
/** A store that is slow to fail is left alone for a while, or it would hold up every request. */
const SLOW_MILLISECONDS = 1_000
const REST_MILLISECONDS = 10_000

const heldBy = memo((_: RunStore) => ({ byRun: new Map<string, readonly Loss[]>(), restUntil: 0 }))

/** Past a limit the oldest of a run makes room: one is enough to fail its assertions. */
export function holdLoss(store: RunStore, loss: Loss): void {
  const { byRun } = heldBy(store)
  if (!byRun.has(loss.runId) && byRun.size >= RUN_LIMITS.runsWithHeldLosses) return
  byRun.set(loss.runId, [...(byRun.get(loss.runId) ?? []), loss].slice(-RUN_LIMITS.heldLosses))
}

export const holdsLosses = (store: RunStore): boolean => heldBy(store).byRun.size > 0

/** Those of one run that this instance has not stored yet. */
export const heldLosses = (store: RunStore, run: Run): Loss[] =>
  (heldBy(store).byRun.get(run.id) ?? []).filter((loss) => belongsTo(loss, run) && !hasExpired(store, loss.arrival))

/** A later run of the same id has lost nothing. */
const belongsTo = ({ epoch, arrival }: Loss, run: Run): boolean =>
  epoch === undefined ? timeOf(run.epoch) <= timeOf(arrival) : epoch === run.epoch

/** Stores what is held, until the store fails. Runs take turns, so that none waits behind another. Never rejects. */
export async function storeLosses(store: RunStore): Promise<void> {
  const held = heldBy(store)
  for (let writes = 0; writes < WRITES_PER_REQUEST && Date.now() >= held.restUntil; writes++) {
    const [losses] = held.byRun.values()
    const loss = losses?.[0]
    if (!loss) return
    const started = Date.now()
    const stored = await write(store, loss).then(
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

async function write(store: RunStore, loss: Loss): Promise<void> {
  if (hasExpired(store, loss.arrival)) return
  const run = loss.epoch === undefined ? await readRun(store, loss.runId).catch(unlessUnreadable) : undefined
  const epoch = run && belongsTo(loss, run) ? run.epoch : loss.epoch
  if (epoch) await store.data.put(entryKey({ id: loss.runId, epoch }, loss.summary), pack(loss.entry))
}
