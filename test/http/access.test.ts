import { describe, expect, test } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const KEY = 'key-3f9a/+b'
const TOKEN = 'token-77c1'
const files = {
  'hidden.json': pact([
    interaction('GET /a', { states: ['hidden state'] }),
    interaction('GET /callback', { query: { code: ['abc'] } }),
  ]),
}

describe('the access key', () => {
  test.each([
    [`/__key/${encodeURIComponent(KEY)}/a`, {}],
    [`/__provider/api/__key/${encodeURIComponent(KEY)}/a`, {}],
    [`/a?code=${encodeURIComponent(KEY)}`, {}],
    [`/callback?code=abc&code=${encodeURIComponent(KEY)}`, {}],
    ['/callback?code=abc', { 'X-Pact-Key': KEY }],
    ['/a', { 'x-functions-key': KEY }],
  ])('travels in %s %j and reaches no log', async (target, headers) => {
    const { call, logs } = await mockOf(files, { accessKey: KEY })
    expect((await call(`GET ${target}`, { headers })).text).toBe('ok')
    expect(JSON.stringify(logs)).not.toContain('3f9a')
  })

  test('is needed to learn anything', async () => {
    const { call } = await mockOf(files, { accessKey: KEY, adminToken: TOKEN })
    const targets = ['/a', '/nothing', '/__state/hidden/a', `/__key/${KEY.slice(0, 5)}/a`, '/a?code=abc', '/__run/x/a']
    const answers = await Promise.all(
      targets.map((target) => call(`GET ${target}`, { headers: { Authorization: `Bearer ${KEY}` } })),
    )
    expect(new Set(answers.map(({ status, text }) => `${status} ${text}`)).size).toBe(1)
    expect(answers[0].status).toBe(401)
    expect((await call('GET /__admin/health')).json).toEqual({ status: 'ok' })
  })

  test('is masked when it turns up in the wrong place', async () => {
    const { call, logs } = await mockOf(files, { accessKey: KEY })
    const { text } = await call(`GET /a/__key/${encodeURIComponent(KEY)}?k=${encodeURIComponent(KEY)}`, {
      headers: { 'X-Pact-Key': KEY },
    })
    expect(text + JSON.stringify(logs)).not.toContain('3f9a')
  })
})

describe('the admin routes', () => {
  test.each([
    [{}, 200],
    [{ headers: { Origin: 'http://localhost' } }, 200],
    [{ origin: 'http://127.0.0.1:8080' }, 200],
    [{ headers: { Origin: 'http://localhost:3000' } }, 403],
    [{ headers: { Origin: 'null' } }, 403],
    [{ origin: 'http://rebound.example' }, 403],
    [{ origin: 'http://127.0.0.1.example' }, 403],
    [{ loopback: false }, 403],
  ])('without a token answer %j with %i', async (request, status) => {
    const response = await (await mockOf(files)).call('GET /__admin/pacts', request)
    expect(response.status).toBe(status)
    expect(response.headers.has('access-control-allow-origin')).toBe(false)
  })

  test('with a token need it everywhere', async () => {
    const { call } = await mockOf(files, { adminToken: TOKEN })
    const statusWith = async (token) =>
      (await call('GET /__admin/interactions', { headers: { Authorization: `Bearer ${token}` } })).status
    expect(await Promise.all([TOKEN, `${TOKEN}${TOKEN}`, TOKEN.slice(0, -1), ''].map(statusWith))).toEqual([
      200, 401, 401, 401,
    ])
    expect((await call('GET /__admin/nothing')).status).toBe(401)
  })
})
