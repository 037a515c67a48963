// pacthost/node: a mock inside the caller's own process, for tests.
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { UsageError } from '../../base/usage-error.ts'
import { type Client, createClient } from '../../client/index.ts'
import { appOver } from '../../http/app.ts'
import { createServices } from '../../http/services.ts'
import type { AppOptions } from '../../http/types.ts'
import { QUEUES_ON_NODE } from '../../queues/on-node.ts'
import { SETTING_NAMES, SETTINGS } from '../../settings/table.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { openStores } from '../../storage/open.ts'
import type { Stores } from '../../storage/stores.ts'
import { listen } from './server.ts'

/** The settings of `pacthost serve`, in camel case. `PACTHOST_*` variables are not read. */
export interface ServerOptions extends Omit<AppOptions, 'store' | 'data' | 'ledger'> {
  /** The folder of contracts; `./pacts` unless this or `store` is given. */
  readonly dir?: string | URL | undefined
  /** In place of `dir`: a location such as `s3://bucket/prefix`, or a store of your own. */
  readonly store?: string | BlobStore | undefined
  /** Holds runs and journals. It may be a location only if the contracts are at one. */
  readonly data?: string | BlobStore | undefined
  /** Holds versions, results and deployments: `.pacthost-ledger` in `dir` by default, made by its first write. */
  readonly ledger?: string | BlobStore | undefined
  /** A free one by default. */
  readonly port?: number | undefined
  readonly host?: string | undefined
}

export interface RunningServer {
  /** With the base path, and without a trailing slash. */
  readonly url: string
  /** Has the server's admin token and access key. */
  readonly client: Client
  /** Cuts off open requests and finishes background work. It may be called more than once. */
  close(): Promise<void>
}

const OPTION_NAMES: readonly string[] = ['dir', 'log', ...SETTING_NAMES]

/** A misspelt `dir` would otherwise serve another folder. */
function checkNames(options: ServerOptions): void {
  if (typeof options !== 'object' || options === null || options instanceof URL) {
    throw new UsageError("startServer takes an object of options, such as { dir: 'pacts' }")
  }
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name))
  if (unknown) throw new UsageError(`startServer has no option "${unknown}"; it has ${OPTION_NAMES.join(', ')}`)
}

function folderAt(dir: string | URL): string {
  const path = typeof dir === 'string' && !dir.startsWith('file:') ? resolve(dir) : fileURLToPath(dir)
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`dir ${path} is not a folder`)
  return path
}

async function storesOf({ dir, store, data, ledger }: ServerOptions): Promise<Stores> {
  if (dir !== undefined && store !== undefined) throw new UsageError('Give dir or store, not both')
  const pacts = store ?? folderAt(dir ?? SETTINGS.store.default)
  if (typeof pacts !== 'string' && typeof data === 'string') {
    throw new UsageError('When store is an object, data must be one too')
  }
  return openStores({ store: pacts, data, ledger })
}

/** Serves contracts on a free port of this machine. Rejects when a setting is invalid or the store cannot be read. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  checkNames(options)
  const { dir: _, port = 0, loglevel = 'warn', ...given } = options
  const settingsAndStores = { ...given, port, loglevel, ...(await storesOf(options)) }
  const services = createServices(settingsAndStores, QUEUES_ON_NODE)
  const { failure } = await services.liveCatalog.current()
  if (failure) throw failure

  const { settings, log } = services
  const listening = await listen(appOver(services), settings.host, settings.port, { keepGlobals: true })
  const url = listening.url + settings.basePath
  let closing: Promise<void> | undefined
  return {
    url,
    client: createClient({ url, adminToken: settings.adminToken, accessKey: settings.accessKey }),
    close: (): Promise<void> => (closing ??= listening.stop(0, log)),
  }
}
