// What every cloud adapter does before it can translate: settings, stores, app.

import { createLog, messageOf, writeJsonLine } from '../base/log.ts'
import { logErrorsOnOpening } from '../catalog/loading/live-catalog.ts'
import { appOver } from '../http/app.ts'
import { problem } from '../http/problem.ts'
import { createServices } from '../http/services.ts'
import type { App, AppOptions } from '../http/types.ts'
import type { QueueDrivers } from '../queues/driver.ts'
import { settingsFromEnv } from '../settings/resolve.ts'
import { logStrayVariables } from '../settings/stray-variables.ts'
import type { GivenSettings } from '../settings/table.ts'
import { noLedger } from '../storage/ledger-place.ts'
import { parseLocation } from '../storage/location.ts'
import { type Drivers, openWith, type StoreSettings } from '../storage/stores.ts'

/** Any setting, in place of its `PACTHOST_*` variable. `store`, `data` and `ledger` take a location or a `BlobStore`. */
export interface HandlerOptions extends Omit<AppOptions, keyof StoreSettings>, Partial<StoreSettings> {}

export type Environment = Readonly<Record<string, unknown>>

export interface Platform {
  readonly drivers: Drivers
  readonly queues: QueueDrivers
  readonly defaults?: GivenSettings
}

/** A function's own folder ends with its instance, so it is no place for the ledger. */
function ledgerOf({ store, ledger }: HandlerOptions): StoreSettings['ledger'] {
  if (ledger || typeof store !== 'string' || parseLocation(store)) return ledger
  return noLedger("The pacts are in the function's own folder")
}

/** The app that the options and the environment describe. If they are wrong, one that tells every caller why. */
export function deployedApp({ drivers, queues, defaults }: Platform, env: Environment, options: HandlerOptions): App {
  const write = options.log ?? writeJsonLine
  try {
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
    const settings: HandlerOptions = { ...defaults, ...settingsFromEnv(env), ...given }
    if (!settings.store) throw new Error('PACTHOST_STORE is not set: it says where the pacts are')
    const stores = openWith(drivers, { store: settings.store, data: settings.data, ledger: ledgerOf(settings) })
    if (!stores.data) {
      const log = createLog(settings.loglevel ?? 'info', write)
      log.warn?.('PACTHOST_DATA is not set, so each instance keeps its own runs and journals, in memory')
    }
    const services = createServices({ ...settings, ...stores }, queues)
    logStrayVariables(env, services.settings, services.log)
    logErrorsOnOpening(services.liveCatalog, services.log)
    return appOver(services)
  } catch (error) {
    const [title, detail] = ['The mock is not set up correctly', messageOf(error)]
    write({ level: 'error', message: `${title}: ${detail}` })
    return { fetch: () => problem(503, title, detail) }
  }
}
