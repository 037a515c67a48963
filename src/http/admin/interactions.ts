import { Hono } from 'hono/tiny'
import type { Env } from '../app.ts'
import { catalogOf } from '../catalog-access.ts'
import { describe } from '../describe.ts'
import type { Services } from '../services.ts'

export function interactionRoutes({ keeper }: Services): Hono<Env> {
  return new Hono<Env>().get('/interactions', async (c) => {
    const view = catalogOf(await keeper.current()).view(c.req.query('branch'))
    const interactions = view.interactions().map((interaction) => ({
      ...describe(interaction),
      method: interaction.request.method,
      path: interaction.request.path.value,
      status: interaction.response.status.value,
    }))
    return c.json({ interactions })
  })
}
