import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { StorageError } from '../../src/index.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { FILES, instances, LAMPS, times } from '../runs/support.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { fuzz } from '../support/fuzz.ts'
import version1 from './fixtures/version-1.json' with { type: 'json' }
import { allPages, counted, pathsOf } from './support.ts'

const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
const traffic = async ({ call }, query = '', headers = undefined) =>
  (await call(`GET /__admin/requests?${query}`, { headers })).json
const QUIET = { refreshSeconds: 3600 }

afterEach(() => vi.useRealTimers())

test('misses, errors and passed-over states are read at once from another instance', async () => {
  const { a, b } = await instances({}, { files: { ...FILES, ...LAMPS } })
  await a.call('POST /cart', { json: { item: 1 } })
  await a.call('GET /__state/nope/cart')
  await a.call('GET /__state/withdrawn/lamp', { headers: { Authorization: 'Bearer a.b' } })
  await a.call('GET /__run/gone/cart')
  await a.call('GET /__state')
  await a.call('GET /__run/r/in-a-run')
  await a.call('OPTIONS /cart', { headers: { Origin: 'http://shop', 'Access-Control-Request-Method': 'GET' } })
  expect(await traffic(b)).toMatchObject({
    requests: [
      { result: 'error', detail: '/__state must be followed by a value.' },
      { result: 'error', status: 400, detail: expect.stringContaining('gone') },
      { result: 'hit', selectors: '/__state/withdrawn', passedOver: [{ description: 'a withdrawn lamp' }] },
      { result: 'error', request: { path: '/cart' } },
      { result: 'miss', request: { body: { content: '{"item":1}' } } },
    ],
    next: null,
    total: 5,
    dropped: 0,
  })
  const [miss] = (await traffic(b, 'result=miss')).requests
  expect(miss.closest[0]).toMatchObject({ description: 'add an item', mismatches: [{ path: '$.item' }] })
})

test('where nothing may follow a response, hits call no store and travel with the next miss or read', async () => {
  const watch = counted()
  const { a, b } = await instances(undefined, { data: watch.data, ...QUIET })
  await a.call('GET /user')
  watch.reset()
  expect(a.app.fetch(new Request('http://localhost/user'))).toBeInstanceOf(Response)
  expect(watch.calls).toEqual([])
  await a.call('GET /none')
  expect(watch.calls).toHaveLength(1)
  await a.call('GET /flags')
  expect(pathsOf((await traffic(b)).requests)).toEqual(['/none', '/user', '/user'])
  await traffic(a)
  expect((await traffic(b)).total).toBe(4)
})

test('elsewhere hits are written in one batch after their responses', async () => {
  pass(0)
  const watch = counted()
  const { a, b } = await instances(undefined, { data: watch.data, ...QUIET })
  await a.call('GET /user')
  const later = []
  for (let n = 0; n < 999; n++)
    a.app.fetch(new Request('http://localhost/user'), { waitUntil: (one) => later.push(one) })
  expect([watch.count('put traffic/'), later.length]).toEqual([0, 1])
  await Promise.all(later)
  expect(watch.count('put traffic/')).toBe(1)
  expect(await traffic(b)).toMatchObject({ total: 50, dropped: 950 })
})

test('a flood causes few writes, and every request is either kept or counted', async () => {
  pass(0)
  const watch = counted()
  const { a, b } = await instances(undefined, { data: watch.data, ...QUIET })
  await times(500, (n) => a.call(`GET /none/${n}`))
  await times(500, () => a.call('GET /user'))
  expect(watch.count('put traffic/')).toBe(50)
  pass(1000)
  await times(10, () => a.call('GET /later'))
  expect(watch.count('put traffic/')).toBe(52)
  await traffic(a)
  const { total, dropped } = await traffic(b, 'result=miss')
  expect([total, dropped]).toEqual([109, 401])
  expect((await traffic(b)).dropped).toBe(401 + 450)
})

test('large bodies do not pile up in memory', async () => {
  const { a } = await instances(undefined, QUIET)
  await times(10, () => a.call('POST /cart', { json: { item: 'x'.repeat(400_000) } }))
  expect(await traffic(a)).toMatchObject({ total: 2, dropped: 8 })
})

test('a failing store changes no response, and what it refused is stored later', async () => {
  const watch = counted()
  const { a, b } = await instances(undefined, { data: watch.data, strict: true, ...QUIET })
  const usual = await a.call('GET /none')
  watch.before = (method) => method === 'put' && Promise.reject(new StorageError('The store is down'))
  for (let n = 0; n < 3; n++) {
    const { status, text, headers } = await a.call('GET /none')
    expect([status, text, [...headers]]).toEqual([usual.status, usual.text, [...usual.headers]])
  }
  expect(a.logs.filter(({ message }) => message.includes('The store is down'))).toHaveLength(1)
  expect([(await traffic(a)).total, (await traffic(b)).total]).toEqual([4, 1])
  watch.before = () => undefined
  pass(11_000)
  await a.call('GET /none')
  expect((await traffic(b)).total).toBe(5)
})

test('a store that hangs holds up one miss, and not those after it', async () => {
  pass(0)
  const watch = counted()
  const { a } = await instances(undefined, { data: watch.data, ...QUIET })
  await a.call('GET /user')
  watch.before = (method) => method === 'put' && new Promise(() => undefined)
  expect((await a.call('GET /none')).status).toBe(404)
  expect(a.app.fetch(new Request('http://localhost/none'))).toBeInstanceOf(Response)
})

test('credentials are masked, and a caller without the key causes no write and leaves only its path', async () => {
  const watch = counted()
  const secrets = { accessKey: 'the-access-key', adminToken: 'the-admin-token' }
  const { a } = await instances(undefined, { data: watch.data, ...secrets })
  await a.call('GET /__key/hush-1/cart?code=hush-2', { headers: { 'X-Other': 'hush-3' } })
  expect(watch.count('put traffic/')).toBe(0)
  await a.call('POST /__key/the-access-key/__provider/api/cart?token=hush-4', {
    json: { password: 'hush-5' },
    headers: { Authorization: 'Bearer hush-6' },
  })
  const asAdmin = { Authorization: 'Bearer the-admin-token' }
  expect((await traffic(a, '', asAdmin)).requests).toMatchObject([{ selectors: '/__provider/api' }, { status: 401 }])
  expect((await traffic(a, 'text=hush', asAdmin)).requests).toEqual([])
  const [{ key }] = await listAll(watch.data, 'traffic/')
  expect(new TextDecoder().decode((await watch.data.get(key)).bytes)).not.toMatch(/hush|the-access-key/)
  expect((await a.call('GET /__admin/requests')).status).toBe(401)
})

test('entries expire, and a later read deletes them', async () => {
  const { a, b, data } = await instances(undefined, { retentionHours: 1 })
  await a.call('GET /old')
  pass(40 * 60_000)
  await a.call('GET /new')
  pass(40 * 60_000)
  expect(pathsOf((await traffic(b)).requests)).toEqual(['/new'])
  expect(await listAll(data, 'traffic/')).toHaveLength(1)
})

test('without a data store, the latest 1,000 batches are kept in memory', async () => {
  const mock = await mockOf(FILES, QUIET)
  for (let n = 0; n < 1005; n++) {
    pass(500)
    await mock.call(`GET /${n}`)
  }
  const paths = pathsOf(await allPages((query) => mock.call(`GET /__admin/requests?${query}`), 'limit=200'))
  expect(paths).toEqual(Array.from({ length: 1000 }, (_, n) => `/${1004 - n}`))
  const searched = await allPages((query) => mock.call(`GET /__admin/requests?${query}`), 'text=/7+no')
  expect(searched).toHaveLength(1 + 10 + 100)
})

test('--no-traffic stores nothing, and the route says so', async () => {
  const { a, data } = await instances(undefined, { noTraffic: true })
  await a.call('GET /none')
  expect(await listAll(data, 'traffic/')).toEqual([])
  expect(await traffic(a)).toMatchObject({ status: 404, detail: expect.stringContaining('--no-traffic') })
})

test('a poll lists only the last minutes, and reads nothing twice', async () => {
  const watch = counted()
  const { a, b } = await instances(undefined, { data: watch.data, ...QUIET })
  for (let n = 0; n < 100; n++) {
    pass(20_000)
    await a.call(`GET /${n}`)
  }
  await traffic(b, 'since=30s')
  watch.reset()
  expect(pathsOf((await traffic(b, 'since=30s')).requests)).toEqual(['/99', '/98'])
  expect(watch.count('get')).toBe(0)
  expect(watch.listed).toBeLessThanOrEqual(10)
})

test('pages hold each entry once and in order, however the batches of two instances overlap', async () => {
  const step = fc.record({ second: fc.boolean(), miss: fc.boolean(), pause: fc.constantFrom(0, 0, 1, 700, 200_000) })
  const property = fc.asyncProperty(
    fc.array(step, { maxLength: 40 }),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom('', '&result=miss', '&result=hit', '&text=user'),
    async (steps, limit, filter) => {
      const { a, b } = await instances(undefined, { data: counted(3).data, readsPerRequest: 8, ...QUIET })
      for (const { second, miss, pause } of steps) {
        pass(pause)
        await (second ? b : a).call(miss ? 'GET /none' : 'GET /user')
      }
      await traffic(b)
      const entries = await allPages((query) => a.call(`GET /__admin/requests?${query}`), `limit=${limit}${filter}`)
      const ids = entries.map(({ id }) => id)
      expect(ids).toEqual([...new Set(ids)].sort().reverse())
      const wanted = steps.filter(({ miss }) => !filter || miss === filter.endsWith('miss'))
      expect(entries.filter(({ result }) => !filter.includes('text') || result === 'hit')).toHaveLength(wanted.length)
    },
  )
  await fuzz(property, 40)
})

test('what version 1 stored is still read, and a batch that cannot be read hides no other', async () => {
  vi.setSystemTime('2026-01-01T01:00:00Z')
  const { a, data } = await instances()
  for (const [key, value] of Object.entries(version1)) {
    await data.put(key, bytesOf(JSON.stringify(value)))
    await data.put(key.replace(/\w+\.json$/, 'bad.json'), bytesOf('{"version": 2}'))
  }
  await data.put('traffic/mixed/notes.txt', bytesOf('x'))
  expect(await traffic(a)).toEqual({ requests: Object.values(version1)[0].entries, next: null, total: 1, dropped: 0 })
})
