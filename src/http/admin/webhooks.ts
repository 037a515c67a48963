import { Hono } from 'hono/tiny'
import { invalid, Refusal, unknownName } from '../../api/refusal.ts'
import { DELIVERY_RESULTS, type Webhooks } from '../../api/webhooks.ts'
import { resend } from '../../webhooks/deliver.ts'
import { isDeliveryId, listDeliveries } from '../../webhooks/records.ts'
import type { Env } from '../incoming.ts'
import type { Services } from '../services.ts'
import { webhooksOf } from '../webhook-access.ts'
import { limitOf } from './entry-query.ts'
import { json, readQuery } from './json.ts'

export function webhookRoutes(services: Services): Hono<Env> {
  const webhooks = webhooksOf(services)
  const names = webhooks.defined.map(({ name }) => name)
  return new Hono<Env>()
    .get('/webhooks', () => {
      const shown = webhooks.defined.map(({ name, events, consumer = null, provider = null }) => ({
        name,
        events,
        consumer,
        provider,
      }))
      return json({ webhooks: shown } satisfies Webhooks)
    })
    .get('/webhooks/deliveries', async ({ env }) => {
      const { webhook, result, cursor, limit } = readQuery(env, ['webhook', 'result', 'cursor', 'limit'])
      if (webhook !== undefined && !names.includes(webhook)) throw unknownName('webhook', webhook, names)
      if (result !== undefined && !DELIVERY_RESULTS.some((known) => known === result)) {
        throw unknownName('result', result, DELIVERY_RESULTS)
      }
      if (cursor !== undefined && !isDeliveryId(cursor)) throw invalid('The cursor must be the "next" of a page.')
      return json(await listDeliveries(webhooks.data, { webhook, result, cursor, limit: limitOf(limit) }))
    })
    .post('/webhooks/deliveries/:id/resend', async (c) => {
      const delivery = await resend(webhooks, c.req.param('id'))
      const error = delivery.attempts.at(-1)?.error
      if (error) throw new Refusal(502, 'Delivery failed', `The webhook "${delivery.webhook}" failed. ${error}.`)
      return json(delivery)
    })
}
