import { describe, expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { interaction, pact } from '../../support/pacts.ts'

const inState = (state) => interaction('GET /s', { states: [state], response: state })
const files = {
  'a.json': pact([interaction('GET /who', { response: 'a' }), ...['open', 'a, b', 'a/b', 'größe'].map(inState)]),
  'b.json': pact([interaction('GET /who', { response: 'b' }), interaction('GET /')], {
    provider: 'Billing API',
    consumer: 'app',
  }),
}

test.each([
  ['/__provider/Billing%20API/who', {}, 'b'],
  ['/__consumer/app/__provider/Billing%20API/who', {}, 'b'],
  ['/__consumer/app', {}, 'ok'],
  ['/who', { 'X-Pact-Consumer': 'app' }, 'b'],
  ['/who', { 'X-Pact-State': 'open' }, 'a'],
  ['/s', { 'X-Pact-State': 'a, b' }, 'a, b'],
  ['/s', { 'X-Pact-State': 'a/b, a, b' }, 'a, b'],
  ['/__state/a~b/s', {}, 'a/b'],
  ['/__state/a%2Fb/s', {}, 'a/b'],
  ['/s', { 'X-Pact-State': 'gr%C3%B6%C3%9Fe' }, 'größe'],
  ['/s', { 'X-Pact-State': Buffer.from('größe').toString('latin1') }, 'größe'],
])('GET %s with %j answers %s', async (target, headers, text) => {
  expect((await (await mockOf(files)).call(`GET ${target}`, { headers })).text).toBe(text)
})

test.each([
  ['/__provider/billing/who', {}, 'Billing API'],
  ['/__consumer/ap/who', {}, '"app"'],
  ['/who', { 'X-Pact-State': 'opne' }, '"open"'],
  ['/__state', {}, 'must be followed by a value'],
  ['/__consumer/app/who', { 'X-Pact-Consumer': 'web' }, 'two different values'],
])('GET %s with %j is refused', async (target, headers, hint) => {
  const { status, result, json } = await (await mockOf(files)).call(`GET ${target}`, { headers })
  expect([status, result]).toEqual([400, 'error'])
  expect(json.detail).toContain(hint)
})

describe("pact-stub-server's state filter", () => {
  test('leaves other interactions out, and the miss says so', async () => {
    const { call } = await mockOf(files, { providerState: '^grö', providerStateHeaderName: 'X-State' })
    expect((await call('GET /s')).text).toBe('größe')
    expect((await call('GET /s', { headers: { 'X-State': 'pen' } })).text).toBe('open')
    expect((await call('GET /who')).json.detail).toContain('the state filter leaves that out')
    expect((await call('GET /s', { headers: { 'X-State': '(' } })).status).toBe(400)
  })

  test('can keep those without a state', async () => {
    const { call } = await mockOf(files, { providerState: 'open', emptyProviderState: true })
    expect((await call('GET /who')).text).toBe('a')
  })
})

test('the base path is removed before matching and restored in links', async () => {
  const link = 'http://localhost:1/pages/2'
  const generators = { body: { '$.next': { type: 'MockServerURL', regex: '.*(/pages/\\d+)$', example: link } } }
  const linking = pact([interaction('GET /', { response: { body: { next: link }, generators } })])
  const { call } = await mockOf({ 'a.json': linking }, { basePath: 'mock/', missStatus: 501 })
  expect((await call('GET /mock/__provider/api')).json.next).toBe('http://localhost/mock/__provider/api/pages/2')
  expect(await call('GET /mocked')).toMatchObject({ status: 501, result: 'miss' })
  expect((await call('GET /mock/__admin/health')).status).toBe(200)
})
