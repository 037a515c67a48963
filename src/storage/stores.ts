// From `--store` and `--data` to stores, with whichever drivers a runtime has.
import { type BlobStore, StorageError } from './blob-store.ts'
import { DATA_PREFIX } from './key.ts'
import { parseLocation, type Scheme } from './location.ts'
import { hiding, within } from './scope.ts'

/** A bucket's driver gives the whole bucket. */
export type Drivers = { readonly [Name in Scheme]?: (bucket: string) => BlobStore } & {
  readonly folder?: {
    folderStore(path: string, options: { mayBeMissing: boolean }): BlobStore
    folderPrefix(path: string): string
  }
}

/** Each is a location, or a store that is already open. */
export interface StoreSettings {
  readonly store: string | BlobStore
  readonly data?: string | BlobStore | undefined
}

export interface Stores {
  readonly store: BlobStore
  /** Undefined when the product's own objects should be kept in memory. */
  readonly data: BlobStore | undefined
}

interface Opened {
  readonly store: BlobStore
  /** Ends in a slash, and starts with the path of any store that holds this one. */
  readonly path?: string
  readonly defaultData?: string
}

/** Opens both stores so that nothing in the data store is ever read or overwritten as a pact. Calls no storage. */
export function openWith(drivers: Drivers, settings: StoreSettings): Stores {
  const pacts = open(drivers, settings.store, false)
  const dataSetting = settings.data || pacts.defaultData
  const data = dataSetting ? open(drivers, dataSetting, true) : undefined
  if (pacts.path && pacts.path === data?.path) {
    throw new StorageError('The pact store and the data store are the same place: give each its own', 'denied')
  }
  let { store } = pacts
  // Another deployment may keep its data in the default place even when this one does not.
  for (const path of new Set([data?.path, pacts.defaultData])) {
    if (pacts.path && path?.startsWith(pacts.path) && path !== pacts.path) {
      store = hiding(store, path.slice(pacts.path.length))
    }
  }
  return { store, data: data?.store }
}

function open(drivers: Drivers, setting: string | BlobStore, mayBeMissing: boolean): Opened {
  if (typeof setting !== 'string') return { store: setting }
  const location = parseLocation(setting)
  if (!location) {
    const { folder } = drivers
    if (!folder) throw unsupported(drivers, 'A folder')
    return { store: folder.folderStore(setting, { mayBeMissing }), path: folder.folderPrefix(setting) }
  }
  const { scheme, bucket, prefix } = location
  const driver = drivers[scheme]
  if (!driver) throw unsupported(drivers, `${scheme}://`)
  const root = `${scheme}://${bucket}/`
  const path = root + prefix
  return { store: within(driver(bucket), prefix, path.slice(0, -1)), path, defaultData: root + DATA_PREFIX }
}

function unsupported(drivers: Drivers, kind: string): StorageError {
  const kinds = Object.keys(drivers).map((name) => (name === 'folder' ? 'a folder' : `${name}://`))
  const advice =
    kind === 'r2://'
      ? "it names a binding, which only a Worker has. Use R2's S3 endpoint: s3://BUCKET/PREFIX with AWS_ENDPOINT_URL_S3=https://ACCOUNT_ID.r2.cloudflarestorage.com"
      : `use ${kinds.join(' or ')}`
  return new StorageError(`${kind} cannot be used here: ${advice}`, 'denied')
}
