// One suite for every driver, each on a real server.
import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { type BlobStore, listAll, StorageError } from '../../src/storage/blob-store.ts'
import { folderStore } from '../../src/storage/folder.ts'
import { keyFault } from '../../src/storage/key.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { listAfter } from '../../src/storage/pages.ts'
import { r2Store } from '../../src/storage/r2.ts'
import { within } from '../../src/storage/scope.ts'
import { putAll } from '../support/bundles.ts'
import { azurite, newBucket, s3, startMiniflare } from '../support/emulators.ts'
import { fuzz } from '../support/fuzz.ts'

const bytes = (text) => new TextEncoder().encode(text)
const onServer = (emulator) => async () => {
  const { url, stop } = await emulator.start()
  return { ...(await newBucket(emulator, url)), stop }
}
const DRIVERS = {
  memory: () => ({ bucket: memoryStore(), stop() {} }),
  folder() {
    const root = mkdtempSync(join(tmpdir(), 'pacthost-'))
    return { bucket: folderStore(root), stop: () => rmSync(root, { recursive: true }) }
  },
  s3: onServer(s3),
  azure: onServer(azurite),
  async r2() {
    const miniflare = await startMiniflare([{ modules: true, script: 'export default {}', r2Buckets: ['PACTS'] }])
    return { bucket: r2Store('PACTS', await miniflare.getR2Bucket('PACTS')), stop: () => miniflare.dispose() }
  },
}

describe.each(Object.keys(DRIVERS))('%s', (driver) => {
  let running: { bucket: BlobStore; stop(): unknown }
  let prefix = ''
  let store: BlobStore
  const keys = async (start = '') => (await listAll(store, start)).map(({ key }) => key)
  beforeAll(async () => {
    running = await DRIVERS[driver]()
  })
  afterAll(() => running.stop())
  beforeEach(() => {
    prefix = randomUUID()
    store = within(running.bucket, `${prefix}/`, driver)
  })

  test.each([0, 256, 900_000])('keeps %i bytes, under one spelling of the ETag', async (size) => {
    const content = Uint8Array.from({ length: size + 3 }, (_, at) => at).subarray(3)
    const etag = await store.put('a.json', content)
    const read = await store.get('a.json')
    expect(etag).toMatch(/^[^"]+$/)
    expect([read.etag, Buffer.compare(read.bytes, content)]).toEqual([etag, 0])
    expect(await listAll(store)).toEqual([{ key: 'a.json', etag, size }])
  })

  test('a missing key is undefined, and deleting it succeeds', async () => {
    await store.put('a/b', bytes('1'))
    expect([await store.get('a'), await store.get('a/b/c'), await store.get('z')]).toEqual(Array(3).fill(undefined))
    for (const key of ['a', 'a/b', 'a/b']) await store.delete(key)
    expect([await store.get('a/b'), await keys()]).toEqual([undefined, []])
  })

  test('every rewrite of the same size has a new ETag', async () => {
    const etags = new Set()
    for (let digit = 0; digit < 10; digit++) etags.add(await store.put('a', bytes(String(digit))))
    expect(etags.size).toBe(10)
  })

  test('lists by any prefix, in key order', async () => {
    const all = ['a-b', 'a/b', 'a/c/d', 'a0', 'ab/c', 'b']
    for (const key of all.toReversed()) await store.put(key, bytes(key))
    await running.bucket.put(`${prefix}-neighbour/a`, bytes('1'))
    for (const start of ['', 'a', 'a/', 'a/c', 'a/c/d', 'a/c/d/', 'c']) {
      expect(await keys(start)).toEqual(all.filter((key) => key.startsWith(start)))
    }
  })

  test('lists from a key, in pages of a given size', async () => {
    const all = ['a-b', 'a/b', 'a/c/d', 'a/e', 'a0', 'ab/c', 'b', 'c', 'd']
    for (const key of all) await store.put(key, bytes(key))
    const deaf = { ...store, list: (start, cursor) => store.list(start, cursor, { limit: 2 }) }
    for (const after of ['', 'a', 'a/', 'a/c', 'a/c/d', 'a/\u{10ffff}', 'b', 'z']) {
      const expected = all.filter((key) => key > after)
      const { blobs, cursor } = await store.list('', undefined, { after, limit: 2 })
      expect(blobs.slice(0, 2).map(({ key }) => key)).toEqual(expected.slice(0, 2))
      expect(blobs.length).toBeLessThanOrEqual(3)
      if (expected.length > blobs.length) expect(cursor).toBeTruthy()
      for (const one of [store, deaf]) {
        const listed = async (start, limit) => (await listAfter(one, start, { after, limit })).map(({ key }) => key)
        expect(await listed('', 3)).toEqual(expected.slice(0, 3))
        expect(await listed('a/')).toEqual(expected.filter((key) => key.startsWith('a/')))
      }
    }
  })

  test('a shallow listing steps over folders', async () => {
    for (const key of ['a/b/1', 'a/b/2', 'a/c', 'a/d/1', 'a/e', 'b']) await store.put(key, bytes('x'))
    const listed = await listAll(store, 'a/', undefined, { shallow: true, limit: 2 })
    expect(listed.map(({ key }) => key)).toEqual(['a/c', 'a/e'])
  })

  test('a conditional write happens only when its condition holds', async () => {
    expect(await store.put('a', bytes('0'), { etag: 'abc123' })).toBeUndefined()
    const first = await store.put('a', bytes('1'), { etag: null })
    expect(await store.put('a', bytes('2'), { etag: null })).toBeUndefined()
    const second = await store.put('a', bytes('3'), { etag: first })
    expect(await store.put('a', bytes('4'), { etag: first })).toBeUndefined()
    expect(await store.get('a')).toEqual({ bytes: bytes('3'), etag: second })
    await store.delete('a')
    expect(await store.put('a', bytes('5'), { etag: second })).toBeUndefined()
  })

  test('of racing conditional writes, one wins', async () => {
    let etag = null
    for (const round of ['create', 'replace']) {
      const results = await Promise.all([1, 2, 3, 4].map((n) => store.put('a', bytes(round + n), { etag })))
      expect(results.filter(Boolean)).toHaveLength(1)
      etag = results.find(Boolean)
    }
  })

  test('odd keys survive', async () => {
    const odd = [
      'a b',
      'a+b',
      'a%20b',
      '100%',
      'a%2Fb',
      '%2e%2e/x',
      'é/日本😀',
      'a?b#c',
      `<&>"'`,
      ' a ',
      '007',
      'true',
      'a=b;c',
    ]
    await putAll(
      store,
      odd.map((key) => [key, key]),
    )
    expect((await keys()).sort()).toEqual(odd.toSorted())
    for (const key of odd) {
      expect((await store.get(key)).bytes).toEqual(bytes(key))
      expect(await keys(key)).toEqual([key])
    }
  })

  test('any key that a caller may give survives', () => {
    const allowed = fc.string({ unit: 'grapheme', maxLength: 8 }).filter((key) => !keyFault(key))
    const survives = async (key) => {
      await store.put(key, bytes(key))
      expect([await keys(), (await store.get(key)).bytes]).toEqual([[key], bytes(key)])
      await store.delete(key)
    }
    return fuzz(fc.asyncProperty(allowed, survives), 15)
  })

  test.each(['..', '../a', 'a/../../b', '..\\a', './a', '', 'a\0'])('%j cannot leave the prefix', async (key) => {
    for (const call of [() => store.get(key), () => store.put(key, bytes('1')), () => store.delete(key)]) {
      await expect(call()).rejects.toBeInstanceOf(StorageError)
    }
  })

  // An Azure page holds 5,000, so remote.test.ts follows its cursor instead.
  test.skipIf(driver === 'azure')('lists more than a page', async () => {
    const all = Array.from({ length: 1005 }, (_, at) => `k${String(at).padStart(4, '0')}`)
    await putAll(
      store,
      all.map((key) => [key, key]),
    )
    expect(await keys()).toEqual(all)
  })
})
