import { Hono } from 'hono/tiny'
import { isUnread } from '../../catalog/load.ts'
import { StillLoading } from '../../catalog/loader.ts'
import { adminRefusal } from '../access.ts'
import type { Env } from '../app.ts'
import type { Services } from '../services.ts'

export function healthRoutes({ keeper, settings }: Services): Hono<Env> {
  return new Hono<Env>().get('/health', async (c) => {
    const { catalog, failure } = await keeper.current()
    const fault = failure ?? catalog?.files.find((file) => isUnread(file) && file.served)?.error
    if (!fault) return c.json({ status: 'ok' })
    const state = failure instanceof StillLoading ? 'The pacts are still being read' : 'The store is failing'
    const detail = `${state}; ${catalog ? 'the last good pacts are served' : 'nothing is served yet'}.`
    // The cause may name a file.
    const cause = adminRefusal(c.env, settings) ? undefined : fault.message
    return c.json({ status: catalog ? 'stale' : 'unavailable', detail, cause }, catalog ? 200 : 503)
  })
}
