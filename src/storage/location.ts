import { type BlobStore, StorageError } from './blob-store.ts'
import { DATA_PREFIX } from './key.ts'
import { hiding, within } from './scope.ts'

export type Scheme = 's3' | 'azblob' | 'r2'

/** A place in a bucket. The prefix is empty or ends in a slash. */
export interface BucketLocation {
  readonly scheme: Scheme
  readonly bucket: string
  readonly prefix: string
}

/** The settings that say where things are kept. */
export interface StoreSettings {
  readonly store: string
  readonly data?: string | undefined
}

/** Reads `scheme://bucket/prefix`, taking the prefix literally. Undefined for the path of a folder. */
export function parseLocation(location: string): BucketLocation | undefined {
  const [, written, bucket = '', path = ''] = /^([a-z][a-z\d+.-]+):\/\/([^/]*)(.*)$/is.exec(location) ?? []
  if (written === undefined) return undefined
  // A mistaken location may be a signed URL, so no message repeats it.
  const scheme = written.toLowerCase()
  if (scheme !== 's3' && scheme !== 'azblob' && scheme !== 'r2') {
    throw badLocation(`${scheme}:// is not a kind of store: use a folder, s3://, azblob:// or r2://`)
  }
  if (!/^[\w$][\w$.-]*$/.test(bucket) || path.includes('?')) {
    throw badLocation(`A store is written ${scheme}://NAME or ${scheme}://NAME/PREFIX, with no credentials or query`)
  }
  const segments = path.split('/').filter(Boolean)
  if (segments.some((segment) => /^\.\.?$|\\/.test(segment))) {
    throw badLocation("A store's prefix cannot hold a backslash, or . or .. as a segment")
  }
  return { scheme, bucket, prefix: segments.map((segment) => `${segment}/`).join('') }
}

/** Narrows a driver's whole bucket to the location. */
export function storeAt({ scheme, bucket, prefix }: BucketLocation, whole: BlobStore): BlobStore {
  return within(whole, prefix, `${scheme}://${bucket}/${prefix}`.slice(0, -1))
}

/** Where the product's own objects go when `--data` is not set. */
export function defaultData(store: BucketLocation): BucketLocation {
  return { ...store, prefix: DATA_PREFIX }
}

/** Keeps the data store out of the pact store, given the paths of both, each empty or ending in a slash. */
export function apartFrom(store: BlobStore, storePath: string, dataPath: string): BlobStore {
  if (storePath === dataPath) throw badLocation('--store and --data name the same place: give --data one of its own')
  return dataPath.startsWith(storePath) ? hiding(store, dataPath.slice(storePath.length)) : store
}

/** The pacts of a bucket, without the data that this deployment, or one with default settings, keeps among them. */
export function pactsAt(location: BucketLocation, whole: BlobStore, data?: BucketLocation): BlobStore {
  const store = storeAt(location, whole)
  const pacts = location.prefix === '' ? hiding(store, DATA_PREFIX) : store
  const shared = data?.scheme === location.scheme && data.bucket === location.bucket
  return shared ? apartFrom(pacts, location.prefix, data.prefix) : pacts
}

function badLocation(message: string): StorageError {
  return new StorageError(message, 'denied')
}
