import { readFileSync } from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import { bundleOf, send } from '../support/bundles.ts'
import { startMiniflare } from '../support/emulators.ts'
import { IMAGE, json, pactOf, refusal, TOKEN, text } from './support.ts'

const CONSUMER = `export default {
  async queue({ messages }, env) {
    for (const { body } of messages) {
      const seen = body instanceof ArrayBuffer || ArrayBuffer.isView(body) ? { bytes: [...new Uint8Array(body)] } : body
      await env.SEEN.fetch('http://seen/', { method: 'POST', body: JSON.stringify(seen) })
    }
  },
}`
const TARGETS = [
  'q=cfqueue://order-events',
  'text=cfqueue://order-events?encoding=text',
  'unbound=cfqueue://other',
  'rabbit=amqp://127.0.0.1?queue=a',
]
const MESSAGES = {
  order: json({ id: 1 }, { topic: 'orders' }),
  note: text('héllo'),
  image: IMAGE,
  huge: json({ ids: ['HUGE'] }),
  long: text('a'.repeat(128_001)),
}

const seen = []
const modulesOf = (contents) => ({ modulesRoot: '/', modules: [{ type: 'ESModule', path: '/index.mjs', contents }] })
const miniflare = await startMiniflare([
  {
    name: 'mock',
    ...modulesOf(readFileSync(bundleOf('workers'), 'utf8')),
    bindings: {
      PACTHOST_STORE: 'r2://PACTS/pacts',
      PACTHOST_ADMIN_TOKEN: TOKEN,
      PACTHOST_MESSAGE_TARGET: TARGETS.join(),
    },
    r2Buckets: { PACTS: 'pacthost' },
    queueProducers: { QUEUE_ORDER_EVENTS: 'order-events' },
  },
  {
    name: 'consumer',
    ...modulesOf(CONSUMER),
    queueConsumers: { 'order-events': { maxBatchSize: 1 } },
    serviceBindings: { SEEN: async (request) => new Response(String(seen.push(await request.json()))) },
  },
])
afterAll(() => miniflare.dispose())
await (await miniflare.getR2Bucket('PACTS', 'mock')).put('pacts/m.json', pactOf(MESSAGES))

async function trigger(name, target) {
  const options = { method: 'POST', headers: { authorization: `Bearer ${TOKEN}` } }
  const path = `/__admin/messages/${name}/trigger?target=${target}`
  return JSON.parse((await send((await miniflare.ready).origin, path, options)).text)
}

test.each([
  ['order', 'q', { id: 1 }, ['topic']],
  ['note', 'q', 'héllo', undefined],
  ['image', 'q', { bytes: [0, 255, 1] }, undefined],
  // Sending must leave the contract's own bytes whole.
  ['image', 'q', { bytes: [0, 255, 1] }, undefined],
  ['huge', 'text', '{"ids":[9007199254740993]}', undefined],
])('a consumer gets the %s from %s', async (name, target, body, omitted) => {
  seen.length = 0
  expect((await trigger(name, target)).delivery).toEqual({ target, statuses: [202], omitted })
  await expect.poll(() => seen, { timeout: 30_000 }).toEqual([body])
})

test.each([
  ['huge', 'q', 422, 'would round a number'],
  ['long', 'q', 422, 'the limit is 128000'],
  ['image', 'text', 422, 'must be UTF-8'],
  ['note', 'unbound', 502, 'needs a queue binding named QUEUE_OTHER'],
  ['note', 'rabbit', 501, 'is RabbitMQ, which only serve'],
])('the %s is not sent to %s', async (name, target, status, detail) => {
  expect(await trigger(name, target)).toMatchObject(refusal(status, detail))
})
