import { Hono } from 'hono/tiny'
import { Refusal } from '../../api/refusal.ts'
import type { DefaultRun } from '../../api/traffic.ts'
import { validated } from '../../api/validate.ts'
import { deleteDefault, readDefault, runOfDefault, writeDefault } from '../../runs/default-run.ts'
import { knownRun } from '../../runs/records.ts'
import { retrying } from '../../runs/retry.ts'
import { readTraffic } from '../../traffic/read.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { ENTRY_PARAMETERS, entryQueryOf } from './entry-query.ts'
import { json, readObject, readQuery } from './json.ts'

/** What concerns the traffic that names no run. */
export function trafficRoutes({ runStore, recorder, liveDefault }: Services): Hono<Env> {
  async function defaultRun(): Promise<DefaultRun> {
    const chosen = await retrying('read the default run', () => readDefault(runStore))
    if (!chosen) return { run: null }
    return (await runOfDefault(runStore, chosen)) ? { run: chosen.id } : { run: null, ended: chosen.id }
  }

  return new Hono<Env>()
    .get('/requests', async ({ env }) => {
      if (!recorder) throw new Refusal(404, 'Recent traffic is off', 'This mock was started with --no-traffic.')
      const query = entryQueryOf(readQuery(env, ENTRY_PARAMETERS))
      return json(await readTraffic(recorder.store, query, await recorder.flush(env.delivery.waitUntil)))
    })
    .get('/default-run', async () => json(await defaultRun()))
    .put('/default-run', async ({ env }) => {
      const run = await knownRun(runStore, validated('DefaultRunChoice', await readObject(env)).run, 404)
      await writeDefault(runStore, run)
      liveDefault.set(run)
      return json({ run: run.id } satisfies DefaultRun)
    })
    .delete('/default-run', async (c) => {
      await deleteDefault(runStore)
      liveDefault.set(undefined)
      return c.body(null, 204)
    })
}
