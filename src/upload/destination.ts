// Where `push` and `pull` put files: a store, or a deployed mock through its admin routes.

import { utf8Text } from '../base/bytes.ts'
import { type Received, type Send, sendPatiently, shownUrl } from '../base/http-client.ts'
import { UsageError } from '../base/usage-error.ts'
import { Catalog } from '../catalog/catalog.ts'
import { loadStore } from '../catalog/loading/load.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { isArray, isObject, type JsonObject } from '../syntax/json/value.ts'
import { bodyFault, type Change, storeFile } from './store-file.ts'

/** One that is broken has no parties. */
export interface ListedFile {
  readonly key: string
  readonly consumer: string | undefined
  readonly provider: string | undefined
  readonly isBroken: boolean
}

export interface Destination {
  /** Safe to print. */
  readonly name: string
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
    files: async (): Promise<ListedFile[]> =>
      new Catalog(await loadStore(store, extension)).files
        .filter(({ served, error }) => served || error?.severity === 'error')
        .map(({ key, served }) => ({
          key,
          consumer: served?.outline.consumer,
          provider: served?.outline.provider,
          isBroken: !served,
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

export function mockDestination(given: URL, token: string | undefined, send: Send): Destination {
  // Ignoring one would write to the main pacts, and prune them.
  const selector = /\/__(?:branch|provider|consumer|state|run)(?=\/)/.exec(given.pathname)?.[0]
  if (selector) throw new UsageError(`--to must be the mock's own URL, without ${selector}/; a branch has its own flag`)
  const base = given.origin + given.pathname.replace(/\/__(?:admin|broker|key)(?:\/.*)?$|\/+$/, '')
  const headers = { 'Content-Type': 'application/octet-stream', ...(token && { Authorization: `Bearer ${token}` }) }

  const urlOf = (route: string): URL => new URL(`${base}/__admin/${route}`)
  const request = (method: string, route: string, body?: Uint8Array): Promise<Received> =>
    sendPatiently(send, urlOf(route), { method, headers, body, timeoutMilliseconds: 120_000 })

  async function call(method: string, route: string, body?: Uint8Array): Promise<JsonObject> {
    const received = await request(method, route, body)
    const json = received.status === 204 ? {} : tryParseJson(utf8Text(received.body))
    if (received.status < 300 && isObject(json)) return json
    throw failure(method, route, received)
  }

  function failure(method: string, route: string, received: Received): Error {
    const json = tryParseJson(utf8Text(received.body))
    const detail = isObject(json) && typeof json.detail === 'string' ? json.detail : 'Is that the URL of a pacthost?'
    const hint = received.status === 401 ? ' Give it by --admin-token or PACTHOST_ADMIN_TOKEN.' : ''
    return new Error(`${method} ${shownUrl(urlOf(route))} answered ${received.status}. ${detail}${hint}`)
  }
  const routeOf = (key: string): string => `pacts/${key.split('/').map(encodeURIComponent).join('/')}`

  return {
    name: shownUrl(new URL(base)),
    async files(): Promise<ListedFile[]> {
      await call('POST', 'reload')
      const { pacts } = await call('GET', 'pacts')
      return (pacts as readonly JsonObject[])
        .filter(({ status, errors }) => status !== 'broken' || (isArray(errors) && errors.length > 0))
        .map(({ key, consumer, provider, status }) => ({
          key: String(key),
          consumer: consumer?.toString(),
          provider: provider?.toString(),
          isBroken: status === 'broken',
        }))
    },
    async get(key): ReturnType<Destination['get']> {
      const received = await request('GET', routeOf(key))
      if (received.status === 404) return undefined
      if (received.status !== 200) throw failure('GET', routeOf(key), received)
      return { bytes: received.body }
    },
    put: async (key, bytes, isBody): Promise<Change> =>
      (await call('PUT', routeOf(key) + (isBody ? '?as=body' : ''), bytes)).change as Change,
    delete: async (key): Promise<void> => void (await call('DELETE', routeOf(key))),
    // The instance that reloads also saves the snapshot, which spares the next cold start.
    finish: async (): Promise<void> => void (await call('POST', 'reload')),
  }
}
