import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { invalid } from '../../api/refusal.ts'
import type * as api from '../../api/runs.ts'
import { validated } from '../../api/validate.ts'
import { messageOf } from '../../base/log.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { renewDefault } from '../../runs/default-run.ts'
import { readPage } from '../../runs/pages.ts'
import { applyStateCall, stateCallInQuery } from '../../runs/provider-states.ts'
import { knownRun, listRuns } from '../../runs/records.ts'
import { createSweeper, deleteRun } from '../../runs/removal.ts'
import { reportOf } from '../../runs/report.ts'
import { isRunId, type Run } from '../../runs/run.ts'
import { expiryOf } from '../../runs/run-store.ts'
import { changeStates, patchRun, putRun } from '../../runs/settings.ts'
import { timeOf } from '../../runs/stamp.ts'
import { type JsonObject, keysOf } from '../../syntax/json/value.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { ENTRY_PARAMETERS, entryQueryOf, limitOf } from './entry-query.ts'
import { json, readObject, readQuery } from './json.ts'

export function runRoutes({ runStore, catalogFor, log }: Services): Hono<Env> {
  const sweep = createSweeper(runStore)
  const runOf = (c: Context<Env>): Promise<Run> => knownRun(runStore, idOf(c), 404)

  const catalogOf = ({ branch, environment }: JsonObject): Promise<Catalog> =>
    catalogFor(nameIn(branch), nameIn(environment))

  const shown = (c: Context<Env>, { id, epoch, renewal, settings }: Run): api.Run => ({
    id,
    url: `${c.env.baseUrl}/__run/${id}`,
    created: new Date(timeOf(epoch)).toISOString(),
    expires: new Date(expiryOf(runStore, renewal)).toISOString(),
    states: [],
    ...settings,
  })

  return new Hono<Env>()
    .get('/runs', async (c) => {
      const { cursor = '', limit } = readQuery(c.env, ['cursor', 'limit'])
      const { runs, next } = await listRuns(runStore, cursor, limitOf(limit))
      return json({ runs: runs.map((run) => shown(c, run)), next } satisfies api.Runs)
    })
    .get('/runs/:id', async (c) => json(shown(c, await runOf(c))))
    .put('/runs/:id', async (c) => {
      const [id, sent] = [idOf(c), await readObject(c.env)]
      const run = await putRun(runStore, id, sent, await catalogOf(sent))
      if (run.epoch !== run.renewal) {
        await renewDefault(runStore, run).catch((error: unknown) =>
          log.warn?.(`If ${run.id} is the default run, that was not renewed: ${messageOf(error)}`),
        )
      }
      // Nothing is stored but under a recent PUT, so sweeping here keeps pace with what there is to sweep.
      await sweep().catch((error: unknown) => log.warn?.(`Expired runs were not removed: ${messageOf(error)}`))
      return json(shown(c, run), run.epoch === run.renewal ? 201 : 200)
    })
    .patch('/runs/:id', async (c) => {
      const sent = await readObject(c.env)
      const run = await runOf(c)
      const catalog = await catalogOf({ ...run.settings, ...sent })
      return json(shown(c, await patchRun(runStore, run, sent, catalog)))
    })
    .delete('/runs/:id', async (c) => c.body(null, (await deleteRun(runStore, idOf(c))) ? 204 : 202))
    .post('/runs/:id/states', async (c) => {
      const change = validated('StateChange', await readObject(c.env))
      const run = await runOf(c)
      const catalog = await catalogOf(run.settings)
      return json(shown(c, await changeStates(runStore, run, change, catalog)))
    })
    .post('/runs/:id/provider-states', async (c) => {
      const run = await runOf(c)
      const view = (await catalogOf(run.settings)).view(run.settings.branch)
      const body = await readObject(c.env)
      return json(
        await applyStateCall(runStore, run, keysOf(body).length ? body : stateCallInQuery(c.env.search), view),
      )
    })
    .get('/runs/:id/requests', async (c) => {
      const run = await runOf(c)
      return json(await readPage(runStore, run, entryQueryOf(readQuery(c.env, [...ENTRY_PARAMETERS, 'order']))))
    })
    .get('/runs/:id/report', async (c) => {
      const run = await runOf(c)
      return json(await reportOf(runStore, run, (await catalogOf(run.settings)).view(run.settings.branch)))
    })
}

/** What is no name is refused with the other settings. */
const nameIn = (given: unknown): string | undefined => (typeof given === 'string' && given ? given : undefined)

function idOf(c: Context<Env>): string {
  const id = c.req.param('id') ?? ''
  if (isRunId(id)) return id
  throw invalid('A run id has up to 100 letters, digits, ".", "_" and "-", and starts with a letter or a digit.')
}
