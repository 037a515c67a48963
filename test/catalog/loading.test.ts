import { afterEach, describe, expect, test, vi } from 'vitest'
import { shortHash } from '../../src/base/hash.ts'
import { createParts } from '../../src/catalog/loading/parts.ts'
import { READER } from '../../src/catalog/loading/reader.ts'
import { unpackVersion2 } from '../../src/catalog/loading/snapshot/version-2.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'
import { file, many, watched } from './support.ts'

const outage = () => {
  throw new StorageError('the bucket is on fire')
}

function loaderOf(store) {
  const parts = createParts({ store, extension: 'json', reader: READER, log: {} })
  return async () => (await parts.main({ onProgress() {}, reads: { left: Number.POSITIVE_INFINITY } })).files
}

afterEach(() => vi.useRealTimers())

describe('refreshing', () => {
  test('costs nothing within the interval, then one listing and the changed files', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const watch = watched()
    const { call, put, store } = await mockOf(many(3), { store: watch.store, refreshSeconds: 5 })
    await call('GET /0')
    await Promise.all([put('1.json', file('/1', 'new')), put('3.json', file('/3')), store.delete('2.json')])
    watch.calls.length = 0
    expect((await call('GET /1')).text).toBe('ok')
    expect(watch.calls).toEqual([])

    vi.advanceTimersByTime(5_000)
    const answers = await Promise.all(['/1', '/2', '/3'].map((path) => call(`GET ${path}`)))
    expect(answers.map(({ result }) => result)).toEqual(['hit', 'miss', 'hit'])
    expect(answers[0].text).toBe('new')
    expect(watch.calls).toEqual(['list', 'get 1.json', 'get 3.json'])
  })

  test('a check whose request was cancelled is taken over', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const watch = watched()
    const { call } = await mockOf(many(1), { store: watch.store })
    watch.before = () => new Promise(() => {})
    call('GET /0')
    watch.before = () => {}
    const second = call('GET /0')
    vi.advanceTimersByTime(2_001)
    expect((await second).text).toBe('ok')
  })

  test('a failing store leaves a warm instance serving, and health says so', async () => {
    const watch = watched()
    const { call } = await mockOf(many(1), { store: watch.store })
    await call('GET /0')
    watch.before = outage
    expect((await call('GET /0')).text).toBe('ok')
    expect(await call('GET /__admin/health')).toMatchObject({
      status: 200,
      json: { status: 'stale', cause: 'the bucket is on fire' },
    })
    expect((await call('GET /__admin/health', { loopback: false })).json.cause).toBeUndefined()
    expect((await call('POST /__admin/reload')).status).toBe(503)
    watch.before = () => {}
    expect((await call('GET /__admin/health')).json).toEqual({ status: 'ok' })
  })

  test.each(['list', 'get'])('a cold instance whose %s fails answers 503 and recovers', async (failing) => {
    const watch = watched()
    const { call } = await mockOf(many(2), { store: watch.store, refreshSeconds: 60 })
    watch.before = (name, key) => name === failing && key !== '0.json' && outage()
    expect(await call('GET /0')).toMatchObject({
      status: 503,
      result: 'error',
      json: { detail: 'the bucket is on fire' },
    })
    expect((await call('GET /__admin/health')).status).toBe(503)
    watch.before = () => {}
    expect((await call('GET /1')).text).toBe('ok')
  })

  test('a file that may not be read affects only itself', async () => {
    const watch = watched()
    const { call } = await mockOf(many(2), { store: watch.store })
    watch.before = (_, key) => key === '1.json' && Promise.reject(new StorageError('no permission', 'denied'))
    expect((await call('GET /0')).text).toBe('ok')
    expect((await call('GET /1')).json.unserved).toEqual(['1.json: no permission'])
    watch.before = () => {}
    expect((await call('GET /1')).text).toBe('ok')
  })

  test('files that stay unreadable cost no new catalog and no snapshot, and health tells of old versions', async () => {
    const [watch, own] = [watched(), watched()]
    const { call, put, logs } = await mockOf(many(60), { store: watch.store, data: own.store })
    await call('GET /0')
    for (let n = 1; n < 60; n++) await put(`${n}.json`, file(`/${n}`, 'new'))
    watch.before = (name) => name === 'get' && Promise.reject(new StorageError('no permission', 'denied'))
    expect((await call('GET /__admin/health')).json).toMatchObject({ status: 'stale', cause: 'no permission' })
    own.calls.length = logs.length = 0
    expect((await call('GET /1')).text).toBe('ok')
    expect([own.calls, logs.filter(({ level }) => level === 'error')]).toEqual([[], []])

    const load = loaderOf(watch.store)
    watch.before = (_, key) => key === '1.json' && Promise.reject(new StorageError('no permission', 'denied'))
    const files = await load()
    expect(await load()).toBe(files)
  })

  test('a check that was taken over cannot slip its older version to the next', async () => {
    const store = memoryStore()
    const { put } = await mockOf(many(40), { store })
    const waiting = []
    const held = (blob) => new Promise((resolve) => waiting.push(() => resolve(blob)))
    let get = async (key) => (key === '9.json' ? held(await store.get(key)) : store.get(key))
    const load = loaderOf({ ...store, get: (key) => get(key) })
    const slow = load()
    await expect.poll(() => waiting.length).toBe(1)
    for (let n = 0; n < 40; n++) await put(`${n}.json`, file(`/${n}`, 'new'))
    get = async (key) => held(await store.get(key))
    const next = load()
    await expect.poll(() => waiting.length).toBeGreaterThan(1)
    waiting[0]()
    await slow
    get = store.get
    for (const release of waiting) release()
    expect((await next).get('9.json').etag).toBe((await store.get('9.json')).etag)
  })

  test('after an outage, requests wait for the check that finds the store back', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const watch = watched()
    const { call, put } = await mockOf(many(1), { store: watch.store })
    await call('GET /0')
    await put('0.json', file('/0', 'new'))
    watch.before = outage
    await call('GET /0')
    watch.before = () => {}
    expect((await Promise.all([call('GET /0'), call('GET /0')])).map(({ text }) => text)).toEqual(['new', 'new'])
  })

  test('more changes than one request may read give 503, not the old pacts', async () => {
    const { call, put } = await mockOf(many(2), { readsPerRequest: 2 })
    await call('GET /0')
    for (let n = 0; n < 3; n++) await put(`${n}.json`, file(`/${n}`, 'new'))
    expect([(await call('GET /0')).status, (await call('GET /0')).text]).toEqual([503, 'new'])
  })

  test('absent body files do not use up the reads of every request', async () => {
    const mapping = (n) => JSON.stringify({ request: { url: `/m${n}` }, response: { bodyFileName: `${n}.txt` } })
    const mappings = Object.fromEntries([1, 2, 3, 4].map((n) => [`mappings/${n}.json`, mapping(n)]))
    const { call } = await mockOf({ ...many(1), ...mappings }, { readsPerRequest: 3 })
    expect([(await call('GET /0')).status, (await call('GET /0')).text]).toEqual([503, 'ok'])
  })
})

describe('broken files', () => {
  test.each([
    ['cut short', '{"interactions": [', 'line 1, column 19'],
    ['emptied', '', 'the file is empty'],
    ['left with nothing usable', pact([{ request: {} }]), 'interactions[0].response'],
  ])('the last good version of a file that is %s keeps serving', async (_, bad, cause) => {
    const { call, put, logs } = await mockOf({ 'a.json': file('/a') })
    await call('GET /a')
    await put('a.json', bad)
    expect((await call('GET /a')).text).toBe('ok')
    expect((await call('GET /__admin/pacts')).json.pacts).toMatchObject([{ key: 'a.json', status: 'last-good' }])
    const errors = logs.filter(({ level }) => level === 'error').map(({ message }) => message)
    expect(errors).toEqual([expect.stringContaining(cause)])
    expect(errors[0]).toContain('last good version')
    await put('a.json', file('/a', 'mended'))
    expect((await call('GET /a')).text).toBe('mended')
  })

  test('a broken interaction affects only itself, and its miss says why', async () => {
    const broken = interaction('GET /b', { response: { status: 'fine' } })
    const { call } = await mockOf({ 'a.json': pact([7, broken, interaction('GET /a')]) })
    expect((await call('GET /a')).text).toBe('ok')
    expect((await call('GET /b')).json.unserved.join()).toContain(
      'interactions[1].response.status: must be a final HTTP status',
    )
    const [{ errors }] = (await call('GET /__admin/pacts')).json.pacts
    expect(errors.map(({ place }) => place)).toEqual(['interactions[0]', 'interactions[1].response.status'])
  })

  test('notes, dot files and the data folder are not read', async () => {
    const { call } = await mockOf({ 'a.md': '', '._a.json': '', 'pacthost-data/runs/a.json': '', 'A.JSON': file('/a') })
    expect((await call('GET /__admin/pacts')).json.pacts.map(({ key }) => key)).toEqual(['A.JSON'])
  })
})

describe('the snapshot', () => {
  async function loaded(count) {
    const [store, data] = [memoryStore(), memoryStore()]
    const first = await mockOf(many(count), { store, data })
    await first.call('GET /0')
    const cold = async (options) => {
      const [pacts, own] = [watched(store), watched(data)]
      return { ...(await mockOf({}, { store: pacts.store, data: own.store, ...options })), pacts, own }
    }
    return { ...first, data, cold, key: (await data.list('')).blobs[0].key }
  }

  test('spares a cold instance the files', async () => {
    const { call, pacts, own } = await (await loaded(1_000)).cold()
    expect((await call('GET /999')).text).toBe('ok')
    expect(pacts.calls.length + own.calls.length).toBeLessThanOrEqual(4)
  })

  test('never outweighs the files', async () => {
    const { put, store, cold } = await loaded(3)
    await Promise.all([put('1.json', file('/1', 'new')), store.delete('2.json')])
    const { call, pacts } = await cold({ refreshSeconds: 60 })
    expect([(await call('GET /1')).text, (await call('GET /2')).result]).toEqual(['new', 'miss'])
    expect(pacts.calls).toEqual(['list', 'get 1.json'])
  })

  test('carries the last good version of a broken file to new instances', async () => {
    const { put, cold } = await loaded(2)
    await put('1.json', '{')
    for (const _ of ['writes the snapshot', 'reads it']) expect((await (await cold()).call('GET /1')).text).toBe('ok')
  })

  test.each([
    ['cut short', (bytes) => bytes.slice(0, -9)],
    ['altered', (bytes) => bytes.with(bytes.length - 20, bytes.at(-20) ^ 4)],
    ['something else', () => bytesOf('hello')],
  ])('costs only time when %s', async (_, damage) => {
    const { data, key, cold } = await loaded(3)
    await data.put(key, damage((await data.get(key)).bytes))
    expect((await (await cold()).call('GET /2')).text).toBe('ok')
    expect((await unpackVersion2((await data.get(key)).bytes, READER)).entries).toHaveLength(3)
  })

  test('costs only time when its store fails', async () => {
    const { call, own } = await (await loaded(2)).cold()
    own.before = outage
    expect((await call('GET /1')).text).toBe('ok')
    expect(own.calls).toEqual([expect.stringMatching(/^get /)])
  })

  test('keeps a last good version through a second breakage and a load of several requests', async () => {
    const { put, cold } = await loaded(6)
    await put('0.json', '{')
    await (await cold()).call('GET /0')
    await put('0.json', '{{')
    for (let n = 1; n < 6; n++) await put(`${n}.json`, file(`/${n}`, 'new'))
    const attempt = async () => (await cold({ readsPerRequest: 4 })).call('GET /0')
    expect([(await attempt()).status, (await attempt()).text]).toEqual([503, 'ok'])
  })

  test('is not written again by a cold instance that adds nothing to it', async () => {
    const { put, cold } = await loaded(1)
    await put('mappings/a.json', JSON.stringify({ request: { url: '/a' }, response: { bodyFileName: 'absent' } }))
    await (await cold()).call('GET /0')
    const { call, own } = await cold()
    await call('GET /0')
    expect(own.calls).toEqual([expect.stringMatching(/^get /)])
  })

  test('is not kept of a folder, whose ETags hold only on one machine', async () => {
    const own = watched()
    const { call } = await mockOf(many(1), {
      store: { ...memoryStore(), location: '/var/task/pacts' },
      data: own.store,
    })
    expect([(await call('GET /0')).text, own.calls]).toEqual(['ok', []])
  })

  test('lets instances share a first load that is too large for one request', async () => {
    const [pacts, data] = [watched(), memoryStore()]
    await mockOf(many(25), { store: pacts.store })
    const statuses = []
    for (let attempt = 0; attempt < 3; attempt++) {
      pacts.calls.length = 0
      statuses.push((await (await mockOf({}, { store: pacts.store, data, readsPerRequest: 10 })).call('GET /0')).status)
      expect(pacts.calls.length).toBeLessThanOrEqual(11)
    }
    expect(statuses).toEqual([503, 503, 200])
  })

  test('of version 1 is read', async () => {
    const [store, data] = [memoryStore(), memoryStore()]
    const text = file('/a', 'from the snapshot')
    const etag = await store.put('a.json', bytesOf(file('/a')))
    const stored = `{"version":1,"files":[{"key":"a.json","etag":${JSON.stringify(etag)},"size":${text.length}}]}\n${text}`
    await data.put(`snapshots/${shortHash('')}.v1.gz`, (await import('node:zlib')).gzipSync(stored))
    expect((await (await mockOf({}, { store, data })).call('GET /a')).text).toBe('from the snapshot')
  })
})
