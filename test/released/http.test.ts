import { afterEach, expect, test, vi } from 'vitest'
import { createApp, memoryStore } from '../../src/index.ts'
import runs from '../runs/fixtures/version-1.json' with { type: 'json' }
import { bytesOf } from '../support/app.ts'
import files from './fixtures/contracts.json' with { type: 'json' }
import http from './fixtures/http.json' with { type: 'json' }
import stored from './fixtures/stored.json' with { type: 'json' }
import { fieldsOf, filled, OPTIONS, send, WRITTEN_AT } from './support.ts'

const open = async (options = {}, more = {}) =>
  createApp({ ...OPTIONS, store: await filled(memoryStore(), { ...files, ...more }), ...options })
const get = async (app, path) => (await send(app, { line: `GET ${path}` })).json

afterEach(() => vi.useRealTimers())

test('routes, selectors and headers answer with the released status, headers and fields', async () => {
  const app = await open()
  for (const { request, status, headers, fields } of http.exchanges) {
    const reply = await send(app, request)
    expect.soft(reply, request.line).toMatchObject({ status, headers })
    expect.soft(fieldsOf(reply.json), request.line).toEqual(expect.arrayContaining(fields))
  }
})

test('the access key is taken from its selector and its header', async () => {
  const app = await open({ accessKey: 'the-key' })
  expect((await send(app, { line: 'GET /ping' })).status).toBe(401)
  expect((await send(app, { line: 'GET /__key/the-key/ping' })).status).toBe(200)
  expect((await send(app, { line: 'GET /ping', headers: { 'X-Pact-Key': 'the-key' } })).status).toBe(200)
})

test('the OpenAPI document keeps its paths, operation ids and schema names', async () => {
  const { paths, components } = await get(await open(), '/__admin/openapi.json')
  expect(paths).toMatchObject(http.operations)
  expect(Object.keys(components.schemas)).toEqual(expect.arrayContaining(http.schemas))
})

test.each(['interactions', 'messages'])('%s keep their ids', async (kind) => {
  const listed = (await get(await open(), `/__admin/${kind}`))[kind]
  expect(listed.map(({ id, description }) => ({ id, description }))).toEqual(expect.arrayContaining(http[kind]))
})

test('a snapshot supplies its files and a last good version, with no read of the store', async () => {
  const store = await filled(memoryStore(), files)
  await store.put('api.json', bytesOf('{"broken'))
  const reads = vi.spyOn(store, 'get')
  const app = createApp({ ...OPTIONS, store, data: await filled(memoryStore(), stored.snapshot) })
  for (const path of ['/ping', '/spring', '/mapping', '/jar'])
    expect((await send(app, { line: `GET ${path}` })).status, path).toBe(200)
  expect(reads).not.toHaveBeenCalled()
})

test('a stored run and its journal open whole', async () => {
  vi.setSystemTime(WRITTEN_AT)
  const data = memoryStore()
  for (const [key, value] of Object.entries(runs)) await data.put(key, bytesOf(JSON.stringify(value)))
  const app = await open({ data })
  for (const [path, json] of Object.entries(stored.runReplies)) expect(await get(app, path)).toMatchObject(json)
})

test('a published pact keeps its consumer version', async () => {
  const app = await open({}, stored.published)
  for (const [path, json] of Object.entries(stored.brokerReplies)) {
    const reply = JSON.stringify(await get(app, path))
    expect(reply).toContain(json)
  }
})

test('a lenient hit and a journal that fails are marked by their headers', async () => {
  const data = memoryStore()
  const app = await open({ lenient: true, data })
  expect((await send(app, { line: 'GET /ping?extra=1' })).headers).toHaveProperty('x-pact-overlooked')
  vi.spyOn(data, 'get').mockRejectedValue(new Error('down'))
  expect((await send(app, { line: 'GET /__run/r/ping' })).headers).toMatchObject({ 'x-pact-journal': 'failed' })
})
