import { afterEach, describe, expect, test, vi } from 'vitest'
import { listAll } from '../../src/storage/blob-store.ts'
import { bytesOf } from '../support/app.ts'
import { allPages, counted, pathsOf } from '../traffic/support.ts'
import { instances, runOn } from './support.ts'

const pass = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
afterEach(() => vi.useRealTimers())

/** The run `r` with `count` entries, one a second up to now, in a store that takes no hints. */
async function journalOf(count) {
  const watch = counted()
  const mocks = await instances({}, { data: watch.data })
  const { epoch } = JSON.parse(new TextDecoder().decode((await watch.inner.get('runs/r.json')).bytes))
  const now = Date.now()
  for (let n = 0; n < count; n++) {
    const id = `${now - (count - n) * 1000}-000-${'a'.repeat(12)}`
    const request = { method: 'GET', path: `/${n}`, query: {}, headers: {}, body: null }
    const entry = JSON.stringify({ version: 1, id, result: 'miss', states: [], request })
    await watch.inner.put(`journals/r/${epoch}/requests/${id}.miss.none.json`, bytesOf(entry))
  }
  watch.reset()
  return { ...mocks, watch }
}

test('20,000 entries are read once each, and listed twice', async () => {
  const { a, watch } = await journalOf(20_000)
  const entries = await runOn(a).requests()
  expect(pathsOf(entries)).toEqual(Array.from({ length: 20_000 }, (_, n) => `/${n}`))
  expect([watch.count('get journals/'), watch.listed, watch.count('list')]).toEqual([20_000, 40_000, 42])
})

test('newest first, each instance that is asked lists once', async () => {
  const { a, b, watch } = await journalOf(2_000)
  let turn = 0
  const ask = (query) => (turn++ % 2 ? a : b).call(`GET /__admin/runs/r/requests?${query}`)
  expect(pathsOf(await allPages(ask, 'order=newest'))).toEqual(Array.from({ length: 2000 }, (_, n) => `/${1999 - n}`))
  expect(watch.listed).toBe(4_000)
})

test('a poll lists only the last minutes, and reads nothing twice', async () => {
  const { admin, watch } = await journalOf(5_000)
  const poll = async () => (await admin('GET /runs/r/requests?order=newest&since=30s&limit=1')).json
  await poll()
  watch.reset()
  expect(pathsOf((await poll()).requests)).toEqual(['/4999'])
  expect(watch.count('get journals/')).toBe(0)
  expect(watch.listed).toBeLessThanOrEqual(200)
})

test('pages reach what comes meanwhile, and a later reader is never given an earlier listing', async () => {
  const { a, b, data, admin } = await journalOf(6)
  const first = (await admin('GET /runs/r/requests?limit=2')).json
  await b.call('GET /__run/r/new')
  const [{ key }] = (await listAll(data, 'journals/')).slice(2)
  await data.put(key.replace('-000-aaaa', '-001-aaaa'), (await data.get(key)).bytes)

  const later = (await b.call('GET /__admin/runs/r/requests?limit=2')).json
  expect(pathsOf((await admin(`GET /runs/r/requests?limit=2&cursor=${later.next}`)).json.requests)).toEqual([
    '/2',
    '/2',
  ])
  const rest = (await a.call(`GET /__admin/runs/r/requests?cursor=${first.next}`)).json
  expect([pathsOf(rest.requests).at(-1), rest.total]).toEqual(['/new', 8])
})

test('the id of an entry serves as a cursor, and a cursor with other filters follows those', async () => {
  const { admin, journal } = await journalOf(4)
  const { requests, next } = (await admin('GET /runs/r/requests?limit=1')).json
  expect(pathsOf(await journal(`?cursor=${requests[0].id}`))).toEqual(['/1', '/2', '/3'])
  expect(await journal(`?cursor=${next}&result=hit&limit=1`)).toEqual([])
})

test('a search reads a bounded number of entries a page, and goes on from there', async () => {
  const { admin, watch } = await journalOf(1_000)
  expect((await admin('GET /runs/r/requests?text=/999')).json).toMatchObject({ requests: [], next: expect.any(String) })
  expect(watch.count('get journals/')).toBe(400)
  const found = await allPages((query) => admin(`GET /runs/r/requests?${query}`), 'text=/99&limit=3')
  expect(pathsOf(found)).toEqual(['/99', ...Array.from({ length: 10 }, (_, n) => `/99${n}`)])
})

describe.each([
  ['a journal', '/__run/r', '/runs/r/requests'],
  ['recent traffic', '', '/requests'],
])('%s', (_, prefix, route) => {
  test('is filtered by result, time and text', async () => {
    vi.setSystemTime('2026-01-01T12:00:00Z')
    const { a, admin } = await instances({})
    await a.call(`GET ${prefix}/user`)
    pass(60_000)
    await a.call(`POST ${prefix}/cart?size=XL`, { json: { item: 'Émile' } })
    pass(60_000)
    await a.call(`GET ${prefix}/none`, { headers: { 'X-Trace': 'abc' } })
    const found = async (query) => pathsOf((await admin(`GET ${route}?${query}`)).json.requests).sort()
    expect(await found('result=miss')).toEqual(['/cart', '/none'])
    expect(await found('since=90s')).toEqual(['/cart', '/none'])
    expect(await found('since=2026-01-01T13:01+01:00&until=2026-01-01T12:01:00.000Z')).toEqual(['/cart'])
    expect(await found('until=1m&since=1970-01-01')).toEqual(['/cart', '/user'])
    expect(await found('since=2030-01-01')).toEqual([])
    expect(await found('text=size%3Dxl+%C3%A9mile')).toEqual(['/cart'])
    expect(await found('text=x-trace:+abc')).toEqual(['/none'])
    expect(await found('text=a+user&result=hit')).toEqual(['/user'])
  })

  test.each(['since=yesterday', 'since=5', 'since=2026-01-01T12:00', 'until=2026-02-30', 'since=2026-13-01', 'q=x'])(
    'refuses %s',
    async (query) => expect((await (await instances({})).admin(`GET ${route}?${query}`)).status).toBe(400),
  )
})
