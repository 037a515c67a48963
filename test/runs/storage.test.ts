import { afterEach, expect, test, vi } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { capped } from '../../src/runs/capacity.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { bytesOf } from '../support/app.ts'
import version1 from './fixtures/version-1.json' with { type: 'json' }
import { instances, intercepted, times } from './support.ts'

const HOUR = 3_600_000
const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
const keysIn = async (data) =>
  (await listAll(data)).map(({ key }) => key).filter((key) => !/^(?:snapshots|traffic)\//.test(key))

afterEach(() => vi.useRealTimers())

test('PUT keeps the journal, and DELETE removes all of one run and nothing of another', async () => {
  const { a, data, admin, report } = await instances({ faults: [{ path: '/ping', status: 500, times: 1 }] })
  await admin('PUT /runs/r2')
  await a.call('GET /__run/r2/ping')
  const others = (await keysIn(data)).filter((key) => key.includes('/r2'))
  await a.call('GET /__run/r/ping')
  await admin('PUT /runs/r')
  expect((await report()).hits).toBe(1)
  expect((await admin('DELETE /runs/r')).status).toBe(204)
  expect(await keysIn(data)).toEqual(others)
  expect((await a.call('GET /__run/r/ping')).status).toBe(400)
  expect((await admin('DELETE /runs/r')).status).toBe(204)
})

test('a large run is deleted in steps that fit one request, and its successor never sees the rest', async () => {
  let calls = 0
  const { a, data, admin, report } = await instances(
    {},
    { data: intercepted(() => void calls++), readsPerRequest: 100 },
  )
  await times(200, () => a.call('GET /__run/r/ping'))
  calls = 0
  expect((await admin('DELETE /runs/r')).status).toBe(202)
  expect(calls).toBeLessThanOrEqual(100)
  await admin('PUT /runs/r')
  expect((await report()).total).toBe(0)
  expect([(await admin('DELETE /runs/r')).status, (await admin('DELETE /runs/r')).status]).toEqual([202, 204])
  expect(await keysIn(data)).toEqual([])
})

test('a run made while its predecessor is being deleted keeps its journal', async () => {
  let armed = false
  const data = intercepted(async (method) => {
    if (!armed || method !== 'list') return
    armed = false
    await admin('PUT /runs/r')
    await a.call('GET /__run/r/ping')
  })
  const { a, admin, report } = await instances({}, { data })
  armed = true
  await admin('DELETE /runs/r')
  expect((await report()).hits).toBe(1)
})

test('entries expire by their own age and a run from its last PUT; a later PUT frees their room', async () => {
  const { a, data, admin, report } = await instances(
    { faults: [{ path: '/ping', status: 500, times: 1 }] },
    { retentionHours: 2 },
  )
  await a.call('GET /__run/r/ping')
  pass(1.5 * HOUR)
  await admin('PUT /runs/r')
  await a.call('GET /__run/r/ping')
  pass(HOUR)
  expect((await report()).hits).toBe(1)
  await admin('PUT /runs/other')
  expect((await keysIn(data)).filter((key) => key.startsWith('journals/'))).toHaveLength(1)
  pass(1.5 * HOUR)
  expect((await a.call('GET /__run/r/ping')).json.detail).toContain('has expired')
  expect((await admin('GET /runs')).json.runs.map(({ id }) => id)).toEqual(['other'])
  await admin('PUT /runs/other')
  expect(await keysIn(data)).toEqual(['runs/other.json'])
})

test('a run that is renewed just as it is swept away survives', async () => {
  let renewal = null
  const data = intercepted(async (method, key) => {
    if (method !== 'delete' || key !== 'runs/r.json') return
    renewal = b.call('PUT /__admin/runs/r', { json: { states: ['full'] } })
    for (let turn = 0; turn < 50; turn++) await new Promise(setImmediate)
  })
  const { b, admin } = await instances({}, { data })
  pass(25 * HOUR)
  await admin('PUT /runs/other')
  expect((await renewal).status).toBe(201)
  expect((await admin('GET /runs/r')).json.states).toEqual(['full'])
})

test('full memory refuses entries, but not settings, until something is deleted', async () => {
  const store = capped(memoryStore(), 15_000)
  for (const key of ['a', 'b']) await store.put(key, new Uint8Array(10_000))
  await expect(store.put('c', new Uint8Array(1))).rejects.toThrow('delete some, or use --data')
  expect(await store.put('settings', new Uint8Array(1), { etag: null })).toBeDefined()
  await store.delete('a')
  expect(await store.put('c', new Uint8Array(1))).toBeDefined()
})

test('what version 1 stored is still read', async () => {
  vi.setSystemTime('2026-01-01T01:00:00Z')
  const { a, data, admin, journal, report } = await instances()
  for (const [key, value] of Object.entries(version1)) await data.put(key, bytesOf(JSON.stringify(value)))
  expect((await admin('GET /runs/r')).json).toMatchObject({ created: '2026-01-01T00:00:00.000Z', provider: 'api' })
  expect(await report()).toMatchObject({ hits: 1, misses: 1, faults: 1, interactions: [{ description: 'ping' }] })
  expect(await journal()).toMatchObject([{ fault: { status: 503 } }, { request: { path: '/nothing' } }])
  expect((await a.call('GET /__run/r/ping')).text).toBe('pong')
  expect((await a.call('GET /__run/r/user')).json.id).toBe(7)
})

test.each([
  ['{"version": 2}', 'it has version 2'],
  ['{"version": 1}', 'it is not a run'],
  ['{"vers', 'it is damaged'],
])('the record %s is refused, not overwritten, and can be deleted', async (text, cause) => {
  const { a, data, admin } = await instances({})
  await data.put('runs/x.json', bytesOf(text))
  expect(await a.call('GET /__run/x/ping')).toMatchObject({
    status: 503,
    json: { detail: expect.stringContaining(cause) },
  })
  expect((await admin('PUT /runs/x')).status).toBe(503)
  expect((await admin('GET /runs')).json.runs).toHaveLength(1)
  await admin('DELETE /runs/x')
  expect((await admin('PUT /runs/x')).status).toBe(201)
})
