import { describe, expect, it } from 'vitest'
import { idsFor } from '../../../src/formats/identity.ts'
import { mockOf } from '../../support/app.ts'
import { catalogOf } from './near-misses.ts'
import { contract, mapping } from './support.ts'

const FALLBACK = { 'mappings/z.json': mapping({}, { body: 'lesser' }, { priority: 9 }) }
const UNKNOWN = { matchesJsonSchema: '{}' }

/** Each request is a line, or a line and its options. */
async function expectClaims(files, claimed, free) {
  const { call } = await mockOf({ ...FALLBACK, ...files })
  const statuses = async (requests) =>
    (await Promise.all(requests.map((one) => call(...[one].flat())))).map(({ status }) => status)
  expect([await statuses(claimed), await statuses(free)]).toEqual([claimed.map(() => 501), free.map(() => 200)])
}

describe('no lesser stub answers for a mapping that is left out', () => {
  it.for([
    [{ transformers: ['signer'] }, {}, 'response.transformers[0]: the transformer "signer" is not supported.'],
    [{ status: 'fine' }, {}, 'response.status: must be a whole number'],
    [{ bodyFileName: 'gone.txt' }, {}, 'the file "gone.txt" is not there'],
    [{}, { priority: 'top' }, 'priority: must be a whole number'],
  ])('%j %j', async ([response, rest, reason]) => {
    const { call } = await mockOf({ ...FALLBACK, 'mappings/a.json': mapping({ url: '/a' }, response, rest) })
    expect(await call('GET /a')).toMatchObject({
      status: 501,
      result: 'error',
      json: { detail: expect.stringContaining(reason) },
    })
    expect((await call('GET /b')).text).toBe('lesser')
  })

  const query = (q) => ({ urlPath: '/a', queryParameters: { q, r: { absent: true } } })
  it.for([
    [{ method: 'PUT', url: '/a', customMatcher: { name: 'x' } }, ['PUT /a'], ['GET /a', 'PUT /a?b']],
    [{ method: 'GET_OR_HEAD', url: '/a' }, ['GET /a', 'HEAD /a'], ['PUT /a']],
    [query(UNKNOWN), ['GET /a', 'GET /a?q=1'], ['GET /a?r=1']],
    [query({ not: { and: [{ contains: 'x' }, UNKNOWN] } }), ['GET /a?q=x', 'GET /a?q=y'], ['GET /b']],
    [query({ or: [{ equalTo: 'x' }, UNKNOWN] }), ['GET /a?q=x', 'GET /a?q=y'], ['GET /b']],
    [query({ and: [{ contains: 'x' }, UNKNOWN] }), ['GET /a?q=x1'], ['GET /a?q=y']],
    [query({ before: 'now', equalTo: 'x' }), ['GET /a?q=y'], ['GET /b']],
    [{ urlPattern: '/cases/(' }, ['GET /cases/1?a'], ['GET /other']],
    [{ urlPattern: '/cases/(|/other)|/more)' }, ['GET /more'], []],
    [{ urlPathTemplate: '/files/**' }, ['GET /files', 'GET /files/a/b'], ['GET /other']],
    [{ urlPathTemplate: '/a/{id}', pathParameters: { id: UNKNOWN } }, ['GET /a/1'], ['GET /a/1/2']],
    [
      { bodyPatterns: [{ contains: 'x' }, { matchesXPath: '//comment()' }] },
      [['POST /', { body: 'x' }]],
      [['POST /', { body: 'y' }]],
    ],
  ])('%j', ([request, claimed, free]) => expectClaims({ 'mappings/a.json': mapping(request) }, claimed, free))
})

describe('no lesser stub answers for a YAML contract that is left out', () => {
  const post = (options) => ['POST /a', options]
  const byMagic = { body: [{ path: '$.a', type: 'by_magic' }] }
  it.for([
    [contract({ body: { a: 1 } }, { body: '{{later}}' }), [post({ json: { a: 1 } })], [post({ json: { a: 2 } })]],
    [contract({}, { bodyFromFile: 'gone.json' }), ['POST /a'], ['GET /a', 'POST /b']],
    [contract({ bodyFromFile: 'gone.json' }), [post({ body: 'any' })], ['POST /b']],
    [
      contract({ headers: { K: 'v' }, body: { a: 1 }, matchers: byMagic }),
      [post({ json: { a: 2 }, headers: { K: 'v' } })],
      [post({ json: { a: 1 } })],
    ],
    [
      contract({ headers: { K: 'v', Z: '1' }, matchers: { headers: [{ key: 'Z', predefined: 'zip' }] } }),
      [post({ headers: { K: 'v', Z: '2' } })],
      [post({ headers: { Z: '1' } })],
    ],
    [contract({ headers: { K: 'v' }, matchers: { header: [] } }), [post({ headers: { K: 'w' } })], ['POST /b']],
    [contract({ matchers: { url: { predefined: 'zip' } } }), ['POST /b'], ['GET /b']],
    [
      contract({ body: { query: '{a}' } }, {}, { metadata: { verifier: { tool: 'graphql' } } }),
      [post({ json: { query: '{ a }' } })],
      ['POST /b'],
    ],
  ])('%s', ([text, claimed, free]) => expectClaims({ 'a.yml': text }, claimed, free))
})

it('lets others answer for an ignored contract, a message and a document that is no stub', () =>
  expectClaims(
    {
      'a.yml': contract({}, { status: 'broken' }, { ignored: true }),
      'b.yml': 'input: {triggeredBy: pay()}',
      'c.yml': 'request: {timeout: 5}',
      'd.json': mapping({ took: 5 }, { took: 6 }),
    },
    [],
    ['POST /a'],
  ))

it('keeps the file order, and gives the first ids to the stubs that are served as they are written', async () => {
  const request = { url: '/a' }
  const mappings = [{ request, response: { fault: 'x' } }, { request }, { request, response: {} }]
  const [{ contract }] = (await catalogOf({ 'a.json': JSON.stringify({ mappings }) })).main.files
  const identify = idsFor('a.json')
  const [first, second, third] = mappings.map(() => identify('ANY /a', []))
  expect(contract).toMatchObject({
    leftOut: [{ position: 0, id: second, list: 'a.json' }],
    interactions: [
      { position: 1, id: third },
      { position: 2, id: first },
    ],
  })
})
