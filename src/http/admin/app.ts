import { Hono } from 'hono/tiny'
import { openApiDocument } from '../../api/openapi.ts'
import { Refusal } from '../../api/refusal.ts'
import { storeLosses } from '../../runs/losses.ts'
import { adminRefusal } from '../access.ts'
import type { Env } from '../incoming.ts'
import { problem, refusalOf } from '../problem.ts'
import type { Services } from '../services.ts'
import { branchRoutes } from './branches.ts'
import { consoleRoutes } from './console.ts'
import { healthRoutes } from './health.ts'
import { historyRoutes } from './history.ts'
import { interactionRoutes } from './interactions.ts'
import { ledgerRoutes } from './ledger.ts'
import { messageRoutes } from './messages.ts'
import { pactRoutes } from './pacts.ts'
import { runRoutes } from './runs.ts'
import { scenarioRoutes } from './scenarios.ts'
import { trafficRoutes } from './traffic.ts'
import { warningRoutes } from './warnings.ts'
import { webhookRoutes } from './webhooks.ts'

/** Everything under /__admin. None of it sends CORS headers. */
export function createAdminApp(services: Services): Hono<Env> {
  const app = new Hono<Env>({ getPath: (_, options): string => options?.env?.path ?? '/' })

  app.use(async (c, next) => {
    await storeLosses(services.runStore)
    await next()
    c.header('X-Content-Type-Options', 'nosniff')
    if (!c.res.headers.has('Cache-Control')) c.header('Cache-Control', 'no-store')
    if (c.res.status === 401) c.header('WWW-Authenticate', 'Bearer')
  })

  // Open routes stand before the guard.
  app.route('/__admin', healthRoutes(services))
  app.route('/__admin', consoleRoutes())
  app.use((c, next) => {
    const refusal = adminRefusal(c.env, services.settings)
    if (refusal) throw refusal
    return next()
  })
  app.route('/__admin', pactRoutes(services))
  app.route('/__admin', warningRoutes(services))
  app.route('/__admin', historyRoutes(services))
  app.route('/__admin', branchRoutes(services))
  app.route('/__admin', interactionRoutes(services))
  app.route('/__admin', runRoutes(services))
  app.route('/__admin', trafficRoutes(services))
  app.route('/__admin', messageRoutes(services))
  app.route('/__admin', scenarioRoutes(services))
  app.route('/__admin', ledgerRoutes(services))
  app.route('/__admin', webhookRoutes(services))
  app.get('/__admin/openapi.json', (c) => c.json(openApiDocument(c.env.baseUrl)))

  app.notFound(({ env }) => {
    throw new Refusal(404, 'No such admin route', `${env.method} ${env.path.slice(0, 200)} is not an admin route.`)
  })
  app.onError((error) => {
    const { status, title, message, fields } = refusalOf(error, services.log)
    return problem(status, title, services.mask.text(message), fields)
  })
  return app
}
