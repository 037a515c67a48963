import { describe, expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { answering, differences, documentOf, PETS, pactOf } from './support.ts'

const shop = (options = {}, files = {}) => mockOf({ 'pets.yaml': PETS, ...files }, options)
const brief = ({ status, json }) => [status, json]
const prefer = (Prefer) => ({ headers: { Prefer } })

describe('the response', () => {
  test('is the one whose example the request equals, whatever its status, and else the lowest 2xx', async () => {
    const { call } = await shop()
    expect(brief(await call('GET /v1/pets/2'))).toEqual([200, { id: 2, name: 'Rex' }])
    expect(brief(await call('GET /v1/pets/99'))).toEqual([404, { error: 'gone' }])
    expect(brief(await call('GET /v1/pets/5'))).toEqual([200, { id: 1, name: 'Tom' }])
    const added = await call('POST /v1/pets', { json: { name: 'Bo' } })
    expect([added.status, added.headers.get('location')]).toEqual([201, '/v1/pets/7'])
  })

  test('may be that of an example which is invalid on purpose', async () => {
    const { call } = await shop()
    expect(brief(await call('POST /v1/pets', { json: { tag: 'x' } }))).toEqual([400, { error: 'no name' }])
    expect(differences(await call('POST /v1/pets', { json: { tag: 'y' } }))).toEqual(['body $.name is missing'])
  })

  test.each([
    ['code=404', 404, 'gone'],
    ['example=rex', 200, 'Rex'],
    ['example=gone', 404, 'gone'],
    ['return=minimal, code=200; example="rex"', 200, 'Rex'],
    ['code=503', 503, ''],
    ['respond-async', 200, 'Tom'],
  ])('is chosen by Prefer: %s', async (line, status, text) => {
    const reply = await (await shop()).call('GET /v1/pets/5', prefer(line))
    expect([reply.result, reply.status, reply.text]).toEqual(['hit', status, expect.stringContaining(text)])
  })

  test('is chosen by the same words in the query', async () => {
    expect((await (await shop()).call('GET /v1/pets/5?__code=404')).json).toEqual({ error: 'gone' })
  })

  test.each(['code=418', 'code=', 'code', 'code=abc', 'example=felix', 'code=404, example=rex'])(
    'is a miss for Prefer: %s, even when lenient',
    async (line) => {
      const reply = await (await shop({ lenient: true })).call('GET /v1/pets/5', prefer(line))
      expect(differences(reply)).toEqual([expect.stringMatching(/^header Prefer names an? (status|example)/)])
      expect(reply.json.detail).toMatch(/expected "(code=200 or code=404|example=)/)
    },
  )

  test('is chosen by a state, in a selector or a run', async () => {
    const { call } = await shop()
    expect((await call('GET /__state/getPet%20404/v1/pets/2')).status).toBe(404)
    expect((await call('GET /__state/getPet%20200%20rex/v1/pets/99')).json.name).toBe('Rex')
    expect((await call('GET /__state/getPet%20200/v1/pets/2')).json.name).toBe('Rex')
    await call('PUT /__admin/runs/r', { json: { states: ['getPet 5XX'], consumer: 'any' } })
    expect((await call('GET /__run/r/v1/pets/2')).status).toBe(500)
    expect((await call('POST /__run/r/v1/pets', { json: { name: 'Bo' } })).status).toBe(201)
  })

  test('says when Prefer passes over a chosen state', async () => {
    const reply = await (await shop()).call('GET /__state/getPet%20404/v1/pets/2', prefer('code=200'))
    expect([reply.status, reply.headers.has('x-pact-passed-over')]).toEqual([200, true])
  })

  test('honours Accept', async () => {
    const { call } = await shop()
    const accepting = (Accept, path = '/v1/pets/5') => call(`GET ${path}`, { headers: { Accept } })
    expect((await accepting('application/json;q=0.5, text/*')).text).toBe('a pet')
    expect((await accepting('application/*')).json.name).toBe('Tom')
    const refused = ['header Accept allows none of the types of the response']
    expect(differences(await accepting('image/png'))).toEqual(refused)
    expect(differences(await accepting('text/plain', '/v1/pets/2'))).toEqual(refused)
  })

  test('echoes path and body values as far as the schema allows', async () => {
    const { call } = await shop({ echo: true })
    expect((await call('GET /v1/pets/5')).json).toEqual({ id: 5, name: 'Tom' })
    expect((await call('GET /v1/pets/5000')).json.id).toBe(1)
    expect((await call('POST /v1/pets', { json: { name: 'Bo', tag: null, other: 1 } })).json).toEqual({
      id: 7,
      name: 'Bo',
      tag: null,
      secret: null,
    })
  })
})

describe('the operation', () => {
  test('is the concrete one, also when the request is not valid for it', async () => {
    const paths = {
      '/{a}/b': { get: answering('late') },
      '/a/{b}': { get: answering('early'), put: answering('put') },
      '/a/{b}.json': { get: answering('mixed') },
      '/a/c': { get: { ...answering('c'), parameters: [{ name: 'q', in: 'query', required: true }] } },
    }
    const { call } = await mockOf({ 'api.json': documentOf(paths) })
    const texts = await Promise.all(['GET /a/b', 'GET /a/x.y.json', 'GET /a/c?q', 'PUT /a/c'].map((line) => call(line)))
    expect(texts.map(({ text }) => JSON.parse(text))).toEqual(['early', 'mixed', 'c', 'put'])
    expect(differences(await call('GET /a/c'))).toEqual(['query q is missing'])
  })

  test('is named by a miss on another method or path', async () => {
    const { call } = await shop()
    expect(differences(await call('DELETE /v1/pets/1'))).toEqual(['method  is not the expected method'])
    expect((await call('GET /pets/mine')).json.detail).toContain('expected "/v1/pets/mine"')
  })

  test("is that of the provider that is named, and lint tells of the other's", async () => {
    const other = documentOf({ '/health': { get: answering(2) } }, { info: { title: 'Other' } })
    const { call } = await mockOf({ 'a.json': documentOf({ '/health': { get: answering(1) } }), 'b.json': other })
    expect([(await call('GET /health')).text, (await call('GET /__provider/Other/health')).text]).toEqual(['1', '2'])
    expect((await call('GET /__admin/warnings')).json.warnings).toMatchObject([
      { kind: 'shared-request', file: 'b.json' },
    ])
  })

  test("is the branch's, whose document replaces no stub", async () => {
    const stub = JSON.stringify({ request: { url: '/stub' }, response: { body: 'stub' } })
    const { call } = await mockOf({
      'a.json': documentOf({ '/a': { get: answering(1) } }),
      'Api/mappings/s.json': stub,
      '_branches/b/a.json': documentOf({ '/a': { get: answering(2) } }),
    })
    const replies = await Promise.all(['/a', '/__branch/b/a', '/__branch/b/stub'].map((path) => call(`GET ${path}`)))
    expect(replies.map(({ text }) => text)).toEqual(['1', '2', 'stub'])
  })
})

describe('contracts come first', () => {
  const pact = { 'pact.json': pactOf('GET', '/v1/pets/1', { query: 'a=1' }) }
  const stub = (request, response = {}) => ({
    'mappings/s.json': JSON.stringify({ request: { method: 'GET', ...request }, response }),
  })

  test('a pact decides its method and path, and the document the rest', async () => {
    const { call } = await shop({}, pact)
    expect((await call('GET /v1/pets/1?a=1')).text).toContain('pact')
    const missed = await call('GET /v1/pets/1')
    expect([missed.result, missed.json.closest[0].description]).toEqual(['miss', 'of the pact'])
    expect(missed.json.detail).toContain('pets.yaml does not answer, since a contract has this method and path')
    expect((await call('GET /v1/pets/2')).json.name).toBe('Rex')
    expect((await call('GET /__consumer/web/v1/pets/2')).json.name).toBe('Rex')
    expect((await call('GET /__consumer/any/v1/pets/1?a=1')).result).toBe('miss')
    expect((await call('GET /__provider/Pet%20Shop/v1/pets/1')).json.name).toBe('Tom')
  })

  test("a document's state does not get past it, and is said to be passed over", async () => {
    const reply = await (await shop({}, pact)).call('GET /__state/getPet%20404/v1/pets/1?a=1')
    expect([reply.status, reply.headers.has('x-pact-passed-over')]).toEqual([200, true])
  })

  test('so does a stub, on the paths that its pattern has', async () => {
    const { call } = await shop({}, stub({ urlPattern: '/v1/pets/(1|3)\\?a=.*' }))
    const results = await Promise.all(['1', '3?b', '2'].map((rest) => call(`GET /v1/pets/${rest}`)))
    expect(results.map(({ result }) => result)).toEqual(['miss', 'miss', 'hit'])
  })

  test('and one that is left out', async () => {
    const request = { urlPath: '/v1/pets/1', headers: { A: { equalTo: 'b' } } }
    const { call } = await shop({}, stub(request, { proxyBaseUrl: 'http://elsewhere.invalid' }))
    expect((await call('GET /v1/pets/1', { headers: { A: 'b' } })).status).toBe(501)
    expect((await call('GET /v1/pets/1')).result).toBe('miss')
  })

  test('the journal, the report and the lists mark what rests on a document', async () => {
    const { call } = await shop({}, pact)
    await call('PUT /__admin/runs/r', { json: {} })
    for (const path of ['/__run/r/v1/pets/2', '/__run/r/v1/pets/1?a=1', '/v1/pets/2']) await call(`GET ${path}`)
    const marks = async (path) =>
      (await call(`GET /__admin/${path}`)).json.requests.map((one) => one.interaction.fromDocument)
    expect([await marks('runs/r/requests'), await marks('requests')]).toEqual([[true, undefined], [true]])
    expect((await call('GET /__admin/runs/r/report')).json.unused).toEqual([])
    expect((await call('GET /__admin/pacts')).json.pacts.map(({ isDocument }) => isDocument)).toEqual([undefined, true])
  })

  test('a setting switches documents off', async () => {
    const { call } = await shop({ noOpenapi: true }, pact)
    expect((await call('GET /v1/pets/2')).result).toBe('miss')
    expect((await call('GET /__admin/interactions')).json.interactions).toHaveLength(1)
    expect((await call('GET /__admin/pacts')).json.pacts.flatMap(({ errors }) => errors)).toEqual([])
  })
})

const mockOfPaths = (paths) => mockOf({ 'api.json': documentOf(paths) })

test.each([
  [302, 302],
  [304, 200],
  [404, 200],
])('beside `default` and %i, a valid request gets %i', async (code, status) => {
  const { call } = await mockOfPaths({ '/a': { get: { responses: { default: {}, [code]: {} } } } })
  expect((await call('GET /a')).status).toBe(status)
})

test('a query in the key of a path tells its operations apart', async () => {
  const keys = ['/a', '/a?op=x', '/a?op=y', '/a?acl']
  const { call } = await mockOfPaths(Object.fromEntries(keys.map((key) => [key, { get: answering([key]) }])))
  for (const key of keys) expect((await call(`GET ${key}`)).json).toEqual([key])
})

test.each([
  ['image/*', 'image/jpeg', 'image/jpeg'],
  ['image/*', 'text/html, image/gif;q=0.1, image/webp', 'image/webp'],
  ['*/*', 'application/xml', 'application/xml'],
  ['*/*', 'text/html, */*;q=0.8', 'application/json'],
])('a response of %s is sent to a caller who accepts %s as %s', async (range, accept, type) => {
  const { call } = await mockOfPaths({
    '/a': { get: { responses: { 200: { content: { [range]: { example: 'a' } } } } } },
  })
  expect((await call('GET /a', { headers: { accept } })).headers.get('content-type')).toBe(type)
})

test('a failure is sent in its own type to a caller who accepts that of a success', async () => {
  const responses = { ...answering(1).responses, 404: { content: { 'application/problem+json': { example: {} } } } }
  const { call } = await mockOfPaths({ '/a': { get: { responses } } })
  const accepting = (accept) => call('GET /a', { headers: { accept, prefer: 'code=404' } })
  expect(await accepting('application/json')).toMatchObject({ status: 404, result: 'hit', json: {} })
  expect((await accepting('image/png')).result).toBe('miss')
})
