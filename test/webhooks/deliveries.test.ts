import { afterEach, expect, test, vi } from 'vitest'
import { createServices } from '../../src/http/services.ts'
import { webhooksOf } from '../../src/http/webhook-access.ts'
import { listAll, StorageError } from '../../src/storage/blob-store.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { deliver } from '../../src/webhooks/deliver.ts'
import { sendInTime } from '../../src/webhooks/send.ts'
import { mockOf } from '../support/app.ts'
import { EVENT, hook, receiver, slot } from './support.ts'

afterEach(() => vi.useRealTimers())

/** One instance announces, and another answers the admin routes. */
async function instances(hooks, data = memoryStore()) {
  const options = { data, webhooks: JSON.stringify(hooks) }
  const { call, logs, store } = await mockOf({}, options)
  const webhooks = webhooksOf(createServices({ ...options, store, log: (entry) => logs.push(entry) }))
  const list = async (query = '') => (await call(`GET /__admin/webhooks/deliveries${query}`)).json
  return { data, call, logs, list, fire: (events = [EVENT], background = {}) => deliver(webhooks, events, background) }
}

test('only the webhooks that want an event get it', async () => {
  const { url, received } = await receiver()
  const to = (name, rest) =>
    hook({ url: `${url}/${name}`, body: { tags: slot('consumerVersionTags') } }, { name, ...rest })
  const { fire, call } = await instances([
    to('any'),
    to('pair', { consumer: 'Web', provider: 'api' }),
    to('other-provider', { provider: 'web' }),
    to('other-event', { events: ['provider_verification_failed'] }),
  ])
  await fire()
  expect(received.map(({ method, url, body }) => `${method} ${url} ${body}`).sort()).toEqual([
    'POST /any {"tags":"a, b"}',
    'POST /pair {"tags":"a, b"}',
  ])
  const { webhooks } = (await call('GET /__admin/webhooks')).json
  expect(webhooks[1]).toEqual({ name: 'pair', events: ['contract_published'], consumer: 'Web', provider: 'api' })
})

test('no secret is shown or stored, even where the receiver repeats it', async () => {
  const { url, received } = await receiver((response, request) => {
    response.writeHead(401, 'SECRET', { 'X-Echo': request.url }).end(JSON.stringify(request))
  })
  const request = { headers: { 'X-Key': 'SECRET' }, password: 'SECRET', body: { token: 'SECRET' } }
  const { fire, call, list, logs, data } = await instances([hook({ ...request, url: `${url}/SECRET?t=SECRET` })])
  const [{ id }] = await fire()
  const resent = await call(`POST /__admin/webhooks/deliveries/${id}/resend`)
  expect([resent.status, resent.json.detail]).toEqual([502, 'The webhook "ci" failed. The receiver answered 401.'])
  expect(received).toHaveLength(2)

  const stored = await Promise.all((await listAll(data)).map(async ({ key }) => (await data.get(key)).bytes))
  const seen = [logs, await list(), resent.json, (await call('GET /__admin/webhooks')).json]
  expect(JSON.stringify(seen) + Buffer.concat(stored)).not.toMatch(new RegExp(`SECRET|${btoa(':SECRET')}|${url}`))
})

test('a redirect is a failure, and is not followed', async () => {
  const elsewhere = await receiver()
  const { url } = await receiver((response) => response.writeHead(307, { Location: elsewhere.url }).end())
  const [{ result, attempts }] = await (await instances([hook({ url })])).fire()
  expect([result, attempts.length, elsewhere.received]).toEqual(['failed', 1, []])
  expect(attempts[0].error).toContain('no redirect is followed')
})

test('a passing failure is tried again', async () => {
  const { url } = await receiver((response, _, count) => response.writeHead(count === 1 ? 503 : 202).end())
  const { fire, list } = await instances([hook({ url })])
  await fire()
  expect((await list()).deliveries).toMatchObject([
    { result: 'delivered', attempts: [{ status: 503 }, { status: 202 }] },
  ])
})

test('the deadline ends the wait for a receiver that hangs, but none waits for an endless reply', async () => {
  const { url } = await receiver((response, request) => request.url === '/endless' && response.write('…'))
  const send = (path, milliseconds) =>
    sendInTime({ method: 'POST', url: url + path, headers: {} }, { deadline: Date.now() + milliseconds })
  expect(await send('/hang', 100)).toMatchObject([{ status: null, error: 'The receiver did not answer in time' }])
  expect(await send('/hang', 0)).toMatchObject([{ error: expect.stringContaining('Not sent') }])
  expect(await send('/endless', 60_000)).toEqual([{ time: expect.any(String), status: 200 }])
})

test('a failed delivery is sent again by the mended webhook, with its first values', async () => {
  const { url, received } = await receiver((response, { url }) => response.writeHead(url === '/old' ? 404 : 200).end())
  const before = await instances([hook({ url: `${url}/old` })])
  const [{ id }] = await before.fire()
  const resend = `POST /__admin/webhooks/deliveries/${id}/resend`
  expect((await (await instances([], before.data)).call(resend)).status).toBe(409)

  const after = await instances([hook({ url: `${url}/${slot('consumerVersionBranch')}` })], before.data)
  expect((await after.list('?result=failed')).deliveries).toMatchObject([{ id }])
  expect((await after.call(resend)).json).toMatchObject({ id, attempts: [{ status: 404 }, { status: 200 }] })
  expect(received.at(-1).url).toBe('/feat%2Fx')
  expect((await after.list('?result=failed')).deliveries).toEqual([])
  expect((await after.call('POST /__admin/webhooks/deliveries/none/resend')).status).toBe(404)
})

test('where work may outlast the response it does, and what is then lost shows as failed', async () => {
  const held = []
  const { url } = await receiver((response) => held.push(response))
  const { fire, list, call } = await instances([hook({ url })])
  const work = []
  const [{ id }] = await fire([EVENT], { waitUntil: (promise) => work.push(promise) })
  expect((await list()).deliveries).toMatchObject([{ id, result: 'pending' }])
  expect((await call(`POST /__admin/webhooks/deliveries/${id}/resend`)).status).toBe(409)

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 60_000 })
  expect((await list('?result=failed')).deliveries[0].attempts[0].error).toContain('No outcome was recorded')
  vi.useRealTimers()
  await expect.poll(() => held.length).toBe(1)
  held[0].end()
  await Promise.all(work)
  expect((await list()).deliveries).toMatchObject([{ id, result: 'delivered' }])
})

test('a store that fails stops no delivery', async () => {
  const { url, received } = await receiver()
  const data = { ...memoryStore(), put: () => Promise.reject(new StorageError('no right', 'denied')) }
  const { fire, logs } = await instances([hook({ url })], data)
  expect([(await fire())[0].result, received.length]).toEqual(['delivered', 1])
  expect(JSON.stringify(logs)).toContain('were not recorded: no right')
})

test('pages hold each delivery once, newest first, and old ones are removed', async () => {
  const { url } = await receiver()
  const { fire, list, data } = await instances([hook({ url }), hook({ url }, { name: 'v1.0' })])
  await fire(Array(125).fill(EVENT))
  const first = await list('?limit=200')
  const second = await list(`?cursor=${first.next}`)
  const all = [...first.deliveries, ...second.deliveries]
  expect([new Set(all.map(({ id }) => id)).size, all.length, second.next]).toEqual([250, 250, null])
  expect(all).toEqual(all.toSorted((a, b) => b.time.localeCompare(a.time)))
  expect((await list('?webhook=v1.0&limit=200')).deliveries).toHaveLength(125)

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 8 * 86_400_000 })
  for (let round = 0; round < 5; round++) await fire()
  expect([(await list()).deliveries.length, (await listAll(data)).length]).toEqual([10, 20])
})
