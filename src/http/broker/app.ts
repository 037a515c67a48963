import { Hono } from 'hono/tiny'
import { StorageError } from '../../storage/blob-store.ts'
import { adminRefusal, bearerOrPassword } from '../access.ts'
import type { Env } from '../incoming.ts'
import { refusalOf } from '../problem.ts'
import type { Services } from '../services.ts'
import { applicationRoutes } from './applications.ts'
import { cleanUpRoutes } from './clean-up.ts'
import { documentRoutes } from './documents.ts'
import { environmentRoutes } from './environments.ts'
import { fetchRoutes } from './fetch.ts'
import { verificationRoutes } from './for-verification.ts'
import { brokerUrl, hal } from './hal.ts'
import { advising, isLedgerClosed } from './ledger-access.ts'
import { matrixRoutes } from './matrix.ts'
import { publishRoutes } from './publish.ts'
import { resultRoutes } from './results.ts'
import { refusedLinks, unsupported } from './unsupported.ts'

const ROUTES = [
  publishRoutes,
  fetchRoutes,
  verificationRoutes,
  resultRoutes,
  matrixRoutes,
  applicationRoutes,
  environmentRoutes,
  documentRoutes,
  cleanUpRoutes,
]

/** Everything under /__broker: the part of the Pact Broker's API that a release needs. */
export function createBrokerApp(given: Services): Hono<Env> {
  const services = { ...given, ledgerStore: advising(given.ledgerStore) }
  const app = new Hono<Env>({
    getPath: (_, options): string => options?.env?.path.slice('/__broker'.length).replace(/\/$/, '') || '/',
  })

  app.use(async (c, next) => {
    const refusal = adminRefusal(c.env, services.settings, bearerOrPassword)
    if (refusal) throw refusal
    await next()
    // It may have changed what is live.
    if (c.env.method !== 'GET') services.environments.invalidate()
  })
  app.get('/', ({ env }) => hal({ _links: indexLinks(brokerUrl(env)) }))
  for (const routes of ROUTES) app.route('/', routes(services))

  app.notFound(({ env }) => {
    throw unsupported(env)
  })
  app.onError((error) => {
    const { status, title, message, fields } = refusalOf(error, services.log)
    const detail = services.mask.text(message)
    // Clients would try a 503 again for a minute, in vain.
    const denied = error instanceof StorageError && error.kind === 'denied' ? 403 : status
    // What to upgrade must reach the user, and only a 400 is printed by every client.
    const shown = isLedgerClosed(error) ? 400 : denied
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
    'pb:latest-provider-pacts-with-tag': '/pacts/provider/{provider}/latest/{tag}',
    'pb:environments': '/environments',
    'pb:environment': '/environments/{uuid}',
    'pb:pacticipants': '/pacticipants',
    'pb:pacticipant': '/pacticipants/{pacticipant}',
    'pb:pacticipant-branch': '/pacticipants/{pacticipant}/branches/{branch}',
    'pb:pacticipant-branch-version': '/pacticipants/{pacticipant}/branches/{branch}/versions/{version}',
    'pb:pacticipant-version': '/pacticipants/{pacticipant}/versions/{version}',
    'pb:pacticipant-version-tag': '/pacticipants/{pacticipant}/versions/{version}/tags/{tag}',
    'pb:latest-version': '/pacticipants/{pacticipant}/latest-version',
    'pb:latest-tagged-version': '/pacticipants/{pacticipant}/latest-version/{tag}',
    'pacthost:openapi': '/openapi',
    'pacthost:comparisons': '/comparisons',
    ...refusedLinks,
  }
  return Object.fromEntries(
    Object.entries(paths).map(([relation, path]) => [relation, { href: base + path, templated: path.includes('{') }]),
  )
}
