import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { expect, onTestFinished, test, vi } from 'vitest'
import { mockOf } from '../support/app.ts'
import { MESSAGE_FILES } from './support.ts'

let deadline = new AbortController()

async function messages(options) {
  const mock = await mockOf(MESSAGE_FILES, options)
  const trigger = (name, json, query = '') =>
    mock.call(`POST /__admin/messages/${encodeURIComponent(name)}/trigger${query}`, { json })
  return { ...mock, trigger }
}

async function target(answer) {
  const received = []
  const server = createServer(async (request, response) => {
    received.push({ url: request.url, headers: request.headers, body: await buffer(request) })
    answer(response)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return { received, messageTarget: [`hook=http://me:SESAME%40@127.0.0.1:${server.address().port}/in?sig=SESAME`] }
}

test('lists messages of versions 3 and 4 with their examples, and the names of targets', async () => {
  const { call } = await messages({ messageTarget: ['hook=http://127.0.0.1/SESAME'] })
  const { json, text } = await call('GET /__admin/messages')
  expect(json.messages.map(({ synchronous }) => synchronous)).toEqual([false, false, true, true, false, false])
  expect(json.messages[2]).toMatchObject({
    label: 'by-name',
    request: { body: { name: 'a' } },
    contents: [{ body: { price: 1 } }],
  })
  expect([json.targets, text.includes('SESAME')]).toEqual([['hook'], false])
  expect((await call('GET /__admin/messages?provider=api&branch=next')).json.messages).toHaveLength(1)
})

test('a trigger applies generators and keeps literals, text and bytes', async () => {
  const { trigger } = await messages()
  const { json, text } = await trigger('an order', { state: 'sent', params: { id: 5 } })
  expect(json.contents).toMatchObject([
    { encoding: 'json', metadata: { topic: 'orders' }, body: { id: 5, status: 'sent' } },
  ])
  expect(json.contents[0].body.code).toHaveLength(36)
  expect(text).toContain('"total":10.0')
  expect((await trigger('a note')).json.contents).toMatchObject([{ encoding: 'text', body: 'héllo' }])
  for (const name of ['image', 'a png/gif image', 'a png~gif image']) {
    expect((await trigger(name)).json.contents).toMatchObject([{ encoding: 'base64', body: 'AP8B' }])
  }
})

test('an ambiguous name lists its candidates, and can be narrowed', async () => {
  const { call, trigger } = await messages()
  const { status, json } = await trigger('an order')
  expect([status, json.candidates.map(({ states }) => states)]).toEqual([409, [['paid'], ['sent']]])
  await call('PUT /__admin/runs/r', { json: { states: [{ name: 'sent', params: { id: 9 } }] } })
  const bodyOf = async (...given) => (await trigger(...given)).json.contents[0].body
  expect(await bodyOf(json.candidates[0].id)).toMatchObject({ status: 'paid' })
  expect(await bodyOf('an order', undefined, '?state=paid')).toMatchObject({ status: 'paid' })
  expect(await bodyOf('an order', { branch: 'next' })).toMatchObject({ status: 'settled' })
  expect(await bodyOf('an order', { run: 'r' })).toMatchObject({ status: 'sent', id: 9 })
})

test('a synchronous message answers the request that matches it', async () => {
  const { trigger } = await messages()
  const answers = async (request) => (await trigger('a quote', { request })).json.contents.map(({ body }) => body)
  expect(await answers({ body: { name: 'pear' } })).toEqual([{ price: 1 }])
  expect(await answers({ body: '{"code": "77"}' })).toEqual([{ price: 2 }, { done: true }])
  expect(await answers({ body: btoa('{"name": "b"}'), encoding: 'base64' })).toEqual([{ price: 1 }])
  const { status, json } = await trigger('by-code', { request: { body: { code: 'x' } } })
  expect([status, json.closest[0].mismatches]).toMatchObject([422, [{ path: '$.code', actual: 'x' }]])
})

test.each([
  ['a nite', {}, 404, 'The nearest: "a note"'],
  ['a note', { provider: 'api' }, 404, 'No message is called'],
  ['a note', { state: 'payd' }, 400, 'The nearest: "paid"'],
  ['a note', { run: 'r' }, 400, 'No run is called'],
  ['a note', { target: 'http://127.0.0.1/' }, 400, 'No target is called'],
  ['a note', { url: 'http://127.0.0.1/' }, 400, 'unknown key "url"'],
  ['a note', { request: {} }, 400, 'asynchronous'],
  ['a quote', { request: { contents: 1 } }, 400, 'request has the unknown key "contents"'],
  ['a quote', { request: { body: '!', encoding: 'base64' } }, 400, 'not base64'],
])('refuses %s with %j', async (name, json, status, detail) => {
  const { trigger } = await messages()
  expect((await trigger(name, json)).json).toMatchObject({ status, detail: expect.stringContaining(detail) })
})

test('posts to a target what it returns', async () => {
  const { received, messageTarget } = await target((response) => response.writeHead(202).end())
  const { trigger } = await messages({ messageTarget })
  const { json } = await trigger('an order', { state: 'paid', target: 'hook' })
  const [{ url, headers, body }] = received
  expect([url, headers.authorization, headers['content-type']]).toEqual([
    '/in?sig=SESAME',
    `Basic ${btoa('me:SESAME@')}`,
    'application/json',
  ])
  expect(JSON.parse(body)).toEqual(json.contents[0].body)
  expect(JSON.parse(atob(headers['pact-message-metadata']))).toMatchObject({ topic: 'orders' })
  expect((await trigger('by-code', { target: 'hook' })).json.delivery).toEqual({ target: 'hook', statuses: [202, 202] })
})

test.each([
  ['refuses', (response) => response.writeHead(500).end('SESAME'), 502, 'answered 500'],
  [
    'redirects',
    (response) => response.writeHead(307, { Location: '/SESAME' }).end(),
    502,
    'redirects are not followed',
  ],
  ['hangs up', (response) => response.destroy(), 502, 'could not be reached'],
  ['is silent', () => deadline.abort(), 504, 'did not answer within 10 seconds'],
])('a target that %s is an error that does not give its URL away', async (_, answer, status, detail) => {
  deadline = new AbortController()
  vi.spyOn(AbortSignal, 'timeout').mockReturnValueOnce(deadline.signal)
  const { received, messageTarget } = await target(answer)
  const { trigger, logs } = await messages({ messageTarget })
  const { json, text } = await trigger('a note', { target: 'hook' })
  expect([json, received.length]).toMatchObject([{ status, detail: expect.stringContaining(detail) }, 1])
  expect(text + JSON.stringify(logs)).not.toMatch(/SESAME|127\.0/)
})
