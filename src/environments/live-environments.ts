// The catalog of each environment that has been asked for, kept as fresh as the main pacts are.
import { Refusal, unknownName } from '../api/refusal.ts'
import { type Eventually, whenReady } from '../base/eventually.ts'
import type { Log } from '../base/log.ts'
import { memo } from '../base/memo.ts'
import { quoted } from '../base/words.ts'
import { servedIn } from '../broker/served-pacts.ts'
import { Catalog } from '../catalog/catalog.ts'
import type { CatalogState, LiveCatalog, Waiting } from '../catalog/loading/live-catalog.ts'
import { createRefresher, type Refresher } from '../catalog/loading/refresher.ts'
import type { Check } from '../catalog/loading/source.ts'
import { Names } from '../catalog/names.ts'
import { listEnvironments } from '../ledger/environments.ts'
import { livePacts } from '../ledger/overview.ts'
import type { Settings } from '../settings/table.ts'
import { type BlobStore, StorageError } from '../storage/blob-store.ts'
import { branchOf } from '../storage/branch.ts'
import { catalogOfLive, signatureOf } from './catalog.ts'
import { remembering } from './remembering.ts'

export interface LiveEnvironments {
  /** The environment's pacts, with a branch's over them. Refuses an unknown environment with 400. */
  part(environment: string, branch: string | undefined, waiting: Waiting): Eventually<CatalogState>
  /** Makes the next callers wait for a new check of the ledger. */
  invalidate(): void
}

export interface EnvironmentContext {
  readonly ledgerStore: BlobStore
  readonly liveCatalog: LiveCatalog
  readonly settings: Settings
  readonly log: Log
}

/** Null once the environment has been removed. */
type Loaded = { readonly catalog: Catalog | null }

export function createLiveEnvironments(context: EnvironmentContext): LiveEnvironments {
  const { ledgerStore, liveCatalog, settings } = context
  const refreshers = new Map<string, Refresher<Loaded>>()
  let names = new Names([])

  /** Asks the ledger before it refuses, since the environment may be new. */
  async function lookUp(given: string): Promise<string> {
    names = new Names((await listEnvironments(ledgerStore)).map(({ name }) => name))
    const name = names.find(given)
    if (name === undefined) throw unknownName('environment', given, names.all)
    return name
  }

  function stateOf(name: string, waiting: Waiting): Eventually<CatalogState> {
    const refresher = refreshers.get(name) ?? refresherOf(name, context)
    refreshers.set(name, refresher)
    const reads = { left: settings.readsPerRequest ?? Number.POSITIVE_INFINITY, spentOnSnapshots: 0 }
    return whenReady(refresher.current({ ...waiting, reads }), ({ value, failure, isOverdue, confirmedAt }) => {
      const catalog = value?.catalog
      if (catalog !== null) return { catalog, failure, staleSince: failure || isOverdue ? confirmedAt : undefined }
      refreshers.delete(name)
      names = new Names(names.all.filter((one) => one !== name))
      throw unknownName('environment', name, names.all)
    })
  }

  return {
    part(environment, branch, waiting): Eventually<CatalogState> {
      const state = whenReady(names.find(environment) ?? lookUp(environment), (name) => stateOf(name, waiting))
      if (!branch) return state
      return whenReady(state, (base) => whenReady(liveCatalog.part(branch, waiting), (top) => layered(base, top)))
    },
    invalidate(): void {
      for (const refresher of refreshers.values()) refresher.invalidate()
    },
  }
}

function refresherOf(name: string, { ledgerStore, liveCatalog, settings, log }: EnvironmentContext): Refresher<Loaded> {
  const readLedger = remembering(ledgerStore)
  let latest: { readonly signature: string; readonly catalog: Catalog } | undefined

  async function load(check: Check): Promise<Loaded> {
    // A live version's pact may have been published before there was a ledger, and so be only among the files.
    const main = await liveCatalog.part(undefined, { isPatient: true })
    if (!main.catalog) throw main.failure ?? new StorageError('The store has not answered')
    const served = servedIn(main.catalog, settings)
    const live = await readLedger(check, (ledger) => livePacts(ledger, served, name)).catch(unlessRemoved)
    if (!live) return { catalog: null }
    const signature = signatureOf(live)
    if (signature !== latest?.signature) latest = { signature, catalog: await catalogOfLive(name, live) }
    return latest
  }
  const subject = `The pacts of the environment ${quoted(name)}`
  return createRefresher({ subject, load, refreshSeconds: settings.refreshSeconds, log })
}

function unlessRemoved(error: unknown): undefined {
  if (!(error instanceof Refusal) || error.status !== 404) throw error
}

const withBranch = memo((over: Catalog) =>
  memo(({ own }: Catalog) => {
    const files = own.filter(({ key }) => branchOf(key))
    return new Catalog(new Map(files.map((file) => [file.key, file])), { over })
  }),
)

function layered(environment: CatalogState, branch: CatalogState): CatalogState {
  const stale = [environment, branch].flatMap((state) => state.staleSince ?? [])
  return {
    catalog: environment.catalog && branch.catalog && withBranch(environment.catalog)(branch.catalog),
    failure: environment.failure ?? branch.failure,
    staleSince: stale.length ? Math.min(...stale) : undefined,
  }
}
