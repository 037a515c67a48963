// The catalog as the store has it now, put together from the parts that a caller needs.
import { type Eventually, whenReady } from '../../base/eventually.ts'
import type { Log } from '../../base/log.ts'
import { branchSegment } from '../../storage/branch.ts'
import { Catalog } from '../catalog.ts'
import type { FileState } from '../file-state.ts'
import { describeProblem, isError, quickErrors } from '../problems.ts'
import type { ServedFile } from '../served-file.ts'
import { withoutDocuments } from '../without-documents.ts'
import { createParts, NO_FILES, type PartsOptions } from './parts.ts'
import { type Caller, createRefresher, type Held, type Refresher } from './refresher.ts'
import type { Check, Files } from './source.ts'

/** What the latest checks of the store came to. */
export interface CatalogState {
  /** The last good catalog; undefined until there has been one, and while its successor is still loading. */
  readonly catalog: Catalog | undefined
  /** Why the latest check failed, if it did. */
  readonly failure: Error | undefined
  /** When the store last confirmed the catalog. Set only if it has failed since, or is slow to do so again. */
  readonly staleSince?: number | undefined
}

export type Waiting = Omit<Caller, 'reads'>

/** No method rejects. */
export interface LiveCatalog {
  /** Every branch, with every file open. Waits for a slow store. */
  current(): Promise<CatalogState>
  /** The main pacts and at most one branch, at once when it has them. Their files may not be open. */
  part(branch: string | undefined, waiting: Waiting): Eventually<CatalogState>
  /** Whether the main files have ever been loaded. */
  hasLoaded(): boolean
  /** Makes the next callers wait for a new check of the store. */
  invalidate(): void
  /** Calls `listener` with each new catalog, of whichever parts, once every file of it is open. */
  watch(listener: (catalog: Catalog) => void): void
  /** Calls `listener` with each file that is read whole for the first time. */
  onReadWhole(listener: (file: ServedFile) => void): void
}

export interface LiveCatalogOptions extends PartsOptions {
  readonly refreshSeconds: number
  readonly readsPerRequest: number | undefined
  readonly noOpenapi?: boolean
  /** Told of the credentials that a file names, before the file is served. */
  readonly onCredentialNames?: (names: readonly string[]) => void
}

/** The files of some branches, a `Files` for each. */
type Branches = ReadonlyMap<string, Files>

/** Branches that are kept fresh together, with the catalog that was last made of them. */
interface Layer {
  readonly refresher: Refresher<Branches>
  readonly only?: readonly string[]
  /** By the main catalog beneath, and weakly, or each idle branch would keep the main pacts of its day in memory. */
  readonly made: WeakMap<Catalog, { readonly branches: Branches; readonly catalog: Catalog }>
}

/** Callers may name any branch, so those that were named longest ago are forgotten. */
const MOST_BRANCHES = 1_000
const NO_BRANCHES: Held<Branches> = { value: new Map(), confirmedAt: Number.POSITIVE_INFINITY, failure: undefined }

/** A store may refuse to list by any other name, and none of its files would be read. */
const mayHaveFiles = (segment: string): boolean =>
  segment.length <= 255 && !/^\.|[\p{Cc}\p{Surrogate}\\]/u.test(segment)

export function createLiveCatalog(options: LiveCatalogOptions): LiveCatalog {
  const { refreshSeconds, readsPerRequest = Number.POSITIVE_INFINITY, log } = options
  const parts = createParts(options)
  const listeners: ((catalog: Catalog) => void)[] = []
  const logged = new WeakSet<FileState>()
  const inForce = (files: Files): Files => (options.noOpenapi ? withoutDocuments(files) : files)
  let onReadWhole: ServedFile['onReadWhole']

  function announced(catalog: Catalog): Catalog {
    for (const file of catalog.own) {
      if (file.served) file.served.onReadWhole = onReadWhole
      const names = file.served?.outline.credentialNames
      if (names) options.onCredentialNames?.(names)
      const errors = logged.has(file) ? [] : quickErrors(file)
      if (errors.length) logged.add(file)
      for (const problem of errors) log.error?.(describeProblem(file.key, problem), { file: file.key })
    }
    for (const listener of listeners) void catalog.open().then(() => listener(catalog))
    return catalog
  }

  let latest: { readonly files: Files; readonly catalog: Catalog } | undefined
  async function loadMain(check: Check): Promise<{ catalog: Catalog; hasBranches: boolean }> {
    const { files, hasBranches } = await parts.main(check)
    if (files !== latest?.files) latest = { files, catalog: announced(new Catalog(inForce(files), { only: [] })) }
    return { catalog: latest.catalog, hasBranches }
  }
  const main = createRefresher({ subject: 'The pacts', load: loadMain, refreshSeconds, log })
  const all: Layer = {
    refresher: createRefresher({ subject: 'The branches', load: parts.allBranches, refreshSeconds, log }),
    made: new WeakMap(),
  }
  const named = new Map<string, Layer>()

  function layerOf(segment: string): Layer {
    const layer = named.get(segment) ?? newLayer(segment)
    named.delete(segment)
    named.set(segment, layer)
    if (named.size > MOST_BRANCHES) {
      const [oldest = ''] = named.keys()
      named.delete(oldest)
      parts.forget(oldest)
    }
    return layer
  }

  function newLayer(segment: string): Layer {
    const alone = (files = NO_FILES): Branches => new Map([[segment, files]])
    const load = async (check: Check): Promise<Branches> =>
      alone(mayHaveFiles(segment) ? await parts.branch(segment, check) : undefined)
    const { value, confirmedAt } = all.refresher.held()
    const initial = value && { value: alone(value.get(segment)), confirmedAt, failure: undefined }
    const subject = 'The pacts of a branch'
    return {
      refresher: createRefresher({ subject, load, refreshSeconds, log, initial }),
      only: [segment],
      made: new WeakMap(),
    }
  }

  function catalogOf(layer: Layer, over: Catalog, branches: Branches): Catalog {
    const made = layer.made.get(over)
    if (made && areSame(made.branches, branches)) return made.catalog
    const files = new Map([...branches.values()].flatMap((some) => [...some]))
    const catalog = new Catalog(inForce(files), { over, only: layer.only })
    layer.made.set(over, { branches, catalog })
    return announced(catalog)
  }

  function stateOf(layer: Layer | undefined, waiting: Waiting): Eventually<CatalogState> {
    const { isPatient, waitUntil } = waiting
    const caller = { isPatient, waitUntil, reads: { left: readsPerRequest, spentOnSnapshots: 0 } }
    // The main listing tells whether there are any branches. Where there were, both checks run at once.
    const early = main.held().value?.hasBranches ? layer?.refresher.current(caller) : undefined
    return whenReady(main.current(caller), (base) => {
      const over = base.value?.catalog
      if (!layer || !over) return { catalog: over, failure: base.failure, staleSince: staleSince(base) }
      const branches = early ?? (base.value?.hasBranches ? layer.refresher.current(caller) : NO_BRANCHES)
      return whenReady(branches, (top) => ({
        catalog: top.value && catalogOf(layer, over, top.value),
        failure: top.failure ?? base.failure,
        staleSince: staleSince(base, top),
      }))
    })
  }

  return {
    async current(): Promise<CatalogState> {
      const state = await stateOf(all, { isPatient: true })
      await state.catalog?.open()
      return state
    },
    part(branch, waiting): Eventually<CatalogState> {
      const segment = branch && branchSegment(branch)
      return stateOf(segment ? layerOf(segment) : undefined, waiting)
    },
    hasLoaded: (): boolean => latest !== undefined,
    invalidate(): void {
      main.invalidate()
      for (const { refresher } of [all, ...named.values()]) refresher.invalidate()
    },
    watch: (listener): void => void listeners.push(listener),
    onReadWhole(listener): void {
      onReadWhole = listener
    },
  }
}

const areSame = (a: Branches, b: Branches): boolean =>
  a === b || (a.size === b.size && [...a].every(([name, files]) => b.get(name) === files))

function staleSince(...parts: Held<unknown>[]): number | undefined {
  const stale = parts.filter(({ failure, isOverdue }) => failure || isOverdue)
  return stale.length ? Math.min(...stale.map(({ confirmedAt }) => confirmedAt)) : undefined
}

/** Logs the errors that show only when a file is read whole, at the moment that a request has it read. */
export function logErrorsOnOpening(liveCatalog: LiveCatalog, log: Log): void {
  const report = ({ key, outline, contract }: ServedFile): void => {
    const logged = new Set(outline.problems.filter(isError).map(({ place }) => place))
    for (const problem of contract.problems) {
      if (isError(problem) && !logged.has(problem.place)) log.error?.(describeProblem(key, problem), { file: key })
    }
  }
  liveCatalog.onReadWhole(report)
}
