import type { Context } from 'hono'
import { Hono } from 'hono/tiny'
import { Refusal } from '../../../api/refusal.ts'
import { messageOf } from '../../../base/log.ts'
import type { Catalog } from '../../../catalog/catalog.ts'
import { expiryOf } from '../../../runs/archive.ts'
import { readHeadings, readPage } from '../../../runs/journal.ts'
import { changeRun, putRun, readRuns, runIds } from '../../../runs/records.ts'
import { createSweeper, deleteRun } from '../../../runs/removal.ts'
import { passedOverOf } from '../../../runs/report.ts'
import { isRunId, type Run, type RunSettings, type StateChange } from '../../../runs/run.ts'
import { stamp, timeOf } from '../../../runs/stamp.ts'
import { withStates } from '../../../runs/states.ts'
import { entriesOf, type JsonObject, objectOf } from '../../../syntax/json/value.ts'
import { catalogOf } from '../../catalog-access.ts'
import type { Env } from '../../incoming.ts'
import { archiveOf, knownRun } from '../../mock/archive.ts'
import type { Services } from '../../services.ts'
import { invalid, json, readObject, readQuery, validated } from '../exchange.ts'
import schema from '../inputs.schema.json' with { type: 'json' }
import { bounded, checkedChange, checkedSettings } from './check.ts'
import { afterStateCall, readStateCall } from './provider-states.ts'
import { limitOf, pageQueryOf, reportOf } from './reading.ts'

function idOf(c: Context<Env>): string {
  const id = c.req.param('id') ?? ''
  if (isRunId(id)) return id
  throw invalid('A run id has up to 100 letters, digits, ".", "_" and "-", and starts with a letter or a digit.')
}

/** Settings from what a caller sent, in which null stands for a setting that is left out. */
function settingsOf(given: JsonObject, catalog: Catalog): RunSettings {
  const fields: Readonly<Record<string, object>> = schema.definitions.RunSettings.properties
  const kept = entriesOf(given).filter(
    ([key, value]) => !Object.hasOwn(fields, key) || (value !== null && !('readOnly' in (fields[key] as object))),
  )
  const settings = { states: [], ...validated<RunSettings>('RunSettings', objectOf(kept)) }
  return checkedSettings(bounded({ settings }).settings, catalog)
}

export function runRoutes(services: Services): Hono<Env> {
  const archive = archiveOf(services)
  const sweep = createSweeper(archive)
  const currentCatalog = async (): Promise<Catalog> => catalogOf(await services.liveCatalog.current())
  const runOf = (c: Context<Env>): Promise<Run> => knownRun(services, idOf(c), 404)

  const shown = (c: Context<Env>, { id, epoch, renewal, settings }: Run): JsonObject => ({
    id,
    url: `${c.env.baseUrl}/__run/${id}`,
    created: new Date(timeOf(epoch)).toISOString(),
    expires: new Date(expiryOf(archive, renewal)).toISOString(),
    ...settings,
  })

  const change = ({ id, epoch }: Run, how: (run: Run) => Run): Promise<Run> =>
    changeRun(archive, id, (run) => {
      if (run?.epoch !== epoch) throw new Refusal(404, 'Unknown run', `The run "${id}" has just been deleted.`)
      return bounded(how(run))
    })

  return new Hono<Env>()
    .get('/runs', async (c) => {
      const { cursor = '', limit } = readQuery(c.env, ['cursor', 'limit'])
      const rest = (await runIds(archive)).filter((id) => id > cursor)
      const page = rest.slice(0, limitOf(limit))
      const runs = (await readRuns(archive, page)).map((run) => shown(c, run))
      return json({ runs, next: (rest.length > page.length && page.at(-1)) || null })
    })
    .get('/runs/:id', async (c) => json(shown(c, await runOf(c))))
    .put('/runs/:id', async (c) => {
      const run = await putRun(archive, idOf(c), settingsOf(await readObject(c.env), await currentCatalog()))
      // Nothing is stored but under a recent PUT, so sweeping here keeps pace with what there is to sweep.
      await sweep().catch((error: unknown) => services.log.warn?.(`Expired runs were not removed: ${messageOf(error)}`))
      return json(shown(c, run), run.epoch === run.renewal ? 201 : 200)
    })
    .patch('/runs/:id', async (c) => {
      const [given, catalog, arming] = [await readObject(c.env), await currentCatalog(), stamp()]
      const changed = await change(await runOf(c), (run) => ({
        ...run,
        ...('faults' in given && { arming }),
        settings: settingsOf({ ...run.settings, ...given }, catalog),
      }))
      return json(shown(c, changed))
    })
    .delete('/runs/:id', async (c) => c.body(null, (await deleteRun(archive, idOf(c))) ? 204 : 202))
    .post('/runs/:id/states', async (c) => {
      const given = validated<StateChange>('StateChange', await readObject(c.env))
      const catalog = await currentCatalog()
      const how = (run: Run): Run => withStates(run, checkedChange(given, catalog.view(run.settings.branch)))
      return json(shown(c, await change(await runOf(c), how)))
    })
    .post('/runs/:id/provider-states', async (c) => {
      const run = await runOf(c)
      const call = await readStateCall(c.env, (await currentCatalog()).view(run.settings.branch))
      const journal = call.action === 'setup' ? await readHeadings(archive, run) : []
      await change(run, (now) => afterStateCall(now, call, journal))
      // The verifier feeds this answer to its own generators.
      return json(call.params)
    })
    .get('/runs/:id/requests', async (c) => json(await readPage(archive, await runOf(c), pageQueryOf(c.env))))
    .get('/runs/:id/report', async (c) => {
      const run = await runOf(c)
      const view = (await currentCatalog()).view(run.settings.branch)
      const journal = await readHeadings(archive, run)
      return json({ ...reportOf(run, view, journal), passedOver: await passedOverOf(archive, run, journal) })
    })
}
