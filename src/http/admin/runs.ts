import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { RESULTS } from '../../api/journal.ts'
import { LARGEST_PAGE, PAGE_SIZE } from '../../api/operation.ts'
import { invalid, unknownName } from '../../api/refusal.ts'
import type * as api from '../../api/runs.ts'
import { validated } from '../../api/validate.ts'
import { messageOf } from '../../base/log.ts'
import { type PageQuery, readPage } from '../../runs/journal.ts'
import { applyStateCall, stateCallInQuery } from '../../runs/provider-states.ts'
import { knownRun, listRuns } from '../../runs/records.ts'
import { createSweeper, deleteRun } from '../../runs/removal.ts'
import { reportOf } from '../../runs/report.ts'
import { isRunId, type Run } from '../../runs/run.ts'
import { expiryOf } from '../../runs/run-store.ts'
import { changeStates, patchRun, putRun } from '../../runs/settings.ts'
import { isStamp, timeOf } from '../../runs/stamp.ts'
import { type JsonObject, keysOf } from '../../syntax/json/value.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { json, readObject, readQuery } from './json.ts'

export function runRoutes({ runStore, catalogFor, log }: Services): Hono<Env> {
  const sweep = createSweeper(runStore)
  const runOf = (c: Context<Env>): Promise<Run> => knownRun(runStore, idOf(c), 404)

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
      const run = await putRun(runStore, id, sent, await catalogFor(branchIn(sent)))
      // Nothing is stored but under a recent PUT, so sweeping here keeps pace with what there is to sweep.
      await sweep().catch((error: unknown) => log.warn?.(`Expired runs were not removed: ${messageOf(error)}`))
      return json(shown(c, run), run.epoch === run.renewal ? 201 : 200)
    })
    .patch('/runs/:id', async (c) => {
      const sent = await readObject(c.env)
      const run = await runOf(c)
      const catalog = await catalogFor('branch' in sent ? branchIn(sent) : run.settings.branch)
      return json(shown(c, await patchRun(runStore, run, sent, catalog)))
    })
    .delete('/runs/:id', async (c) => c.body(null, (await deleteRun(runStore, idOf(c))) ? 204 : 202))
    .post('/runs/:id/states', async (c) => {
      const change = validated('StateChange', await readObject(c.env))
      const run = await runOf(c)
      const catalog = await catalogFor(run.settings.branch)
      return json(shown(c, await changeStates(runStore, run, change, catalog)))
    })
    .post('/runs/:id/provider-states', async (c) => {
      const run = await runOf(c)
      const view = (await catalogFor(run.settings.branch)).view(run.settings.branch)
      const body = await readObject(c.env)
      return json(
        await applyStateCall(runStore, run, keysOf(body).length ? body : stateCallInQuery(c.env.search), view),
      )
    })
    .get('/runs/:id/requests', async (c) => json(await readPage(runStore, await runOf(c), pageQueryOf(c.env))))
    .get('/runs/:id/report', async (c) => {
      const run = await runOf(c)
      return json(await reportOf(runStore, run, (await catalogFor(run.settings.branch)).view(run.settings.branch)))
    })
}

/** A branch that is no text is refused with the other settings. */
const branchIn = ({ branch }: JsonObject): string | undefined => (typeof branch === 'string' ? branch : undefined)

function idOf(c: Context<Env>): string {
  const id = c.req.param('id') ?? ''
  if (isRunId(id)) return id
  throw invalid('A run id has up to 100 letters, digits, ".", "_" and "-", and starts with a letter or a digit.')
}

function limitOf(text = String(PAGE_SIZE.default)): number {
  if (/^\d+$/.test(text) && Number(text) >= 1) return Math.min(Number(text), LARGEST_PAGE)
  throw invalid('limit must be a whole number above 0.')
}

function pageQueryOf(incoming: Incoming): PageQuery {
  const query = readQuery(incoming, ['result', 'interaction', 'order', 'cursor', 'limit'])
  const { interaction, order = 'oldest', cursor } = query
  const results = query.result?.split(',')
  const unknown = results?.find((result) => !(RESULTS as readonly string[]).includes(result))
  if (unknown !== undefined) throw unknownName('result', unknown, RESULTS)
  if (order !== 'oldest' && order !== 'newest') throw invalid('order must be oldest or newest.')
  if (cursor && !isStamp(cursor)) throw invalid('cursor must be the "next" of an earlier page.')
  if (interaction !== undefined && !/^[0-9a-f]{12}$/.test(interaction)) throw invalid('interaction must be an id.')
  return { results, interaction, newestFirst: order === 'newest', cursor, limit: limitOf(query.limit) }
}
