// What a first answer costs, in counts.
import { gunzipSync } from 'node:zlib'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { hashOfPath } from '../../src/catalog/indexes/path-table.ts'
import { createParts } from '../../src/catalog/loading/parts.ts'
import { READER } from '../../src/catalog/loading/reader.ts'
import { GzipBlock } from '../../src/catalog/loading/snapshot/blocks.ts'
import { PackedRoutes } from '../../src/catalog/loading/snapshot/packed-routes.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { pact } from '../support/pacts.ts'
import { file, many, watched } from './support.ts'

afterEach(() => {
  vi.restoreAllMocks()
  vi.useRealTimers()
})

/** A bucket whose snapshot has been written, and a way to start more instances on it. */
async function deployed(files) {
  const [store, data] = [memoryStore(), memoryStore()]
  const first = await mockOf(files, { store, data })
  await first.call('GET /__admin/health')
  const cold = async (options) => {
    const [pacts, own] = [watched(store), watched(data)]
    return { ...(await mockOf({}, { store: pacts.store, data: own.store, ...options })), pacts, own }
  }
  return { ...first, data, cold }
}

/** How many blocks were unpacked whose text starts in this way. */
const unpacked = (spy, start) => spy.mock.contexts.filter(({ packed }) => start.test(gunzipSync(packed))).length
const ofFiles = (spy) => unpacked(spy, /^\{\s*"consumer"/)
const ofRoutes = (spy) => unpacked(spy, /^\[\[0,"GET"/)

const keyed = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)))
const branches = (count) => keyed(count * 5, (n) => [`_branches/b${n % count}/${n}.json`, file('/0', `b${n % count}`)])

test('10,000 files take 12 calls, and one block each of files and of routes is unpacked', async () => {
  const { call, pacts, own } = await (await deployed(many(10_000))).cold()
  const unpack = vi.spyOn(GzipBlock.prototype, 'unpack')
  expect((await call('GET /9999')).text).toBe('ok')
  expect([pacts.calls, own.calls.length]).toEqual([Array(11).fill('list'), 1])
  expect([ofFiles(unpack), ofRoutes(unpack)]).toEqual([1, 1])
})

test('a path rule or a state needs the routes of one file, and a miss is explained from them all', async () => {
  const ruled = (n) => {
    const matchingRules = { path: { matchers: [{ match: 'regex', regex: `/things${n}/\\d+` }] } }
    const request = { method: 'GET', path: `/things${n}/1`, matchingRules }
    const response = { status: 200, body: `thing ${n}` }
    return pact([{ description: 'a thing', providerStates: [{ name: `state ${n}` }], request, response }])
  }
  const { call } = await (await deployed(keyed(50, (n) => [`${n}.json`, ruled(n)]))).cold()
  const list = vi.spyOn(PackedRoutes.prototype, 'list', 'get')
  expect((await call('GET /things17/5', { headers: { 'X-Pact-State': 'state 17' } })).text).toContain('thing 17')
  expect(list).toHaveBeenCalledTimes(1)
  expect((await call('GET /things31/')).json.closest[0].file).toBe('31.json')
})

test('paths with the same hash are told apart', async () => {
  const seen = new Map()
  let path = '/0'
  for (let n = 1; !seen.has(hashOfPath(path)); path = `/${(n++ * 7_919).toString(36)}`) seen.set(hashOfPath(path), path)
  const other = seen.get(hashOfPath(path))
  const { put, cold } = await deployed({ 'a.json': file(other, 'a') })
  expect((await (await cold()).call(`GET ${path}`)).status).toBe(404)
  await put('b.json', file(path, 'b'))
  const { call } = await cold()
  expect([(await call(`GET ${other}`)).text, (await call(`GET ${path}`)).text]).toEqual(['a', 'b'])
})

test('a long load packs files as it reads them, and does not unpack its own snapshot', async () => {
  const { call } = await mockOf(many(3_000), { data: memoryStore(), readsPerRequest: 2_500 })
  const [pack, unpack] = [vi.spyOn(GzipBlock, 'of'), vi.spyOn(GzipBlock.prototype, 'unpack')]
  const blocksAtEachRead = []
  const read = READER.readFile
  vi.spyOn(READER, 'readFile').mockImplementation((...given) => {
    blocksAtEachRead.push(pack.mock.calls.length)
    return read(...given)
  })
  expect((await call('GET /0')).status).toBe(503)
  expect(blocksAtEachRead.at(-1)).toBeGreaterThan(0)
  expect((await call('GET /0')).text).toBe('ok')
  expect(unpacked(unpack, /^\{"keys"/)).toBe(0)
})

test('a change writes the other files back without unpacking them', async () => {
  const { put, cold } = await deployed(many(3_000))
  await put('7.json', file('/7', 'new'))
  const unpack = vi.spyOn(GzipBlock.prototype, 'unpack')
  const { call, own } = await cold()
  await call('GET /__admin/health')
  expect(own.calls.map((one) => one.slice(0, 3))).toEqual(['get', 'put'])
  expect(ofFiles(unpack)).toBe(0)
  const next = await cold({ refreshSeconds: 60 })
  for (const n of [0, 7, 2_999]) expect((await next.call(`GET /${n}`)).text).toBe(n === 7 ? 'new' : 'ok')
  expect(new Set(next.pacts.calls)).toEqual(new Set(['list']))
})

describe('stubs', () => {
  const stub = (request, bodyFileName) => JSON.stringify({ request, response: { bodyFileName } })
  const stubs = (request) => ({
    ...keyed(40, (n) => [`mappings/${n}.json`, stub(request(n), `${n}.txt`)]),
    ...keyed(40, (n) => [`__files/${n}.txt`, `body ${n}`]),
  })

  test('are read when a request needs them, with their body files and no call to the store', async () => {
    const { call, pacts } = await (await deployed(stubs((n) => ({ url: `/${n}` })))).cold({ refreshSeconds: 60 })
    const read = vi.spyOn(READER, 'readFile')
    expect((await call('GET /17')).text).toBe('body 17')
    expect([read.mock.calls.length, pacts.calls]).toEqual([1, ['list']])
    expect((await call('GET /177')).json.closest[0].file).toBe('mappings/17.json')
    expect((await call('GET /__admin/interactions')).json.interactions).toHaveLength(40)
  })

  test('that share a path all take part', async () => {
    const { cold } = await deployed(stubs((n) => ({ urlPath: '/a', headers: { N: { equalTo: `${n}` } } })))
    for (const n of [0, 39]) expect((await (await cold()).call('GET /a', { headers: { N: n } })).text).toBe(`body ${n}`)
  })
})

test('outlines that another reader saved are not used, but their files are', async () => {
  const [store, data] = [watched(), memoryStore()]
  await store.store.put('a.json', bytesOf(file('/a')))
  const readFile = async (...given) => ({ ...(await READER.readFile(...given)), routes: [] })
  const other = createParts({
    store: store.store,
    snapshots: data,
    extension: 'json',
    reader: { id: 'x', readFile },
    log: {},
  })
  await other.main({ onProgress() {}, reads: { left: 9, spentOnSnapshots: 0 } })
  store.calls.length = 0
  expect((await (await mockOf({}, { store: store.store, data })).call('GET /a')).text).toBe('ok')
  expect(store.calls).toEqual(['list'])
})

test('a snapshot that was throttled is written at a later check', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const own = watched()
  own.before = (name) => name === 'put' && Promise.reject(new StorageError('slow down', 'throttled'))
  const { call } = await mockOf(many(1), { data: own.store })
  await call('GET /0')
  own.before = () => {}
  vi.advanceTimersByTime(1_000)
  await call('GET /0')
  expect((await own.store.list('snapshots/')).blobs).toHaveLength(1)
})

describe('branches', () => {
  test('and journals that nobody asks for are stepped over', async () => {
    const journals = keyed(3_000, (n) => [`pacthost-data/journals/${n}`, ''])
    const { call, pacts } = await (
      await deployed({ ...many(100), ...branches(500), ...journals, 'z.json': file('/z') })
    ).cold()
    expect((await call('GET /z')).text).toBe('ok')
    expect(pacts.calls.toSorted()).toEqual(['list', 'list', 'list', 'list _branches/'])
    expect(pacts.listed).toBeLessThan(300)
    pacts.listed = 0
    await call('GET /0')
    expect(pacts.listed).toBeLessThan(150)
  })

  test('are loaded one at a time, and keep their last good versions', async () => {
    const { put, cold } = await deployed({ ...many(1), ...branches(20) })
    const first = await cold()
    expect((await first.call('GET /__branch/b7/0')).text).toBe('b7')
    expect(first.pacts.calls.filter((one) => !/^list( _branches\/)?$|_branches\/b7\//.test(one))).toEqual([])
    for (let n = 7; n < 100; n += 20) await put(`_branches/b7/${n}.json`, '{')
    const { call, own } = await cold()
    expect((await call('GET /__branch/b7/0')).text).toBe('b7')
    own.calls.length = 0
    expect([(await call('GET /__branch/none/0')).text, own.calls]).toEqual(['ok', []])
  })

  test('that were never loaded are refused in an outage, not served from the main pacts', async () => {
    const { call, pacts } = await (await deployed({ ...many(1), ...branches(2) })).cold()
    await call('GET /__branch/b0/0')
    pacts.before = () => Promise.reject(new StorageError('down'))
    expect([(await call('GET /__branch/b0/0')).text, (await call('GET /__branch/b1/0')).status]).toEqual(['b0', 503])
    expect((await call('PUT /__admin/runs/a', { json: { branch: 'b0' } })).status).toBe(201)
  })

  test('are all loaded in steps that fit a request', async () => {
    const { call, pacts, own } = await (await deployed({ ...many(1), ...branches(30) })).cold({ readsPerRequest: 40 })
    let reply = { status: 503 }
    for (let attempt = 0; attempt < 20 && reply.status === 503; attempt++) {
      pacts.calls.length = own.calls.length = 0
      reply = await call('GET /__admin/pacts')
      expect(pacts.calls.length + own.calls.length).toBeLessThan(40 + 30)
    }
    expect(reply.json.branches).toHaveLength(30)
  })

  const plain = (store) => ({ ...store, list: (prefix, cursor) => store.list(prefix, cursor) })

  test.each([
    ['few branches', 1, (store) => store],
    ['many branches', 500, (store) => store],
    ['many branches, in a store that takes no hints', 500, plain],
  ])('a contract that lies beside %s is a main pact', async (_, count, wrap) => {
    const files = { ...many(1), ...branches(count), '_branches/c.json': file('/c') }
    const { call, put } = await mockOf(files, { store: wrap(watched().store) })
    expect((await call('GET /c')).text).toBe('ok')
    await put('_branches/b3.json', file('/new'))
    expect((await call('GET /new')).text).toBe('ok')
    const { pacts } = (await call('GET /__admin/pacts')).json
    expect(pacts.filter(({ key }) => key === '_branches/c.json')).toMatchObject([{ errors: [] }])
  })
})
