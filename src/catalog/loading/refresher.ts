// Keeps something from the store fresh without timers: requests start the checks.
import { sleep } from '../../base/async.ts'
import { type Log, messageOf } from '../../base/log.ts'
import { type Check, type Reads, StillLoading } from './source.ts'

/** What the checks of the store have come to. */
export interface Held<Value> {
  /** The last good one; undefined until there has been one, and while its successor is still loading. */
  readonly value: Value | undefined
  /** When the check that gave it began. */
  readonly confirmedAt: number
  /** Why the latest check failed, if it did. */
  readonly failure: Error | undefined
  /** The caller has stopped waiting for a check that is due. */
  readonly isOverdue?: true
}

export interface Caller {
  /** Waits for a slow store, however long it takes. */
  readonly isPatient: boolean
  readonly waitUntil?: ((work: Promise<unknown>) => void) | undefined
  readonly reads: Reads
}

export interface Refresher<Value> {
  /** At most the interval old unless it says otherwise, and at once when it can be. Never rejects. */
  current(caller: Caller): Held<Value> | Promise<Held<Value>>
  /** However old it is. */
  held(): Held<Value>
  /** Makes the next calls of `current` wait for a new check. */
  invalidate(): void
}

export interface RefresherOptions<Value> {
  /** Such as "The pacts", for the log. */
  readonly subject: string
  readonly load: (check: Check) => Promise<Value>
  readonly refreshSeconds: number
  readonly log: Log
  /** What to fall back on until the first check succeeds. */
  readonly initial?: Held<Value> | undefined
}

interface Running {
  readonly number: number
  readonly startedAt: number
  /** The platform lets it finish after its request has been answered. */
  readonly isKept: boolean
  /** When it last showed signs of life. */
  heartbeat: number
  /** Its request has been answered, so the platform may have frozen it. */
  isLeft: boolean
}

const POLL_MILLISECONDS = 2
/** How long a check may be quiet before another takes over. One that is kept has only the store to wait for. */
const QUIET_MILLISECONDS = { kept: 5_000, other: 2_000 }
/** How long a check holds up callers who could be answered from memory. */
const PATIENCE_MILLISECONDS = 1_000

export function createRefresher<Value>(options: RefresherOptions<Value>): Refresher<Value> {
  const { subject, load, log } = options
  const interval = options.refreshSeconds * 1000
  let state: Held<Value> = options.initial ?? { value: undefined, confirmedAt: 0, failure: undefined }
  let good = state.value
  let freshUntil = 0
  let running: Running | undefined
  let started = 0
  let finished = 0
  /** Checks before this number began before the last `invalidate`. */
  let firstValid = 0

  const outage = (): boolean => state.failure !== undefined && !(state.failure instanceof StillLoading)
  const isUnderWay = (): boolean =>
    running !== undefined && Date.now() - running.heartbeat <= QUIET_MILLISECONDS[running.isKept ? 'kept' : 'other']

  function start({ waitUntil, reads }: Caller): { mine: Running; done: Promise<void> } {
    const now = Date.now()
    const mine: Running = { number: ++started, startedAt: now, heartbeat: now, isKept: !!waitUntil, isLeft: false }
    running = mine
    const onProgress = (): void => {
      mine.heartbeat = Date.now()
    }
    const done = load({ onProgress, reads }).then(
      (value) => finish(mine, { value }),
      (error: unknown) => finish(mine, error instanceof Error ? error : new Error(String(error))),
    )
    waitUntil?.(done)
    return { mine, done }
  }

  function finish(mine: Running, outcome: { value: Value } | Error): void {
    if (running === mine) running = undefined
    if (mine.number < finished) return
    // The calls of a frozen check run out of time through no fault of the store.
    if (outcome instanceof Error && mine.isLeft && !(outcome instanceof StillLoading)) {
      log.warn?.(`A check of the store that no request waited for has failed: ${messageOf(outcome)}`)
      return
    }
    finished = mine.number
    if (outcome instanceof Error) fail(outcome)
    else {
      if (outage()) log.info?.('The store answers again')
      good = outcome.value
      state = { value: good, confirmedAt: mine.startedAt, failure: undefined }
    }
    // A failure counts from its end, or a store that times out would hold every request.
    const validFrom = outcome instanceof Error ? Date.now() : mine.startedAt
    freshUntil = state.value && mine.number >= firstValid ? validFrom + interval : 0
  }

  function fail(failure: Error): void {
    // While loading, the old value is known to be wrong, and trying again will soon give the right one.
    const value = failure instanceof StillLoading ? undefined : good
    const effect = value ? 'the last good pacts are still served' : 'nothing is served yet'
    if (failure instanceof StillLoading) log.info?.(`${failure.message}; ${effect}`)
    else log.error?.(`${subject} could not be loaded, so ${effect}: ${messageOf(failure)}`)
    state = { ...state, value, failure }
  }

  // Requests wait for one another's check by polling. On Workers a shared promise never settles once the request
  // that owns it is cancelled, whereas a check that has gone quiet can be taken over.
  async function refreshed(caller: Caller): Promise<Held<Value>> {
    const arrival = Date.now()
    const [startedBefore, finishedBefore] = [started, finished]
    // After this instance has changed the store itself, what it holds is known to be wrong.
    const isPatient = caller.isPatient || finished < firstValid
    let own: ReturnType<typeof start> | undefined
    for (let pause = POLL_MILLISECONDS; ; pause = Math.min(pause * 1.5, 50)) {
      const failedMeanwhile = finished > finishedBefore && outage()
      if (finished > startedBefore || arrival < freshUntil || failedMeanwhile) return state
      if (!own && !isUnderWay()) own = start(caller)
      const waited = Date.now() - Math.min(arrival, running?.startedAt ?? arrival)
      const mayLeave = state.value !== undefined && (!isPatient || (outage() && !own))
      if (mayLeave && waited >= PATIENCE_MILLISECONDS) return { ...state, isOverdue: true }
      if (!own) await sleep(pause)
      else if (!mayLeave) await own.done
      else if (!(await endsWithin(own.done, PATIENCE_MILLISECONDS - waited))) {
        own.mine.isLeft = !own.mine.isKept
        return { ...state, isOverdue: true }
      }
    }
  }

  return {
    current(caller): Held<Value> | Promise<Held<Value>> {
      const left = freshUntil - Date.now()
      if (left <= 0) return refreshed(caller)
      // Checking from half way through the interval lets steady traffic never wait, and never get older pacts.
      if (left < interval / 2 && caller.waitUntil && !isUnderWay()) start(caller)
      return state
    },
    held: (): Held<Value> => state,
    invalidate(): void {
      freshUntil = 0
      firstValid = started + 1
    },
  }
}

function endsWithin(work: Promise<void>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), milliseconds)
    void work.then(() => {
      clearTimeout(timer)
      resolve(true)
    })
  })
}
