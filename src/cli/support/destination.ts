// Where `push` and `pull` put files: a store, or a deployed mock through its admin routes.

import { mkdirSync } from 'node:fs'
import { contractsIn, listFiles } from '../../catalog/load.ts'
import { type Change, storeFile } from '../../catalog/upload.ts'
import { utf8Text } from '../../contract/bytes.ts'
import { isObject, type JsonObject } from '../../contract/json.ts'
import { tryParseJson } from '../../contract/parse-json.ts'
import type { Settings } from '../../settings/table.ts'
import { parseLocation } from '../../storage/location.ts'
import { openStores } from '../../storage/open.ts'
import { httpUrl, sendPatiently, shownUrl } from './http-client.ts'

export interface Destination {
  /** Safe to print. */
  readonly name: string
  /** The keys of the contract files that it holds. */
  keys(): Promise<string[]>
  put(key: string, bytes: Uint8Array): Promise<Change>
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
    keys: async (): Promise<string[]> => contractsIn(await listFiles(store), extension).map(({ key }) => key),
    put: (key, bytes): Promise<Change> => storeFile(store, key, bytes),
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
    async keys(): Promise<string[]> {
      await call('POST', 'reload')
      const { pacts } = await call('GET', 'pacts')
      return (pacts as readonly JsonObject[]).map(({ key }) => String(key))
    },
    put: async (key, bytes): Promise<Change> => (await call('PUT', routeOf(key), bytes)).change as Change,
    delete: async (key): Promise<void> => void (await call('DELETE', routeOf(key))),
    // The instance that reloads also saves the snapshot, which spares the next cold start.
    finish: async (): Promise<void> => void (await call('POST', 'reload')),
  }
}
