import { Hono } from 'hono/tiny'
import type { BlobStore } from '../storage/blob-store.ts'
import { type Env, Incoming, isUnder } from './incoming.ts'
import { createMockRoute } from './mock/route.ts'
import { createServices, type Services } from './services.ts'
import type { App, AppOptions } from './types.ts'

/** Creates the mock. It touches no store until its first request. Throws when a setting is invalid. */
export function createApp(options: AppOptions): App {
  checkStore('store', options?.store)
  if (options.data) checkStore('data', options.data)
  if (options.ledger) checkStore('ledger', options.ledger)
  return appOver(createServices(options))
}

/** The core runs anywhere, so it cannot open a folder or a bucket by its name. */
function checkStore(option: string, store: Partial<BlobStore> | undefined): void {
  if (typeof store?.list === 'function' || typeof store?.get === 'function') return
  const hint = 'To serve a folder, use startServer({ dir }) from "pacthost/node"; the cloud adapters take a location.'
  const fault = `The option "${option}" of createApp must be a BlobStore, such as memoryStore()`
  throw new TypeError(typeof store === 'string' ? `${fault}, not a string. ${hint}` : fault)
}

export function appOver(services: Services): App {
  const mock = createMockRoute(services)
  const admin = onFirstUse(async () => (await import('./admin/app.ts')).createAdminApp(services))
  const broker = onFirstUse(async () => (await import('./broker/app.ts')).createBrokerApp(services))

  // `Incoming` has read the path already, and taken the base path off it.
  const hono = new Hono<Env>({ getPath: (): string => '/' })
  hono.all('*', ({ env: incoming }) => {
    if (isUnder(incoming.path, '/__admin')) return admin(incoming)
    return isUnder(incoming.path, '/__broker') ? broker(incoming) : mock(incoming)
  })
  return {
    fetch: (request, delivery = {}): Response | Promise<Response> =>
      hono.fetch(request, new Incoming(request, delivery, services.settings.basePath)),
  }
}

/** Loads an app when its first request comes, so that mock traffic does not pay for it. */
function onFirstUse(load: () => Promise<Hono<Env>>): (incoming: Incoming) => Promise<Response> {
  let app: Hono<Env> | undefined
  return async (incoming) => {
    app ??= await load()
    return app.fetch(incoming.request, incoming)
  }
}
