import { afterEach, describe, expect, test, vi } from 'vitest'
import { memoryStore, StorageError } from '../../src/index.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const says = (response) => pact([interaction('GET /a', { response })])
const DAY = 86_400_000

afterEach(() => void vi.useRealTimers())

async function mockWith(files, options = {}) {
  const data = options.data ?? memoryStore()
  const mock = await mockOf(files, { ...options, data })
  const admin = (line, rest) => mock.call(line.replace(' ', ' /__admin'), rest)
  const versions = async (key = 'a.json') => (await admin(`GET /history/${key}`)).json.versions
  const texts = async (key = 'a.json') =>
    Promise.all((await versions(key)).map(async ({ id }) => (await admin(`GET /pacts/${key}?version=${id}`)).text))
  return { ...mock, data, admin, versions, texts, upload: (text) => admin('PUT /pacts/a.json', { body: text }) }
}

test('keeps what is replaced and deleted, newest first, and restores it', async () => {
  const { admin, call, upload, versions, texts } = await mockWith({ 'a.json': says('1') })
  await upload(says('2'))
  await upload(says('2'))
  await upload('{')
  await admin('DELETE /pacts/a.json')
  expect(await texts()).toEqual([says('2'), says('1')])
  const [deleted, first] = await versions()
  expect([deleted.cause, first.cause, first.size]).toEqual(['deleted', 'replaced', says('1').length])
  expect((await admin('GET /history')).json).toEqual({
    files: [{ key: 'a.json', latest: deleted }],
    days: 7,
    next: null,
  })

  expect((await admin('POST /history/a.json', { json: { restore: first.id } })).json.change).toBe('created')
  expect([(await call('GET /a')).text, await texts()]).toEqual(['1', [says('2'), says('1')]])
  await admin('POST /history/a.json', { json: { restore: deleted.id } })
  expect([(await call('GET /a')).text, await texts()]).toEqual(['2', [says('1'), says('2'), says('1')]])
})

test('a publication keeps the pact that it replaces, and the one that it sets aside', async () => {
  const { call, admin, texts } = await mockWith({ 'a.json': says('file') })
  for (const version of ['1', '2']) {
    const content = btoa(says(`published ${version}`))
    const contract = {
      consumerName: 'web',
      providerName: 'api',
      specification: 'pact',
      contentType: 'application/json',
    }
    const json = {
      pacticipantName: 'web',
      pacticipantVersionNumber: version,
      branch: 'main',
      contracts: [{ ...contract, content }],
    }
    expect((await call('POST /__broker/contracts/publish', { json })).status).toBe(200)
  }
  const [published, aside] = (await admin('GET /history')).json.files
  expect(await texts(published.key)).toEqual([expect.stringContaining('published 1')])
  expect(await texts(aside.key)).toEqual([says('file')])
})

test.each([
  ['POST /history/a.json', { restore: 'none' }, 404],
  ['POST /history/a.json', { restor: 'x' }, 400],
  ['POST /history/a.json', {}, 400],
  ['GET /history/pacthost-data/x', undefined, 400],
  ['GET /history?cursor=x', undefined, 400],
  ['GET /changes/a.json', undefined, 400],
  ['GET /pacts/a.json?version=../x', undefined, 404],
])('%s with %j is refused', async (line, json, status) => {
  const { admin } = await mockWith({ 'a.json': says('1') })
  expect((await admin(line, { json })).status).toBe(status)
})

test('a broken version does not replace a contract, and a body is restored as it was', async () => {
  const { admin, upload, versions, call, store } = await mockWith({ 'a.json': '{', 'body.json': '[1]' })
  await upload(says('good'))
  await admin('PUT /pacts/body.json?as=body', { body: '[2]' })
  const restore = async (key) => admin(`POST /history/${key}`, { json: { restore: (await versions(key))[0].id } })
  expect([(await restore('a.json')).status, (await call('GET /a')).text]).toEqual([422, 'good'])
  expect([(await restore('body.json')).status, (await store.get('body.json')).bytes]).toEqual([200, bytesOf('[1]')])
})

test('nothing is replaced or deleted when its copy cannot be kept', async () => {
  const data = { ...memoryStore(), put: () => Promise.reject(new StorageError('Cannot write: no', 'denied')) }
  const { admin, upload, call } = await mockWith({ 'a.json': says('1') }, { data })
  expect((await upload(says('2'))).json.detail).toContain(
    'a.json was not replaced, because its present version could not',
  )
  expect((await admin('DELETE /pacts/a.json')).json.detail).toContain('was not deleted')
  expect((await call('GET /a')).text).toBe('1')
})

describe('with other writers', () => {
  test('every version is kept once, though a key takes a write only now and then', async () => {
    const [inner, data] = [memoryStore(), memoryStore()]
    let writes = 0
    const throttled = new StorageError('one write a second', 'throttled')
    const store = { ...inner, put: (...given) => (++writes % 3 ? inner.put(...given) : Promise.reject(throttled)) }
    await inner.put('a.json', bytesOf(says('first')))
    const mocks = await Promise.all([1, 2].map(() => mockWith({}, { store, data })))
    const sent = Array.from({ length: 10 }, (_, at) => says(`version ${at}`))
    const replies = await Promise.all(sent.map((text, at) => mocks[at % 2].upload(text)))
    expect(replies.map(({ status }) => status)).toEqual(sent.map(() => 200))
    const all = [(await mocks[0].admin('GET /pacts/a.json')).text, ...(await mocks[1].texts())]
    expect(all.toSorted()).toEqual([...sent, says('first')].sort())
  })

  test('a file that is written in the instant before a deletion is kept', async () => {
    const [store, data] = [memoryStore(), memoryStore()]
    const writer = await mockWith({ 'a.json': says('old') }, { store, data })
    const late = { ...store, delete: (key) => writer.upload(says('between')).then(() => store.delete(key)) }
    await (await mockWith({}, { store: late, data })).admin('DELETE /pacts/a.json')
    expect([await store.get('a.json'), await writer.texts()]).toEqual([undefined, [says('between'), says('old')]])
  })
})

test('a version lasts seven days, and a later write deletes it', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  const { admin, upload, versions, data } = await mockWith({ 'a.json': says('1') })
  await upload(says('2'))
  const [{ id, expires }] = await versions()
  vi.setSystemTime(Date.now() + 7 * DAY - 1)
  expect([Date.parse(expires), (await versions()).length]).toEqual([Date.now() + 1, 1])
  vi.setSystemTime(Date.now() + 1)
  expect([await versions(), (await admin('POST /history/a.json', { json: { restore: id } })).status]).toEqual([[], 404])
  await admin('PUT /pacts/b.json', { body: says('b') })
  expect(await listAll(data, 'history/')).toEqual([])
})

test('the changed files come in pages, with keys of any length', async () => {
  const keys = Array.from({ length: 120 }, (_, at) => `${'é'.repeat(390)}/${at}.json`)
  const { admin } = await mockWith(Object.fromEntries(keys.map((key) => [key, says('x')])))
  for (const key of keys) await admin(`DELETE /pacts/${encodeURI(key)}`)
  const listed = []
  for (let cursor = ''; cursor !== null; ) {
    const { files, next } = (await admin(`GET /history?cursor=${cursor}`)).json
    listed.push(...files.map(({ key }) => key))
    cursor = next
  }
  expect(listed).toEqual(keys.toReversed())
})

describe('the stored form', () => {
  const at = (location) => ({ ...memoryStore(), location })

  test('of version 1 is read, and a later one is refused by name', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: 1_800_000_000_000 })
    const data = at('s3://bucket/pacthost-data')
    const { texts } = await mockWith({}, { store: at('s3://bucket/pacts'), data })
    const path =
      'history/414ecf86a71a/6025a12236ee54baceb48b335c5a8e54/1800000000000-000-05fa2ccc12aa_5310fae3f6a1_deleted'
    await data.put(path, bytesOf('{"version":1,"key":"a.json"}\nline\nline'))
    expect(await texts()).toEqual(['line\nline'])
    await data.put(path, bytesOf('{"version":2}\n'))
    expect(await texts()).toEqual([expect.stringContaining('it has version 2, and this release reads 1')])
  })

  test("is shared by a bucket's two names, and not by two stores", async () => {
    const data = memoryStore()
    const mockAt = (bucket, prefix) =>
      mockWith(
        { 'a.json': says('1') },
        { store: at(`${bucket}/${prefix}`), data: { ...data, location: `${bucket}/pacthost-data` } },
      )
    await (await mockAt('s3://shop', 'pacts')).upload(says('2'))
    expect(await (await mockAt('r2://PACTS', 'pacts')).texts()).toEqual([says('1')])
    expect(await (await mockAt('s3://shop', 'other')).texts()).toEqual([])
  })
})
