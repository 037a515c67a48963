import { afterEach, describe, expect, test, vi } from 'vitest'
import { memoryStore } from '../../../src/index.ts'
import * as yaml from '../../../src/syntax/yaml/events.ts'
import { mockOf } from '../../support/app.ts'
import { answering, documentOf, PETS, SPLIT } from './support.ts'

afterEach(() => vi.restoreAllMocks())

const filesOf = async ({ call }) => (await call('GET /__admin/pacts')).json.pacts
const withSchema = (schema) => ({ get: { responses: { 200: { content: { 'application/json': { schema } } } } } })

test.each([
  [[{ url: 'https://a.example' }], ['/a']],
  [
    [{ url: '/v1/' }, { url: '//a.example:8/v2' }],
    ['/v1/a', '/v2/a'],
  ],
  [
    [{ url: 'a.example/v1' }, { url: 'v2' }, { url: 'v1.0' }],
    ['/v1/a', '/v2/a', '/v1.0/a'],
  ],
  [[{ url: '{scheme}://{host}/{v}', variables: { v: { default: 'x', enum: ['x', 'y'] } } }], ['/x/a', '/y/a']],
  [[{ url: '{root}/{tenant}' }], ['/anyone/a']],
])('operations answer under the paths of the servers %j', async (servers, paths) => {
  const { call } = await mockOf({ 'api.json': documentOf({ '/a': { get: answering(1) } }, { servers }) })
  for (const path of paths) expect([path, (await call(`GET ${path}`)).result]).toEqual([path, 'hit'])
  expect((await call('GET /no/such/a')).result).toBe('miss')
})

test('an example keeps its numbers, and JSON in a string is sent as JSON', async () => {
  const text = (example) =>
    `openapi: 3.0.0\npaths: {/a: {get: {responses: {200: {content: {application/json: {example: ${example}}}}}}}}`
  for (const example of ['{a: 10.0, b: 12345678901234567890}', `'{"a": 10.0, "b": 12345678901234567890}'`]) {
    const { call } = await mockOf({ 'api.yml': text(example) })
    expect((await call('GET /a')).text).toBe('{"a":10.0,"b":12345678901234567890}')
  }
})

describe('references', () => {
  test('lead to other files, which are no broken contracts, and whose changes are noticed', async () => {
    const mock = await mockOf(SPLIT)
    expect((await mock.call('GET /thing')).json).toEqual({ size: 3 })
    expect(await filesOf(mock)).toMatchObject([{ key: 'shop/api.yaml', provider: 'Split', errors: [], warnings: [] }])
    await mock.put('shop/types/all types.json', SPLIT['shop/types/all types.json'].replace('3', '4'))
    expect((await mock.call('GET /thing')).json).toEqual({ size: 4 })
  })

  test('between two documents leave both served', async () => {
    const of = (title, other) =>
      documentOf({ [`/${title}`]: withSchema({ $ref: `${other}.json#/x` }) }, { info: { title }, x: { enum: [title] } })
    const { call } = await mockOf({ 'a.json': of('a', 'b'), 'b.json': of('b', 'a') })
    expect([(await call('GET /a')).text, (await call('GET /b')).text]).toEqual(['"b"', '"a"'])
  })

  test.each([
    ['https://elsewhere.invalid/a.json', 'is a URL, which is never fetched'],
    ['../outside.json', 'leads outside the store'],
    ['absent.json', 'absent.json is not there'],
    ['broken.json', 'broken.json cannot be used'],
    ['#/nothing', 'leads nowhere'],
  ])('that lead to %s leave out only their own operation', async ($ref, reason) => {
    const fetching = vi.spyOn(globalThis, 'fetch')
    const paths = {
      '/path': { $ref },
      '/{any}': { get: answering(2) },
      '/good': { get: answering(1) },
      '/response': withSchema({ properties: { example: { $ref } } }),
      '/request': { get: { ...answering(1), parameters: [{ $ref }] } },
    }
    const { call } = await mockOf({ 'api.json': documentOf(paths), 'broken.json': '{' })
    expect((await call('GET /good')).result).toBe('hit')
    for (const path of ['/path', '/response', '/request']) {
      const { status, json } = await call(`GET ${path}`)
      expect([status, json.detail]).toEqual([501, expect.stringContaining(reason)])
    }
    expect(fetching).not.toHaveBeenCalled()
  })

  test("may stand for a schema's example, and are never sent in its place", async () => {
    const referring = ($ref) => withSchema({ properties: { n: { const: 1 } }, example: { $ref } })
    const paths = { '/a': referring('e.json'), '/b': referring('gone.json') }
    const { call } = await mockOf({ 'api.json': documentOf(paths), 'e.json': '{"n":1,"m":2}' })
    expect([(await call('GET /a')).json, (await call('GET /b')).json]).toEqual([{ n: 1, m: 2 }, { n: 1 }])
  })

  test('leave out a response whose examples they lose', async () => {
    const content = { 'application/json': { examples: { $ref: 'gone.json' } } }
    const { call } = await mockOf({ 'api.json': documentOf({ '/a': { get: { responses: { 200: { content } } } } }) })
    expect((await call('GET /a')).status).toBe(501)
  })

  test('are followed alike by warm and cold instances while a file breaks, goes and comes back', async () => {
    const stores = { store: memoryStore(), data: memoryStore() }
    const key = 'shop/types/all types.json'
    const warm = await mockOf(SPLIT, stores)
    const changes = [
      [() => undefined, '{"size":3}'],
      [() => warm.put(key, '{'), 'cannot be used'],
      [() => stores.store.delete(key), 'is not there'],
      [() => warm.put(key, SPLIT[key].replace('3', '4')), '{"size":4}'],
    ]
    for (const [change, words] of changes) {
      await change()
      for (const { call } of [await mockOf({}, stores), warm, await mockOf({}, stores)]) {
        expect((await call('GET /thing')).text).toContain(words)
      }
    }
  })

  test('keep the operations and parameters that a path has beside them', async () => {
    const parameters = [{ name: 'q', in: 'query', required: true }]
    const paths = { '/a': { $ref: 'path.json', parameters, post: answering(2) }, '/{any}': { post: answering(3) } }
    const { call } = await mockOf({ 'api.json': documentOf(paths), 'path.json': JSON.stringify({ get: answering(1) }) })
    expect([(await call('GET /a?q=1')).text, (await call('POST /a?q=1')).text]).toEqual(['1', '2'])
    expect((await call('GET /a')).result).toBe('miss')
  })

  test('may name a file as an example', async () => {
    const content = { 'text/csv': { examples: { all: { externalValue: 'all.csv' } } } }
    const document = documentOf({ '/a': { get: { responses: { 200: { content } } } } })
    expect((await (await mockOf({ 'api.json': document, 'all.csv': 'a,b\n' })).call('GET /a')).text).toBe('a,b\n')
  })
})

test.each([
  null,
  7,
  [[]],
  { responses: 'none' },
  { ...answering(1), parameters: {} },
  { ...answering(1), parameters: [{}] },
])('the operation %j affects only itself', async (operation) => {
  const { call } = await mockOf({ 'api.json': documentOf({ '/a': { get: operation, put: answering(1) } }) })
  expect([(await call('GET /a')).status, (await call('PUT /a')).status]).toEqual([501, 200])
})

test('an example that breaks its schema is served, with a warning', async () => {
  const content = { 'application/json': { schema: { properties: { a: { type: 'integer' } } }, example: { a: 'x' } } }
  const paths = {
    '/a': { get: { responses: { 200: { content } } } },
    '/b': withSchema({ allOf: [{ const: 1 }, { const: 2 }] }),
  }
  const { call } = await mockOf({ 'api.json': documentOf(paths) })
  expect((await call('GET /a')).json).toEqual({ a: 'x' })
  expect((await call('GET /__admin/warnings')).json.warnings).toMatchObject([
    { kind: 'invalid-made-body' },
    { kind: 'example-breaks-schema', message: expect.stringContaining('$.a is a string, not an integer') },
  ])
})

test('a document that breaks keeps its last good version', async () => {
  const { call, put } = await mockOf({ 'pets.yaml': PETS })
  await call('GET /v1/pets/2')
  await put('pets.yaml', `${PETS}\n  - [`)
  expect((await call('GET /v1/pets/2')).json.name).toBe('Rex')
  expect(await filesOf({ call })).toMatchObject([{ status: 'last-good' }])
})

test('a pact with a document in a body stays a pact, and a document that a stub sends stays a body', async () => {
  const interactions = [
    { request: { method: 'GET', path: '/doc' }, response: { status: 200, body: { openapi: '3.0.0' } } },
  ]
  const { call } = await mockOf({
    'pact.json': JSON.stringify({ consumer: { name: 'a' }, provider: { name: 'b' }, interactions }),
    'stub.yml': 'request: {method: GET, url: /yaml}\nresponse: {status: 200, bodyFromFile: pets.yaml}',
    'pets.yaml': PETS,
  })
  const replies = await Promise.all(['/doc', '/yaml', '/v1/pets/2'].map((path) => call(`GET ${path}`)))
  expect(replies.map(({ result }) => result)).toEqual(['hit', 'hit', 'miss'])
})

test('a cold start parses no YAML, also after another instance has written the snapshot again', async () => {
  const stores = { store: memoryStore(), data: memoryStore() }
  await (await mockOf({ ...SPLIT, 'pets.yaml': PETS }, stores)).call('GET /__admin/health')
  const parsing = vi.spyOn(yaml, 'parseToEvents')
  await (await mockOf({ 'new.json': documentOf({ '/a': { get: answering(1) } }) }, stores)).call('GET /a')
  const { call, put } = await mockOf({}, stores)
  expect([(await call('GET /thing')).json.size, (await call('GET /v1/pets/2')).json.name]).toEqual([3, 'Rex'])
  expect(parsing).not.toHaveBeenCalled()
  await put('shop/types/all types.json', SPLIT['shop/types/all types.json'].replace('3', '4'))
  expect((await (await mockOf({}, stores)).call('GET /thing')).json.size).toBe(4)
  expect(parsing).toHaveBeenCalled()
})
