import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readEvent, sourceOf } from '../../src/adapters/lambda/event.ts'
import { createHandler } from '../../src/adapters/lambda/index.ts'
import { resultOf } from '../../src/adapters/lambda/result.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { canonicalPath, formatQuery, parseQuery } from '../../src/syntax/http/url.ts'
import { mockOf } from '../support/app.ts'
import { eventOf, replyOf, SERVICES } from '../support/bundles/lambda-events.mjs'
import { fuzz } from '../support/fuzz.ts'
import { interaction, pact } from '../support/pacts.ts'

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ maxLength: 6 }),
  fc.constant('%41 +?#\\'),
)
const bytes = fc.oneof(fc.uint8Array(), text, fc.constant('\uFEFFa')).map((value) => Buffer.from(value))
const word = fc.stringMatching(/^[!-+--:<-~é日]{1,8}$/u)
const GET = { method: 'GET', url: '/', headers: [], body: Buffer.alloc(0) }
const latin1 = (value) => Buffer.from(value).toString('latin1')

describe.each(SERVICES)('%s', (service) => {
  const source = sourceOf(eventOf(service, GET))

  test('a request arrives as it was sent', () => {
    const segments = fc.array(text.filter((segment) => !/\/|^\.\.?$/.test(segment)))
    const repeats = fc.array(text, { minLength: 1, maxLength: service === 'alb' ? 1 : 3 })
    const query = fc.uniqueArray(fc.tuple(text, repeats), { selector: ([name]) => name })
    const method = fc.constantFrom('GET', 'HEAD', 'POST', 'PATCH', 'OPTIONS')
    const arrives = (method, segments, query, value, body) => {
      const path = `/${segments.map(encodeURIComponent).join('/')}`
      const headers = [
        ['X-A', value],
        ['X-Empty', ''],
        ['Cookie', 'a=1; b=2'],
        ['Host', 'mock.test'],
      ]
      const [request, delivery] = readEvent(
        eventOf(service, { method, url: `${path}?${formatQuery(query)}`, headers, body }),
      )
      const url = new URL(request.url)
      expect([request.method, url.origin, canonicalPath(url.pathname)]).toEqual([
        method,
        'https://mock.test',
        canonicalPath(path),
      ])
      expect(parseQuery(url.search.slice(1))).toEqual(new Map(query))
      expect(Object.fromEntries(request.headers)).toEqual({
        'x-a': latin1(value),
        'x-empty': '',
        cookie: 'a=1; b=2',
        host: 'mock.test',
      })
      expect(Buffer.from(delivery.body)).toEqual(body)
    }
    fuzz(fc.property(method, segments, query, word, bytes, arrives))
  })

  test('a response leaves as it was written', () => {
    const leaves = async (status, body, cookies, value) => {
      const headers = [...cookies.map((cookie) => ['set-cookie', cookie]), ['x-a', value], ['x-empty', '']]
      const response = new Response(body, { status, headers: headers.map(([name, line]) => [name, latin1(line)]) })
      const reply = replyOf(service, await resultOf(response, source))
      const lines = reply.headers
        .map(([name, line]) => [name.toLowerCase(), line])
        .sort(([a], [b]) => a.localeCompare(b))
      expect({ ...reply, headers: lines }).toEqual({ status, body, headers })
    }
    return fuzz(fc.asyncProperty(fc.constantFrom(200, 302, 418, 599), bytes, fc.array(word), word, leaves))
  })

  test('a response past the cap becomes an error that a browser can read', async () => {
    const cap = service.startsWith('alb') ? 1_000_000 : 6 * 1024 * 1024
    const init = { headers: { 'access-control-allow-origin': 'https://a.test' } }
    const replyTo = async (body) => replyOf(service, await resultOf(new Response(body, init), source))
    expect((await replyTo('a'.repeat(cap - 1000))).status).toBe(200)
    for (const body of [Buffer.alloc(cap * 0.8, 255), '"'.repeat(cap / 2)]) {
      const reply = await replyTo(body)
      expect([reply.status, JSON.parse(reply.body).detail]).toEqual([502, expect.stringContaining(`${cap} bytes`)])
      expect(reply.headers).toContainEqual(['access-control-allow-origin', 'https://a.test'])
    }
  })
})

test.each(['http-api', 'http-api-1.0', 'rest-api'])('%s: the stage becomes a prefix, once', (service) => {
  for (const url of ['/', '/a', '/prod/a', '/products']) {
    const [request, { prefix }] = readEvent(eventOf(service, { ...GET, url }, 'prod'))
    expect([new URL(request.url).pathname, prefix]).toEqual([url, '/prod'])
  }
})

test('a REST API on a custom domain has no stage in its URLs', () => {
  const event = eventOf('rest-api', { ...GET, url: '/prod/a' })
  event.requestContext.stage = 'prod'
  const [request, { prefix }] = readEvent(event)
  expect([new URL(request.url).pathname, prefix]).toEqual(['/prod/a', undefined])
})

test('no event crashes the handler', () => {
  const handler = createHandler({ store: memoryStore(), loglevel: 'none' })
  const damaged = fc.constantFrom(...SERVICES).chain((service) => {
    const event = eventOf(service, GET)
    const changes = fc.dictionary(fc.constantFrom(...Object.keys(event), 'cookies', 'body'), fc.jsonValue(), {
      maxKeys: 2,
    })
    return changes.map((change) => ({ ...event, ...change }))
  })
  const answers = async (event) => expect([400, 404]).toContain((await handler(event)).statusCode)
  return fuzz(fc.asyncProperty(fc.oneof(fc.jsonValue(), damaged), async (event) => void (await answers(event))))
})

test.each([
  [{}, 'PACTHOST_STORE is not set'],
  [{ store: 'azblob://c' }, 'use s3:// or a folder'],
  [{ store: 's3://b', missStatus: 7 }, 'missStatus'],
])('the options %j give callers the cause', async (options, cause) => {
  const result = await createHandler({ ...options, log() {} })(eventOf('function-url', GET))
  expect([result.statusCode, JSON.parse(result.body).detail]).toEqual([503, expect.stringContaining(cause)])
})

test.each([
  ['without the raw fields', { requestContext: { http: { method: 'GET', path: '/a' } } }],
  ['with single values only', { httpMethod: 'GET', path: '/a' }],
  ['with empty lists', { httpMethod: 'GET', path: '/a', multiValueHeaders: {}, multiValueQueryStringParameters: {} }],
  ['with both forms', { httpMethod: 'GET', path: '/a', multiValueHeaders: { 'x-a': ['1'] } }],
])('an event %s loses no header or parameter', (_, event) => {
  const [{ url, headers }] = readEvent({ ...event, headers: { 'X-A': '1' }, queryStringParameters: { q: 'a&b' } })
  expect([url, headers.get('x-a')]).toEqual(['https://localhost/a?q=a%26b', '1'])
})

test('an error inside an interaction is logged once, though another interaction answers', async () => {
  const broken = interaction('GET /a', { description: 'broken', response: { status: 'fine' } })
  const { store } = await mockOf({ 'a.json': pact([broken, interaction('GET /a')]) })
  const logs = []
  const handler = createHandler({ store, loglevel: 'error', log: ({ message }) => logs.push(message) })
  for (const _ of [1, 2]) expect((await handler({ httpMethod: 'GET', path: '/a' })).body).toBe('ok')
  expect(logs).toEqual([expect.stringContaining('a.json: interactions[0].response.status')])
})

test('a response past the cap is journalled as the error that the caller got', async () => {
  const store = memoryStore()
  await store.put('a.json', Buffer.from(pact([interaction('GET /a', { response: 'a'.repeat(1_000_000) })])))
  const handler = createHandler({ store, adminToken: 'the-token', loglevel: 'none' })
  const headers = [['authorization', 'Bearer the-token']]
  const call = (service, method, url, body = '') =>
    handler(eventOf(service, { method, url, headers, body: Buffer.from(body) }))
  await call('alb', 'PUT', '/__admin/runs/r', '{}')
  expect((await call('alb', 'GET', '/__run/r/a')).statusCode).toBe(502)
  const { requests } = JSON.parse((await call('alb', 'GET', '/__admin/runs/r/requests')).body)
  expect(requests).toMatchObject([{ result: 'error', status: 502, detail: expect.stringContaining('1000000 bytes') }])
  expect((await call('function-url', 'GET', '/__run/r/a')).statusCode).toBe(200)
})
