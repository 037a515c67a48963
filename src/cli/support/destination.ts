// Where `push` and `pull` put files: a store, or a deployed mock through its admin routes.

import { mkdirSync } from 'node:fs'
import { Catalog } from '../../catalog/catalog.ts'
import { loadStore } from '../../catalog/load.ts'
import { bodyFault, type Change, storeFile } from '../../catalog/upload.ts'
import { utf8Text } from '../../contract/bytes.ts'
import { isArray, isObject, type JsonObject } from '../../contract/json.ts'
import { tryParseJson } from '../../contract/parse-json.ts'
import { kindOf } from '../../formats/file-kind.ts'
import { ANY_CONSUMER } from '../../formats/provider-name.ts'
import type { Settings } from '../../settings/table.ts'
import { parseLocation } from '../../storage/location.ts'
import { openStores } from '../../storage/open.ts'
import { httpUrl, sendPatiently, shownUrl } from './http-client.ts'

export interface Destination {
  /** Safe to print. */
  readonly name: string
  /** The keys of its pacts, broken ones too, and `withStubs` of its Spring Cloud Contract and WireMock files. */
  keys(withStubs?: boolean): Promise<string[]>
  /** A body is a file that contracts refer to. It never replaces a contract. */
  put(key: string, bytes: Uint8Array, isBody?: boolean): Promise<Change>
  delete(key: string): Promise<void>
  finish(): Promise<void>
}

export const openDestination = (to: string, settings: Settings): Promise<Destination> | Destination =>
  /^https?:/i.test(to) ? mockDestination(httpUrl(to, '--to'), settings.adminToken) : storeDestination(to, settings)

async function storeDestination(location: string, { data, extension }: Settings): Promise<Destination> {
  if (!parseLocation(location)) mkdirSync(location, { recursive: true })
  const { store } = await openStores({ store: location, data })
  return {
    name: location,
    keys: async (withStubs): Promise<string[]> =>
      new Catalog(await loadStore(store, extension)).files
        .filter(({ served, error }) => served || error?.severity === 'error')
        .filter(({ key, served }) => withStubs || !(served?.outline.isStubs ?? kindOf(key) !== 'json'))
        .map(({ key }) => key),
    async put(key, bytes, isBody): Promise<Change> {
      const fault = isBody && (await bodyFault(store, key, bytes, extension))
      if (fault) throw new Error(`the key ${JSON.stringify(key)} ${fault}`)
      return storeFile(store, key, bytes)
    },
    delete: (key): Promise<void> => store.delete(key),
    finish: (): Promise<void> => Promise.resolve(),
  }
}

function mockDestination(given: URL, token: string | undefined): Destination {
  const base = given.origin + given.pathname.replace(/\/__(?:admin|key)(?:\/.*)?$|\/+$/, '')
  const headers = { 'Content-Type': 'application/octet-stream', ...(token && { Authorization: `Bearer ${token}` }) }

  async function call(method: string, route: string, body?: Uint8Array): Promise<JsonObject> {
    const url = new URL(`${base}/__admin/${route}`)
    const received = await sendPatiently(url, { method, headers, body, timeoutMilliseconds: 120_000 })
    const json = received.status === 204 ? {} : tryParseJson(utf8Text(received.body))
    if (received.status < 300 && isObject(json)) return json
    const detail = isObject(json) && typeof json.detail === 'string' ? json.detail : 'Is that the URL of a pacthost?'
    const hint = received.status === 401 ? ' Give it by --admin-token or PACTHOST_ADMIN_TOKEN.' : ''
    throw new Error(`${method} ${shownUrl(url)} answered ${received.status}. ${detail}${hint}`)
  }
  const routeOf = (key: string): string => `pacts/${key.split('/').map(encodeURIComponent).join('/')}`

  return {
    name: shownUrl(new URL(base)),
    async keys(withStubs): Promise<string[]> {
      await call('POST', 'reload')
      const { pacts } = await call('GET', 'pacts')
      return (pacts as readonly JsonObject[])
        .filter(({ status, errors }) => status !== 'broken' || (isArray(errors) && errors.length > 0))
        .filter(({ key, consumer }) => withStubs || (consumer !== ANY_CONSUMER && kindOf(String(key)) === 'json'))
        .map(({ key }) => String(key))
    },
    put: async (key, bytes, isBody): Promise<Change> =>
      (await call('PUT', routeOf(key) + (isBody ? '?as=body' : ''), bytes)).change as Change,
    delete: async (key): Promise<void> => void (await call('DELETE', routeOf(key))),
    // The instance that reloads also saves the snapshot, which spares the next cold start.
    finish: async (): Promise<void> => void (await call('POST', 'reload')),
  }
}
