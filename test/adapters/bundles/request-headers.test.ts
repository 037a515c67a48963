// The headers that the caller sent, where a platform hands the function others.
import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { bundleOf, deploy, putAll, send } from '../../support/bundles.ts'
import { startMiniflare } from '../../support/emulators.ts'
import { pact } from './pacts.ts'

describe('on Azure', () => {
  const HEADERS = { host: 'shop.test', 'x-pact-key': 'the-key', 'x-tenant': 'a', 'content-type': 'application/json' }
  const FORWARDED = { 'x-forwarded-host': 'front.test', 'x-forwarded-for': '192.0.2.1' }
  const wanted = { Host: ['shop.test'], 'X-Tenant': ['a'] }
  const NAMES = ['headers', 'Headers', 'HEADERS', 'query', 'Query', 'params', 'route', 'sys', '$request', '__proto__']
  let deployment: Awaited<ReturnType<typeof deploy>>
  const call = (path, options) => send(deployment.urls[0], path, { method: 'POST', headers: HEADERS, ...options })
  beforeAll(async () => {
    deployment = await deploy('azure', { instances: 1, env: { PACTHOST_ACCESS_KEY: 'the-key' }, watched: false })
    const anyText = { matchers: [{ match: 'type' }] }
    const byQuery = (name) => ({ query: { [name]: ['1'] }, matchingRules: { query: { [name]: anyText } } })
    const file = pact([
      [{ method: 'POST', path: '/body', headers: wanted }, { status: 201 }],
      [{ method: 'POST', path: '/forwarded', headers: FORWARDED }, { status: 201 }],
      [{ path: '/get', headers: wanted, body: { contentType: 'application/json', content: { headers: 1 } } }, {}],
      ...NAMES.map((name) => [{ method: 'POST', path: '/query', headers: wanted, ...byQuery(name) }, { status: 202 }]),
    ])
    await putAll(deployment.pacts, [['a.json', file]])
  })
  afterAll(() => deployment?.stop())

  const VALUES = [
    1,
    'text',
    '[1]',
    {},
    { 'x-tenant': 'b' },
    { 'not a name': 'x' },
    { a: '日本\n' },
    { host: 'shop.test' },
  ]

  test.each(NAMES)('a JSON field or a parameter named %s leaves them alone', async (name) => {
    for (const value of VALUES) {
      const text = JSON.stringify(value)
      expect((await call('/body', { body: `{"${name}":${text}}` })).status, text).toBe(201)
      const query = new URLSearchParams([[name, typeof value === 'string' ? value : text]])
      expect((await call(`/query?${query}`)).status, text).toBe(202)
    }
  })

  test('such a field cannot stand in for a header', async () => {
    const reply = await call('/body', { headers: { host: 'shop.test' }, body: JSON.stringify({ Headers: HEADERS }) })
    expect(reply.status).toBe(401)
  })

  test('such a field in the body of a GET is matched', async () => {
    expect((await call('/get', { method: 'GET', body: '{"headers":1}' })).status).toBe(200)
  })

  test("the caller's X-Forwarded headers arrive, not those of the host's proxy", async () => {
    expect((await call('/forwarded', { headers: { ...HEADERS, ...FORWARDED } })).status).toBe(201)
  })
})

test("on Workers, Accept-Encoding is the caller's", async ({ onTestFinished }) => {
  const miniflare = await startMiniflare([
    {
      modulesRoot: '/',
      modules: [{ type: 'ESModule', path: '/index.mjs', contents: readFileSync(bundleOf('workers'), 'utf8') }],
      bindings: { PACTHOST_STORE: 'r2://PACTS/pacts' },
      r2Buckets: { PACTS: 'pacthost' },
      unsafeDirectSockets: [{ host: '127.0.0.1', port: 0 }],
    },
  ])
  onTestFinished(() => miniflare.dispose())
  const accepting = (coding, status) => [
    { method: 'POST', path: '/a', headers: { 'Accept-Encoding': [coding] } },
    { status },
  ]
  const file = pact([
    accepting('br, gzip', 201),
    accepting('identity', 202),
    [{ path: '/a', body: { contentType: 'text/plain', content: 'sent' } }, { status: 206 }],
    [{ method: 'PUT', path: '/a', body: { contentType: 'text/plain', content: 'sent' } }, { status: 203 }],
  ])
  await (await miniflare.getR2Bucket('PACTS')).put('pacts/a.json', file)
  // Miniflare's front door rewrites the header as Cloudflare's does.
  const { origin } = await miniflare.ready
  const statusOf = async (method, headers, body) => (await send(origin, '/a', { method, headers, body })).status
  expect(await statusOf('POST', { 'accept-encoding': 'identity' })).toBe(202)
  expect(await statusOf('POST', { 'accept-encoding': 'br, gzip' })).toBe(201)
  expect(await statusOf('POST', {})).toBe(404)
  expect(await statusOf('PUT', { 'content-type': 'text/plain' }, 'sent')).toBe(203)
  // Past the front door, a request brings the `cf` object itself.
  const cf = JSON.stringify({ clientAcceptEncoding: 'identity' })
  const direct = await miniflare.unsafeGetDirectURL()
  const headers = { 'content-type': 'text/plain', 'accept-encoding': 'br', 'mf-cf-blob': cf }
  expect((await send(direct.origin, '/a', { headers, body: 'sent' })).status).toBe(206)
  expect((await send(direct.origin, '/a', { method: 'POST', headers })).status).toBe(202)
})
