import { expect, test, vi } from 'vitest'
import { sleep } from '../../src/base/async.ts'
import { appOver } from '../../src/http/app.ts'
import { createServices } from '../../src/http/services.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { instances, intercepted, oneWriteASecond, times } from './support.ts'

vi.mock('../../src/base/async.ts', { spy: true })

const statuses = async (mock, ...lines) => {
  const all = []
  for (const line of lines) all.push((await mock.call(line.replace(' ', ' /__run/r'))).status)
  return all
}

test('a status is marked in headers, journal and report, and fires no transition', async () => {
  const { a, admin, journal, report } = await instances({
    states: ['empty'],
    transitions: [{ after: 'ping', states: ['full'] }],
    faults: [{ interaction: 'ping', status: 429, retryAfterSeconds: 3, times: 1 }],
  })
  const { status, headers } = await a.call('GET /__run/r/ping')
  expect([status, headers.get('x-pact-fault'), headers.get('retry-after')]).toEqual([429, 'status=429', '3'])
  expect((await admin('GET /runs/r')).json.states).toEqual(['empty'])
  expect((await a.call('GET /__run/r/ping')).headers.has('x-pact-fault')).toBe(false)
  expect((await admin('GET /runs/r')).json.states).toEqual(['full'])
  expect(await journal()).toMatchObject([
    { status: 429, fault: { status: 429 } },
    { status: 200, fault: null },
  ])
  expect(await report()).toMatchObject({
    hits: 2,
    faults: 1,
    interactions: [{ description: 'ping', calls: 2, faults: 1 }],
  })
})

test('faults are chosen by id, path and method, in order, and do not hide a miss', async () => {
  const { a, admin, report } = await instances({})
  const id = (await a.call('GET /user')).headers.get('x-pact-interaction')
  const faults = [
    { interaction: id, status: 410 },
    { path: '/ping', status: 500, times: 1 },
    { path: '/ping', status: 502, times: 1 },
    { path: '/ca*', method: 'post', status: 503 },
  ]
  await admin('PATCH /runs/r', { faults })
  const lines = ['GET /user', 'GET /ping', 'GET /p%69ng', 'GET /ping', 'GET /cart', 'POST /cart']
  expect(await statuses(a, ...lines)).toEqual([410, 500, 502, 200, 200, 503])
  expect(await report()).toMatchObject({ misses: 1, faults: 4 })
})

test('counters restart when faults are given, and only then', async () => {
  const settings = { faults: [{ path: '/ping', status: 500, times: 1 }] }
  const { a, admin } = await instances(settings)
  const after = async (line, json) => (await admin(line, json)) && statuses(a, 'GET /ping', 'GET /ping')
  expect(await after('GET /runs/r')).toEqual([500, 200])
  expect(await after('PATCH /runs/r', { echo: true })).toEqual([200, 200])
  expect(await after('POST /runs/r/states', { add: ['full'] })).toEqual([200, 200])
  expect(await after('PATCH /runs/r', settings)).toEqual([500, 200])
  expect(await after('PUT /runs/r', settings)).toEqual([500, 200])
})

test.each([
  ['a plain store', () => intercepted(() => {})],
  ['one write a second to a key', () => oneWriteASecond().data],
])('the first N calls are exactly N across instances, on %s', async (_, store) => {
  const { a, b } = await instances({ faults: [{ path: '/ping', status: 503, times: 25 }] }, { data: store() })
  const burst = async (count) =>
    (await times(count, (n) => [a, b][n % 2].call('GET /__run/r/ping'))).filter(({ headers }) =>
      headers.has('x-pact-fault'),
    )
  expect(await burst(20)).toHaveLength(20)
  expect(await burst(60)).toHaveLength(5)
})

test('a claim whose answer is lost still counts once', async () => {
  const store = memoryStore()
  const put = async (key, ...rest) => {
    const etag = await store.put(key, ...rest)
    if (key.includes('/claims/')) throw new StorageError('The connection failed')
    return etag
  }
  const { a } = await instances({ faults: [{ path: '/ping', status: 500, times: 2 }] }, { data: { ...store, put } })
  expect(await statuses(a, 'GET /ping', 'GET /ping', 'GET /ping')).toEqual([500, 500, 200])
})

test('a delay comes after the journal is written, and leaves the response as it is', async () => {
  const { a, admin, journal } = await instances({ faults: [{ path: '/ping', delayMilliseconds: 60_000 }] })
  const waits = []
  vi.mocked(sleep).mockImplementation(async (milliseconds) => void waits.push([milliseconds, (await journal()).length]))
  const { text, headers } = await a.call('GET /__run/r/ping')
  expect([text, headers.get('x-pact-fault'), waits.splice(0)]).toEqual(['pong', 'delay=60000', [[60_000, 1]]])

  await admin('PATCH /runs/r', { faults: [{ path: '/ping', delayMilliseconds: { min: 10, max: 12 } }] })
  for (let n = 0; n < 60; n++) await a.call('GET /__run/r/ping')
  expect(new Set(waits.map(([milliseconds]) => milliseconds))).toEqual(new Set([10, 11, 12]))
  vi.mocked(sleep).mockRestore()
})

test("an interaction's own delay adds to a fault's, up to the limit", async () => {
  const { a, data, admin } = await instances({})
  const services = createServices({ store: a.store, data, loglevel: 'none' })
  for (const one of (await services.liveCatalog.current()).catalog.main.interactions()) one.delayMilliseconds = 70_000
  const ping = () => appOver(services).fetch(new Request('http://localhost/__run/r/ping'))
  vi.mocked(sleep).mockReset().mockResolvedValue()
  await ping()
  await admin('PATCH /runs/r', { faults: [{ path: '/ping', delayMilliseconds: 70_000 }] })
  await ping()
  expect(vi.mocked(sleep).mock.calls.map(([milliseconds]) => milliseconds)).toEqual([70_000, 120_000])
  vi.mocked(sleep).mockRestore()
})
