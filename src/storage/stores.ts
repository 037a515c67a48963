// From `--store`, `--data` and `--ledger` to stores, with whichever drivers a runtime has.
import { type BlobStore, StorageError } from './blob-store.ts'
import { DATA_PREFIX, LEDGER_PREFIX } from './key.ts'
import { parseLocation, type Scheme } from './location.ts'
import { hiding, within } from './scope.ts'

interface FolderOptions {
  readonly mayBeMissing?: boolean
  readonly durable?: boolean
}

/** A bucket's driver gives the whole bucket. */
export type Drivers = { readonly [Name in Scheme]?: (bucket: string) => BlobStore } & {
  readonly folder?: {
    folderStore(path: string, options: FolderOptions): BlobStore
    folderPrefix(path: string): string
  }
}

/** Each is a location, or a store that is already open. */
export interface StoreSettings {
  readonly store: string | BlobStore
  readonly data?: string | BlobStore | undefined
  readonly ledger?: string | BlobStore | undefined
}

export interface Stores {
  readonly store: BlobStore
  /** Undefined when the product's own objects should be kept in memory. */
  readonly data: BlobStore | undefined
  /** Undefined for pacts in a store of the caller's own, which then holds the ledger too. */
  readonly ledger: BlobStore | undefined
}

interface Opened {
  readonly store: BlobStore
  /** Ends in a slash, and starts with the path of any store that holds this one. */
  readonly path?: string
  readonly defaultData?: string
  readonly defaultLedger?: string
}

/** Its name starts with a dot, so no listing of the pacts enters it. */
const LEDGER_FOLDER = '.pacthost-ledger'

/** Opens the stores so that nothing of the product's own is ever read or overwritten as a pact. Calls no storage. */
export function openWith(drivers: Drivers, settings: StoreSettings): Stores {
  const pacts = open(drivers, settings.store, {})
  const dataSetting = settings.data || pacts.defaultData
  const data = dataSetting ? open(drivers, dataSetting, { mayBeMissing: true }) : undefined
  if (pacts.path && pacts.path === data?.path) {
    throw new StorageError('The pact store and the data store are the same place: give each its own', 'denied')
  }
  const ledgerSetting = settings.ledger || pacts.defaultLedger
  const ledger = ledgerSetting ? open(drivers, ledgerSetting, { mayBeMissing: true, durable: true }) : undefined
  if (ledger) checkLedgerPlace(ledger, [pacts, data])
  let { store } = pacts
  // Another deployment may use the default places even when this one does not.
  for (const path of new Set([data?.path, pacts.defaultData, ledger?.path, pacts.defaultLedger])) {
    if (pacts.path && path?.startsWith(pacts.path) && path !== pacts.path) {
      store = hiding(store, path.slice(pacts.path.length))
    }
  }
  return { store, data: data?.store, ledger: ledger?.store }
}

function checkLedgerPlace({ path, defaultData }: Opened, others: readonly (Opened | undefined)[]): void {
  if (!path) return
  if (defaultData && path.startsWith(defaultData)) {
    throw new StorageError(
      `The ledger cannot lie in ${DATA_PREFIX}, which expires: give it a prefix beside it`,
      'denied',
    )
  }
  if (others.some((other) => other?.path?.startsWith(path))) {
    throw new StorageError("The ledger's place also holds the pacts or the data: give it one of its own", 'denied')
  }
}

function open(drivers: Drivers, setting: string | BlobStore, options: FolderOptions): Opened {
  if (typeof setting !== 'string') return { store: setting }
  const location = parseLocation(setting)
  if (!location) {
    const { folder } = drivers
    if (!folder) throw unsupported(drivers, 'A folder')
    const path = folder.folderPrefix(setting)
    return { store: folder.folderStore(setting, options), path, defaultLedger: `${path}${LEDGER_FOLDER}/` }
  }
  const { scheme, bucket, prefix } = location
  const driver = drivers[scheme]
  if (!driver) throw unsupported(drivers, `${scheme}://`)
  const root = `${scheme}://${bucket}/`
  const path = root + prefix
  const store = within(driver(bucket), prefix, path.slice(0, -1))
  return { store, path, defaultData: root + DATA_PREFIX, defaultLedger: root + LEDGER_PREFIX }
}

function unsupported(drivers: Drivers, kind: string): StorageError {
  const kinds = Object.keys(drivers).map((name) => (name === 'folder' ? 'a folder' : `${name}://`))
  const advice =
    kind === 'r2://'
      ? "it names a binding, which only a Worker has. Use R2's S3 endpoint: s3://BUCKET/PREFIX with AWS_ENDPOINT_URL_S3=https://ACCOUNT_ID.r2.cloudflarestorage.com"
      : `use ${kinds.join(' or ')}`
  return new StorageError(`${kind} cannot be used here: ${advice}`, 'denied')
}
