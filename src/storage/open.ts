import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { type BlobStore, StorageError } from './blob-store.ts'
import { folderStore } from './folder.ts'
import {
  apartFrom,
  type BucketLocation,
  defaultData,
  pactsAt,
  parseLocation,
  type StoreSettings,
  storeAt,
} from './location.ts'

/** Opens a folder, `s3://bucket/prefix` or `azblob://container/prefix` of pacts. An SDK loads only when needed. */
export async function openStore(location: string): Promise<BlobStore> {
  const place = parseLocation(location)
  return place ? pactsAt(place, await openBucket(place)) : folderStore(location)
}

/** Opens the pact store and the data store, which is undefined when it should be kept in memory. */
export async function openStores(settings: StoreSettings): Promise<{ store: BlobStore; data: BlobStore | undefined }> {
  const place = parseLocation(settings.store)
  const dataPlace = settings.data ? parseLocation(settings.data) : place && defaultData(place)
  const store = place ? pactsAt(place, await openBucket(place), dataPlace) : folderStore(settings.store)
  if (dataPlace) return { store, data: storeAt(dataPlace, await openBucket(dataPlace)) }
  if (!settings.data) return { store, data: undefined }
  const data = folderStore(settings.data, { mayBeMissing: true })
  return { store: place ? store : apartFrom(store, asPrefix(settings.store), asPrefix(settings.data)), data }
}

async function openBucket({ scheme, bucket }: BucketLocation): Promise<BlobStore> {
  throw new StorageError(
    `${scheme}://${bucket} names a binding, which exists only inside a Worker. From here use R2's S3 endpoint: s3://BUCKET/PREFIX with AWS_ENDPOINT_URL_S3=https://ACCOUNT_ID.r2.cloudflarestorage.com`,
    'denied',
  )
}

function asPrefix(folder: string): string {
  return join(realPath(resolve(folder)), sep).replaceAll(sep, '/')
}

function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path)
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
}
