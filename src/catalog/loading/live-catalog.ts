// Keeps the catalog fresh without timers: the first request after the interval checks the store.
import { sleep } from '../../base/async.ts'
import { type Log, messageOf } from '../../base/log.ts'
import { Catalog } from '../catalog.ts'
import { describeProblem, isError, quickErrors } from '../problems.ts'
import type { ServedFile } from '../served-file.ts'
import { type Files, type Loader, StillLoading } from './loader.ts'

/** What the latest check of the store came to. */
export interface CatalogState {
  /** The last good catalog; undefined until there has been one, and while its successor is still loading. */
  readonly catalog: Catalog | undefined
  /** Why the latest check failed, if it did. */
  readonly failure: Error | undefined
}

export interface LiveCatalog {
  /** Gives a state that is at most the interval old, at once when it has one. Never rejects. */
  current(): CatalogState | Promise<CatalogState>
  /** Makes the next call of `current` check the store. */
  invalidate(): void
  /** Calls `listener` with each new catalog. */
  watch(listener: (catalog: Catalog) => void): void
}

interface Check {
  readonly number: number
  readonly startedAt: number
  /** When it last showed signs of life. */
  heartbeat: number
}

const POLL_MILLISECONDS = 2
const ABANDONED_MILLISECONDS = 2_000
/** After a failure, how long a check has to show that the store is back before others stop waiting for it. */
const RECOVERY_MILLISECONDS = 1_000

export function createLiveCatalog(load: Loader, refreshSeconds: number, log: Log): LiveCatalog {
  let state: CatalogState = { catalog: undefined, failure: undefined }
  let good: { readonly files: Files; readonly catalog: Catalog } | undefined
  let freshUntil = 0
  let running: Check | undefined
  let started = 0
  let finished = 0
  /** Checks up to this number began before the last `invalidate`. */
  let outdated = 0
  const listeners: ((catalog: Catalog) => void)[] = []

  const outage = (): boolean => state.failure !== undefined && !(state.failure instanceof StillLoading)

  async function check(): Promise<void> {
    const startedAt = Date.now()
    const mine: Check = { number: ++started, startedAt, heartbeat: startedAt }
    running = mine
    const outcome = await load(good?.files, () => {
      mine.heartbeat = Date.now()
    }).catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))))
    if (running === mine) running = undefined
    if (mine.number < finished) return
    finished = mine.number
    if (outcome instanceof Error) fail(outcome)
    else succeed(outcome)
    // A failure counts from its end, or a store that times out would hold every request.
    const validFrom = outcome instanceof Error ? Date.now() : startedAt
    const keep = state.catalog && mine.number > outdated
    freshUntil = keep ? validFrom + refreshSeconds * 1000 : 0
  }

  function succeed(loaded: Files): void {
    if (outage()) log.info?.('The store answers again')
    if (loaded === good?.files) {
      state = { catalog: good.catalog, failure: undefined }
      return
    }
    const catalog = new Catalog(loaded)
    for (const file of catalog.files) {
      if (good?.files.get(file.key) === file) continue
      for (const problem of quickErrors(file)) log.error?.(describeProblem(file.key, problem), { file: file.key })
    }
    good = { files: loaded, catalog }
    state = { catalog, failure: undefined }
    for (const listener of listeners) listener(catalog)
  }

  function fail(failure: Error): void {
    // While loading, the old catalog is known to be wrong, and trying again will soon give the right one.
    const catalog = failure instanceof StillLoading ? undefined : good?.catalog
    const effect = catalog ? 'the last good pacts are still served' : 'nothing is served yet'
    if (failure instanceof StillLoading) log.info?.(`${failure.message}; ${effect}`)
    else log.error?.(`The pacts could not be loaded, so ${effect}: ${messageOf(failure)}`)
    state = { catalog, failure }
  }

  // Requests wait for one another's check by polling. On Workers a shared promise never settles once the request
  // that owns it is cancelled, whereas a check that has gone quiet can be taken over.
  async function refreshed(): Promise<CatalogState> {
    const arrival = Date.now()
    const [startedBefore, finishedBefore] = [started, finished]
    for (let pause = POLL_MILLISECONDS; ; pause = Math.min(pause * 1.5, 50)) {
      const failedMeanwhile = finished > finishedBefore && outage()
      if (finished > startedBefore || arrival < freshUntil || failedMeanwhile) return state
      if (!running || Date.now() - running.heartbeat > ABANDONED_MILLISECONDS) await check()
      else if (state.catalog && outage() && Date.now() - running.startedAt > RECOVERY_MILLISECONDS) return state
      else await sleep(pause)
    }
  }

  return {
    current: (): CatalogState | Promise<CatalogState> => (Date.now() < freshUntil ? state : refreshed()),
    invalidate(): void {
      freshUntil = 0
      outdated = started
    },
    watch: (listener): void => void listeners.push(listener),
  }
}

/** Logs the errors that show only when a file is read whole, at the moment that a request has it read. */
export function logErrorsOnOpening(liveCatalog: LiveCatalog, log: Log): void {
  const report = ({ key, outline, contract }: ServedFile): void => {
    const logged = new Set(outline.problems.filter(isError).map(({ place }) => place))
    for (const problem of contract.problems) {
      if (isError(problem) && !logged.has(problem.place)) log.error?.(describeProblem(key, problem), { file: key })
    }
  }
  liveCatalog.watch(({ files }) => {
    for (const { served } of files) if (served) served.onOpen = report
  })
}
