import type { BlobStore } from './blob-store.ts'
import * as folder from './folder.ts'
import { parseLocation } from './location.ts'
import { type Drivers, openWith, type StoreSettings, type Stores } from './stores.ts'

/** Opens the pacts in a folder, `s3://bucket/prefix` or `azblob://container/prefix`. */
export async function openStore(location: string): Promise<BlobStore> {
  return (await openStores({ store: location })).store
}

/** Opens the pact store, the data store and the ledger's. An SDK is loaded only when a location needs it. */
export async function openStores(settings: StoreSettings): Promise<Stores> {
  const schemes = [settings.store, settings.data, settings.ledger].map((place) =>
    typeof place === 'string' ? parseLocation(place)?.scheme : undefined,
  )
  const drivers: Drivers = {
    folder,
    ...(schemes.includes('s3') && { s3: (await import('./s3.ts')).s3Store }),
    ...(schemes.includes('azblob') && { azblob: (await import('./azure-blob.ts')).azureBlobStore }),
  }
  return openWith(drivers, settings)
}
