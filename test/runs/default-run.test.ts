import { afterEach, expect, test, vi } from 'vitest'
import { StorageError } from '../../src/index.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { counted, pathsOf } from '../traffic/support.ts'
import { FILES, instances, intercepted, oneWriteASecond, times } from './support.ts'

const HOUR = 3_600_000
const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
const cart = async ({ call }) => (await call('GET /cart')).text
const READ = 'get default-run.json'

async function steered(options = {}, settings = {}) {
  const mocks = await instances({ states: ['full'], ...settings }, options)
  expect((await mocks.admin('PUT /default-run', { run: 'r' })).json).toEqual({ run: 'r' })
  return mocks
}

afterEach(() => vi.useRealTimers())

test('its states, faults and journal take the traffic that names no run', async () => {
  const { b, admin, journal } = await steered({}, { faults: [{ path: '/user', status: 503, times: 1 }] })
  await admin('PUT /runs/other', { states: ['empty'] })
  const reply = await b.call('GET /cart')
  expect([reply.text, reply.headers.get('x-pact-run')]).toEqual(['apples', 'r'])
  expect([(await b.call('GET /user')).status, (await b.call('GET /user')).status]).toEqual([503, 200])
  expect((await b.call('POST /cart', { json: { item: 'pear' } })).status).toBe(201)
  expect((await b.call('GET /__run/other/cart')).text).toBe('nothing')
  expect((await b.call('GET /__state/empty/cart')).text).toBe('nothing')
  expect(pathsOf(await journal())).toEqual(['/cart', '/user', '/user', '/cart', '/cart'])
  expect((await b.call('GET /__admin/requests')).json.requests).toEqual([])
})

test('it applies at once on the instance that set it, and within the interval on another', async () => {
  pass(0)
  const watch = counted()
  const { a, b, admin } = await instances({ states: ['full'] }, { data: watch.data, refreshSeconds: 5 })
  await times(10, () => cart(b))
  expect([await cart(a), watch.count(READ)]).toEqual(['nothing', 2])
  await admin('PUT /default-run', { run: 'r' })
  expect([await cart(a), await cart(b)]).toEqual(['apples', 'nothing'])
  pass(5000)
  expect(await times(3, () => cart(b))).toEqual(['apples', 'apples', 'apples'])
  expect((await admin('DELETE /default-run')).status).toBe(204)
  expect([await cart(a), (await admin('GET /default-run')).json]).toEqual(['nothing', { run: null }])
  pass(5000)
  expect(await cart(b)).toBe('nothing')
})

test('it works without a data store', async () => {
  const mock = await mockOf(FILES)
  await mock.call('PUT /__admin/runs/r', { json: { states: ['full'] } })
  await mock.call('PUT /__admin/default-run', { json: { run: 'r' } })
  expect(await cart(mock)).toBe('apples')
})

test('a cold instance reads it while it reads the catalog', async () => {
  const watch = counted()
  const { a } = await steered({ data: watch.data })
  watch.reset()
  const store = intercepted(() => vi.waitUntil(() => watch.count(READ), { interval: 1 }), a.store)
  watch.before = (_, key) =>
    key === 'default-run.json' && vi.waitUntil(() => watch.count('get snapshot'), { interval: 1 })
  const cold = await mockOf({}, { store, data: watch.data })
  expect([await cart(cold), watch.count(READ)]).toEqual(['apples', 1])
})

test('where work may follow a response, steady traffic never waits for it', async () => {
  pass(0)
  const watch = counted()
  const { b } = await instances(undefined, { data: watch.data, refreshSeconds: 5, noTraffic: true })
  await cart(b)
  pass(4500)
  const later = []
  expect(b.app.fetch(new Request('http://localhost/cart'), { waitUntil: (one) => later.push(one) })).toBeInstanceOf(
    Response,
  )
  await Promise.all(later)
  expect(watch.count(READ)).toBe(2)
})

test.each([
  ['is deleted', ({ admin }) => admin('DELETE /runs/r')],
  ['expires', () => pass(25 * HOUR)],
  ['is made again', ({ admin }) => admin('DELETE /runs/r').then(() => admin('PUT /runs/r', { states: ['full'] }))],
])('when the run %s, traffic is answered as usual and the log says so once', async (_, end) => {
  const mocks = await steered()
  const { b, admin } = mocks
  await cart(b)
  await end(mocks)
  expect((await b.call('POST /cart', { json: { item: 'pear' } })).status).toBe(201)
  expect(await cart(b)).toBe('nothing')
  expect(b.logs.filter(({ message }) => message.includes('default run r has expired or been deleted'))).toHaveLength(1)
  expect((await admin('GET /default-run')).json).toEqual({ run: null, ended: 'r' })
  expect((await b.call('GET /__admin/requests')).json.total).toBe(2)
})

test('renewing the run writes it again, so that the bucket does not delete it first', async () => {
  const { b, data, admin } = await steered()
  const etag = async () => (await data.get('default-run.json')).etag
  const before = await etag()
  await admin('PUT /runs/other')
  await admin('PUT /runs/other')
  expect(await etag()).toBe(before)
  await admin('PUT /runs/r', { states: ['full'] })
  expect(await etag()).not.toBe(before)
  expect(await cart(b)).toBe('apples')
})

test.each([
  ['fails', () => Promise.reject(new StorageError('The store is down'))],
  ['hangs', () => new Promise(() => undefined)],
])('when reading it %s, the last that was known applies', async (_, fault) => {
  const watch = counted()
  const { a, b } = await steered({ data: watch.data })
  await cart(b)
  watch.before = (_, key) => key === 'default-run.json' && fault()
  const cold = await mockOf({}, { store: a.store, data: watch.data })
  expect(await Promise.all([cart(b), cart(cold)])).toEqual(['apples', 'nothing'])
})

test('it can be set and cleared within a second on R2', async () => {
  const { b, admin } = await steered({ data: oneWriteASecond().data })
  expect([(await admin('DELETE /default-run')).status, await cart(b)]).toEqual([204, 'nothing'])
})

test('an unknown run or key is refused', async () => {
  const { admin } = await instances({})
  expect((await admin('PUT /default-run', { run: 'rr' })).json).toMatchObject({ status: 404, nearest: ['r'] })
  for (const body of [{}, { run: 1 }, { run: 'r', states: [] }])
    expect((await admin('PUT /default-run', body)).status).toBe(400)
})

test('version 1 is read, and another is refused until it is deleted', async () => {
  const { b, data, admin } = await instances({ states: ['full'] })
  const { epoch, renewal } = JSON.parse(new TextDecoder().decode((await data.get('runs/r.json')).bytes))
  await data.put('default-run.json', bytesOf(JSON.stringify({ version: 1, id: 'r', epoch, renewal })))
  expect(await cart(b)).toBe('apples')
  await data.put('default-run.json', bytesOf('{"version": 2}'))
  expect((await admin('GET /default-run')).json.detail).toContain('it has version 2')
  await admin('DELETE /default-run')
  expect(await cart(b)).toBe('nothing')
})
