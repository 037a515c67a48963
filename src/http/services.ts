import { createLog, type Log, writeJsonLine } from '../base/log.ts'
import type { Catalog } from '../catalog/catalog.ts'
import { createLiveCatalog, type LiveCatalog } from '../catalog/loading/live-catalog.ts'
import { READER } from '../catalog/loading/reader.ts'
import type { LiveEnvironments } from '../environments/live-environments.ts'
import type { QueueDrivers } from '../queues/driver.ts'
import { createLiveDefault, type LiveDefault } from '../runs/live-default.ts'
import { createRunStore, type RunStore } from '../runs/run-store.ts'
import { createMask, type Mask } from '../secrets/mask.ts'
import { resolveSettings } from '../settings/resolve.ts'
import type { Settings } from '../settings/table.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { ledgerInside } from '../storage/ledger-place.ts'
import { createRecorder, type Recorder } from '../traffic/recorder.ts'
import { recentMemory } from '../traffic/store.ts'
import { catalogOf } from './catalog-access.ts'
import { environmentsOnFirstUse } from './environment-access.ts'
import type { AppOptions } from './types.ts'

/** What every route of one instance shares. */
export interface Services {
  readonly settings: Settings
  /** To read from. Routes write through `versioned`, which keeps what they replace. */
  readonly store: BlobStore
  readonly data: BlobStore | undefined
  /** Durable. Where the ledger has no place, or the mock no right to it, calls fail as `denied`. */
  readonly ledgerStore: BlobStore
  readonly runStore: RunStore
  readonly liveDefault: LiveDefault
  /** Undefined when recent traffic is switched off. */
  readonly recorder: Recorder | undefined
  readonly liveCatalog: LiveCatalog
  /** With every branch. Refuses with 503 while nothing can be served. */
  readonly currentCatalog: () => Promise<Catalog>
  readonly environments: LiveEnvironments
  /** With one branch or none, which spares loading the others, over the main pacts or an environment's. */
  readonly catalogFor: (branch: string | undefined, environment?: string) => Promise<Catalog>
  readonly queues: QueueDrivers
  readonly mask: Mask
  readonly log: Log
}

const FOLDER = /^(?:[a-z]:)?[/\\]/i

export function createServices(
  { store, data, ledger, log: write = writeJsonLine, ...given }: AppOptions,
  queues: QueueDrivers = {},
): Services {
  const settings = resolveSettings(given)
  const { extension, readsPerRequest, refreshSeconds, accessKey, adminToken, readToken } = settings
  const mask = createMask([accessKey, adminToken, readToken])
  const log = createLog(settings.loglevel, (entry) => write({ ...entry, message: mask.text(entry.message) }))
  // A folder is as quick to read as a snapshot, and its ETags mean nothing on another machine or in another package.
  const snapshots = FOLDER.test(store.location ?? '') ? undefined : data
  const liveCatalog = createLiveCatalog({
    store,
    snapshots,
    extension,
    reader: READER,
    readsPerRequest,
    noOpenapi: settings.noOpenapi,
    refreshSeconds,
    onCredentialNames: mask.declare,
    log,
  })
  const currentCatalog = async (): Promise<Catalog> => catalogOf(await liveCatalog.current())
  const ledgerStore = ledger ?? ledgerInside(store)
  const environments = environmentsOnFirstUse({ ledgerStore, liveCatalog, settings, log })
  const catalogFor = async (branch: string | undefined, environment?: string): Promise<Catalog> => {
    const waiting = { isPatient: true }
    const state =
      environment === undefined ? liveCatalog.part(branch, waiting) : environments.part(environment, branch, waiting)
    const catalog = catalogOf(await state)
    await catalog.open()
    return catalog
  }
  const runStore = createRunStore(data, settings)
  const liveDefault = createLiveDefault(runStore, data ? settings.refreshSeconds : undefined, log)
  const recorder = settings.noTraffic ? undefined : createRecorder({ ...runStore, data: data ?? recentMemory() }, log)
  return {
    settings,
    store,
    data,
    ledgerStore,
    runStore,
    liveDefault,
    recorder,
    liveCatalog,
    currentCatalog,
    environments,
    catalogFor,
    queues,
    mask,
    log,
  }
}
