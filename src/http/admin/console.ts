import { Hono } from 'hono/tiny'
import type { Env } from '../incoming.ts'

const files = (): Promise<typeof import('./console-files.ts')> => import('./console-files.ts')

/** The page and its assets. They hold no data, so they need no token. */
export function consoleRoutes(): Hono<Env> {
  const assets = new Hono<Env>().get('/console/:name', async (c) => {
    return (await files()).asset(c.req.param('name'), c.req.query('v')) ?? c.notFound()
  })
  // Some platforms hide whether the page's address ended in a slash, so its relative links may arrive either way.
  return new Hono<Env>()
    .get('/', async () => (await files()).page())
    .route('/', assets)
    .route('/__admin', assets)
}
