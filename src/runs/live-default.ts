// What one instance knows of the default run. Like the catalog, it is checked by the first request after the interval.
import { sleep, type WaitUntil } from '../base/async.ts'
import { type Log, messageOf } from '../base/log.ts'
import { type DefaultRun, readDefault } from './default-run.ts'
import type { RunStore } from './run-store.ts'

export interface LiveDefault {
  /** Starts a check if one is due, so that it runs beside the catalog's. */
  check(waitUntil: WaitUntil | undefined): void
  /** Waits briefly for a check that is overdue, and otherwise gives what was last known. Never rejects. */
  current(): DefaultRun | undefined | Promise<DefaultRun | undefined>
  /** This instance has changed it. */
  set(run: DefaultRun | undefined): void
  /** It has expired or been deleted, so requests need not look for it again. */
  end(run: DefaultRun): void
}

const PATIENCE_MILLISECONDS = 1_000
/** Where work may go on after a response, a check starts this far into the interval, so that nobody waits for it. */
const EARLY = 0.8

/** With `refreshSeconds` undefined no other instance shares the store, and it is never read. */
export function createLiveDefault(store: RunStore, refreshSeconds: number | undefined, log: Log): LiveDefault {
  const interval = (refreshSeconds ?? 0) * 1000
  let known: DefaultRun | undefined
  let ended: DefaultRun | undefined
  /** Checks and changes are numbered, so that a slow answer cannot replace a later one. */
  let [started, finished] = [0, 0]
  let startedAt = Number.NEGATIVE_INFINITY
  /** What is known may be used until then, although a check is under way. */
  let freshUntil = 0
  /** When requests stop waiting for the check. The first one has the catalog's time, and then the usual. */
  let deadline: number | undefined
  let failing = false

  const value = (): DefaultRun | undefined => (known?.renewal === ended?.renewal ? undefined : known)

  async function read(): Promise<void> {
    const number = ++started
    const began = Date.now()
    startedAt = began
    if (deadline !== undefined) deadline = began + PATIENCE_MILLISECONDS
    try {
      const found = await readDefault(store)
      if (number > finished) known = found
      failing = false
    } catch (error) {
      if (!failing)
        log.warn?.(`The default run could not be read, so the last that was known applies: ${messageOf(error)}`)
      failing = true
    }
    finished = Math.max(finished, number)
    freshUntil = Math.max(freshUntil, began + interval)
  }

  // By polling, since on Workers a promise never settles once the request that made it is cancelled.
  async function checked(): Promise<DefaultRun | undefined> {
    const awaited = started
    deadline ??= Date.now() + PATIENCE_MILLISECONDS
    const until = deadline
    for (let pause = 1; finished < awaited && Date.now() < until; pause = Math.min(pause * 2, 20)) await sleep(pause)
    return value()
  }

  return {
    check(waitUntil): void {
      if (refreshSeconds === undefined || Date.now() < startedAt + interval * (waitUntil ? EARLY : 1)) return
      const reading = read()
      waitUntil?.(reading)
    },
    current(): DefaultRun | undefined | Promise<DefaultRun | undefined> {
      if (finished < started && Date.now() >= freshUntil) return checked()
      deadline ??= 0
      return value()
    },
    set(run): void {
      known = run
      finished = ++started
    },
    end(run): void {
      if (ended?.renewal === run.renewal) return
      ended = run
      log.warn?.(`The default run ${run.id} has expired or been deleted, so it steers no traffic`, { run: run.id })
    },
  }
}
