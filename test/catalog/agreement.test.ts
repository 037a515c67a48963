// An instance that has been running must answer as one that has just started.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { LIMITS } from '../../src/base/limits.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { bytesOf, mockOf } from '../support/app.ts'

const [STUB, BODY] = ['mappings/a.json', '__files/a.txt']
const stub = (response) => JSON.stringify({ request: { url: '/a' }, response })
const FILES = {
  [STUB]: stub({ bodyFileName: 'a.txt' }),
  [BODY]: 'first',
  'mappings/z.json': JSON.stringify({ priority: 9, request: {}, response: { body: 'lesser' } }),
}

/** A store that can refuse a file or keep it out of its listing, and a way to start instances on it. */
async function deployment(hasSnapshot) {
  const inner = memoryStore()
  const [refused, unlisted] = [new Set(), new Set()]
  const store = {
    ...inner,
    get: (key) => (refused.has(key) ? Promise.reject(new StorageError('no permission', 'denied')) : inner.get(key)),
    list: async (prefix) => ({ blobs: (await inner.list(prefix)).blobs.filter(({ key }) => !unlisted.has(key)) }),
  }
  const put = (key, content) => inner.put(key, bytesOf(content))
  for (const [key, content] of Object.entries(FILES)) await put(key, content)
  const data = hasSnapshot ? memoryStore() : undefined
  return { store, put, refused, unlisted, start: () => mockOf({}, { store, data }) }
}

async function viewOf({ call }) {
  const { status, text } = await call('GET /a')
  return { answer: status === 200 ? text : status, health: (await call('GET /__admin/health')).json.status }
}

describe.for([true, false])('with a snapshot: %s', (hasSnapshot) => {
  test.for([
    ['deleted', ({ store }) => store.delete(BODY)],
    ['too large', ({ put }) => put(BODY, new Uint8Array(LIMITS.contractFileBytes + 1))],
    ['refused', ({ put, refused }) => refused.add(BODY) && put(BODY, 'second')],
    ['renamed in its stub alone', ({ put }) => put(STUB, stub({ bodyFileName: 'b.txt' }))],
  ])('a body file that is %s gives 501 everywhere, until it is back', async ([, lose]) => {
    const site = await deployment(hasSnapshot)
    const warm = await site.start()
    expect(await viewOf(warm)).toEqual({ answer: 'first', health: 'ok' })
    await lose(site)
    for (const one of [await site.start(), warm]) expect(await viewOf(one)).toEqual({ answer: 501, health: 'stale' })
    await viewOf(warm)
    expect(warm.logs.filter(({ message }) => message.startsWith(STUB))).toHaveLength(1)

    site.refused.clear()
    for (const [key, content] of Object.entries(FILES)) await site.put(key, content)
    expect(await viewOf(warm)).toEqual({ answer: 'first', health: 'ok' })
  })

  test('a refused body file is tried again, and one that is not listed stays fresh', async () => {
    const { start, put, refused, unlisted } = await deployment(hasSnapshot)
    const warm = await start()
    refused.add(BODY)
    expect((await viewOf(warm)).answer).toBe(501)
    refused.clear()
    unlisted.add(BODY)
    expect((await viewOf(warm)).answer).toBe('first')
    await put(BODY, 'second')
    expect((await viewOf(warm)).answer).toBe('second')
  })

  test('health tells of a contract that the store refuses to give', async () => {
    const { start, refused } = await deployment(hasSnapshot)
    refused.add(STUB)
    expect((await viewOf(await start())).health).toBe('stale')
  })
})

test('a last good version is the latest that any instance saw, with the body files as they are', async () => {
  const { start, put } = await deployment(true)
  const idle = await start()
  await put(STUB, stub({ body: 'old' }))
  await viewOf(idle)
  await put(STUB, FILES[STUB])
  await viewOf(await start())
  await put(STUB, '{')
  expect((await viewOf(idle)).answer).toBe('first')
  await put(BODY, 'second')
  for (const one of [idle, await start()]) expect((await viewOf(one)).answer).toBe('second')
  expect((await idle.call('GET /__admin/health')).json.detail).toMatch(/last good version/)
})

test('instances agree after any changes', async () => {
  const stubs = [FILES[STUB], stub({ body: 'x' }), stub({ body: 'y' }), stub({ status: 'bad' }), '{', undefined]
  const change = fc.oneof(
    fc.tuple(fc.constant(STUB), fc.constantFrom(...stubs)),
    fc.tuple(fc.constant(BODY), fc.constantFrom('second', 'third', undefined)),
  )
  const property = fc.asyncProperty(fc.array(change, { maxLength: 8 }), async (changes) => {
    const { start, put, store } = await deployment(true)
    const warm = await start()
    await viewOf(warm)
    for (const [key, content] of changes) {
      await (content === undefined ? store.delete(key) : put(key, content))
      expect(await viewOf(await start())).toEqual(await viewOf(warm))
    }
  })
  await fc.assert(property, { seed: 1, numRuns: 40 })
})
