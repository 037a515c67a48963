import { Hono } from 'hono/tiny'
import type { Interactions } from '../../api/interactions.ts'
import { Refusal } from '../../api/refusal.ts'
import { stepOf } from '../../catalog/scenario-steps.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { detailOf, summaryOf } from './interaction/detail.ts'
import { json, readQuery } from './json.ts'

export function interactionRoutes({ catalogFor, settings }: Services): Hono<Env> {
  return new Hono<Env>()
    .get('/interactions', async (c) => {
      const { branch, environment } = readQuery(c.env, ['branch', 'environment'])
      const view = (await catalogFor(branch, environment)).view(branch)
      return c.json({
        interactions: view.interactions().map((one) => ({ ...summaryOf(one), scenario: stepOf(view, one)?.name })),
        needsAccessKey: settings.accessKey !== undefined,
      } satisfies Interactions)
    })
    .get('/interactions/:id', async (c) => {
      const id = c.req.param('id')
      const { branch, environment } = readQuery(c.env, ['branch', 'environment'])
      const view = (await catalogFor(branch, environment)).view(branch)
      const interaction = view.interaction(id)
      if (interaction) return json(detailOf(interaction))
      const detail = `No interaction has the id ${JSON.stringify(id.slice(0, 200))}. An id changes with its file's key, its description and its states.`
      throw new Refusal(404, 'Unknown interaction', detail)
    })
}
