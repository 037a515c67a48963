// Where `push` and `pull` put files: a store, or a deployed mock through its admin routes.

import { Catalog } from '../catalog/catalog.ts'
import { loadStore } from '../catalog/loading/load.ts'
import { holdsDocument } from '../catalog/without-documents.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { isArray, type JsonObject } from '../syntax/json/value.ts'
import { encodeKey, type MockAdmin } from './mock-admin.ts'
import { bodyFault, type Change, storeFile } from './store-file.ts'

/** One that is broken has no parties. */
export interface ListedFile {
  readonly key: string
  readonly consumer: string | undefined
  readonly provider: string | undefined
  readonly isBroken: boolean
  readonly isDocument: boolean
}

export interface Destination {
  /** Safe to print. */
  readonly name: string
  /** The file extension of its pacts. */
  readonly extension: string
  /** Its contracts, and the files that are read as contracts and have an error. */
  files(): Promise<ListedFile[]>
  get(key: string): Promise<{ readonly bytes: Uint8Array } | undefined>
  /** A body is a file that contracts refer to. It never replaces a contract. */
  put(key: string, bytes: Uint8Array, isBody?: boolean): Promise<Change>
  delete(key: string): Promise<void>
  finish(): Promise<void>
}

export function storeDestination(name: string, store: BlobStore, extension: string): Destination {
  return {
    name,
    extension,
    files: async (): Promise<ListedFile[]> =>
      new Catalog(await loadStore(store, extension)).files
        .filter(({ served, error }) => served || error?.severity === 'error')
        .map((state) => ({
          key: state.key,
          consumer: state.served?.outline.consumer,
          provider: state.served?.outline.provider,
          isBroken: !state.served,
          isDocument: holdsDocument(state),
        })),
    get: (key): ReturnType<Destination['get']> => store.get(key),
    async put(key, bytes, isBody): Promise<Change> {
      const fault = isBody && (await bodyFault(store, key, bytes, extension))
      if (fault) throw new Error(`the key ${JSON.stringify(key)} ${fault}`)
      return storeFile(store, key, bytes)
    },
    delete: (key): Promise<void> => store.delete(key),
    finish: (): Promise<void> => Promise.resolve(),
  }
}

export function mockDestination({ name, call, request }: MockAdmin, extension: string): Destination {
  const routeOf = (key: string): string => `pacts/${encodeKey(key)}`
  return {
    name,
    extension,
    async files(): Promise<ListedFile[]> {
      // The read token may not ask for this, and gets a list that is up to --refresh-seconds old.
      await request('POST', 'reload', [403])
      const { pacts } = await call('GET', 'pacts')
      return (pacts as readonly JsonObject[])
        .filter(({ status, errors }) => status !== 'broken' || (isArray(errors) && errors.length > 0))
        .map(({ key, consumer, provider, status, isDocument }) => ({
          key: String(key),
          consumer: consumer?.toString(),
          provider: provider?.toString(),
          isBroken: status === 'broken',
          isDocument: isDocument === true,
        }))
    },
    async get(key): ReturnType<Destination['get']> {
      const { status, body } = await request('GET', routeOf(key), [404])
      return status === 404 ? undefined : { bytes: body }
    },
    put: async (key, bytes, isBody): Promise<Change> =>
      (await call('PUT', routeOf(key) + (isBody ? '?as=body' : ''), bytes)).change as Change,
    delete: async (key): Promise<void> => void (await call('DELETE', routeOf(key))),
    // The instance that reloads also saves the snapshot, which spares the next cold start.
    finish: async (): Promise<void> => void (await call('POST', 'reload')),
  }
}
