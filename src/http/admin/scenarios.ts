import { Hono } from 'hono/tiny'
import type { Scenarios } from '../../api/scenarios.ts'
import { validated } from '../../api/validate.ts'
import type { View } from '../../catalog/view.ts'
import { knownRun } from '../../runs/records.ts'
import { listScenarios, resetScenarios, setScenario } from '../../scenarios/list.ts'
import { StoredStates } from '../../scenarios/stored-states.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { json, readObject, readQuery } from './json.ts'

export function scenarioRoutes({ catalogFor, runStore }: Services): Hono<Env> {
  async function scopeOf(query: { run?: string; branch?: string }): Promise<[View, StoredStates]> {
    const run = query.run === undefined ? undefined : await knownRun(runStore, query.run, 404)
    const branch = query.branch ?? run?.settings.branch
    const view = (await catalogFor(branch, run?.settings.environment)).view(branch)
    return [view, new StoredStates(runStore.data, run)]
  }

  return new Hono<Env>()
    .get('/scenarios', async ({ env }) => {
      const [view, stored] = await scopeOf(readQuery(env, ['run', 'branch']))
      return json({ scenarios: await listScenarios(view, stored) } satisfies Scenarios)
    })
    .post('/scenarios/reset', async ({ env }) => {
      const [view, stored] = await scopeOf(readQuery(env, ['run', 'branch']))
      return json({ scenarios: await resetScenarios(view, stored) } satisfies Scenarios)
    })
    .put('/scenarios/:name{.+}/state', async ({ env }) => {
      const name = percentDecode(env.path.slice('/__admin/scenarios/'.length, -'/state'.length))
      const query = readQuery(env, ['run', 'branch', 'provider'])
      const { state } = validated('ScenarioChange', await readObject(env))
      const [view, stored] = await scopeOf(query)
      return json(await setScenario(view, stored, { name, provider: query.provider, state }))
    })
}
