import { Hono } from 'hono/tiny'
import { StorageError } from '../../storage/blob-store.ts'
import { adminRefusal, bearerOrPassword } from '../access.ts'
import type { Env } from '../incoming.ts'
import { refusalOf } from '../problem.ts'
import type { Services } from '../services.ts'
import { fetchRoutes } from './fetch.ts'
import { brokerUrl, hal } from './hal.ts'
import { publishRoutes } from './publish.ts'
import { refusedLinks, unsupported } from './unsupported.ts'

/** Everything under /__broker: as much of the Pact Broker's API as a store of current pacts can answer. */
export function createBrokerApp(services: Services): Hono<Env> {
  const app = new Hono<Env>({
    getPath: (_, options): string => options?.env?.path.slice('/__broker'.length).replace(/\/$/, '') || '/',
  })

  app.use((c, next) => {
    const refusal = adminRefusal(c.env, services.settings, bearerOrPassword)
    if (refusal) throw refusal
    return next()
  })
  app.get('/', ({ env }) => hal({ _links: indexLinks(brokerUrl(env)) }))
  app.route('/', publishRoutes(services))
  app.route('/', fetchRoutes(services))

  app.notFound(({ env }) => {
    throw unsupported(env)
  })
  app.onError((error) => {
    const { status, title, message, fields } = refusalOf(error, services.log)
    const detail = services.mask.text(message)
    // Clients would try a 503 again for a minute, in vain.
    const shown = error instanceof StorageError && error.kind === 'denied' ? 403 : status
    // Broker clients print `errors`.
    const response = hal({ title, status: shown, detail, ...fields, errors: { request: [detail] } }, shown)
    response.headers.set('X-Pact-Result', 'error')
    // Never a Basic challenge: a browser would keep the password and add it to other pages' requests.
    if (status === 401) response.headers.set('WWW-Authenticate', 'Bearer')
    return response
  })
  return app
}

function indexLinks(base: string): Record<string, { href: string; templated: boolean }> {
  const paths = {
    self: '',
    'pb:publish-contracts': '/contracts/publish',
    'pb:latest-pact-versions': '/pacts/latest',
    'pb:latest-provider-pacts': '/pacts/provider/{provider}/latest',
    'pb:provider-pacts-for-verification': '/pacts/provider/{provider}/for-verification',
    'beta:provider-pacts-for-verification': '/pacts/provider/{provider}/for-verification',
    ...refusedLinks,
  }
  return Object.fromEntries(
    Object.entries(paths).map(([relation, path]) => [relation, { href: base + path, templated: path.includes('{') }]),
  )
}
