import { Hono } from 'hono/tiny'
import { Incoming, isUnder } from './incoming.ts'
import { createMockRoute } from './mock/route.ts'
import { createServices, type Services } from './services.ts'
import type { App, AppOptions, Delivery } from './types.ts'

/** The Hono environment of every route. */
export interface Env {
  readonly Bindings: Incoming
}

const NO_DELIVERY: Delivery = {}

/** Creates the mock. It touches no store until its first request. Throws when a setting is invalid. */
export const createApp = (options: AppOptions): App => appOver(createServices(options))

export function appOver(services: Services): App {
  const mock = createMockRoute(services)
  let admin: Hono<Env> | undefined
  // Loaded on first use, so that mock traffic does not pay for it.
  const control = async (incoming: Incoming): Promise<Response> => {
    admin ??= (await import('./admin/app.ts')).createAdminApp(services)
    return admin.fetch(incoming.request, incoming)
  }
  const isControl = (path: string): boolean => isUnder(path, '/__admin') || isUnder(path, '/__broker')

  const hono = new Hono<Env>({ getPath: (): string => '/' })
  hono.all('*', ({ env: incoming }) => (isControl(incoming.path) ? control(incoming) : mock(incoming)))
  return {
    fetch: (request, delivery = NO_DELIVERY): Response | Promise<Response> =>
      hono.fetch(request, new Incoming(request, delivery, services.settings.basePath)),
  }
}
