// What a document says and the mock cannot use is told, and never passed over in silence.
import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { answering, documentOf } from './support.ts'

const json = (media) => ({ content: { 'application/json': media } })
const responding = (media) => ({ responses: { 200: json(media) } })

async function warningsOf(paths, more = {}, files = {}) {
  const { call } = await mockOf({ 'api.json': documentOf(paths, more), ...files })
  const { warnings } = (await call('GET /__admin/warnings')).json
  return warnings.map(({ kind, place, message }) => `${kind} ${place}: ${message}`)
}

test.each([
  [{ type: 'String' }, 'type: is "String" and not a type'],
  [{ minimum: '1' }, 'minimum: is "1" and not a number'],
  [{ nullable: 'yes' }, 'nullable: is "yes" and not true or false'],
  [{ enum: 'a, b' }, 'enum: is "a, b" and not a list'],
  [{ required: 'a' }, 'required: is "a" and not true, false or a list'],
  [{ pattern: '([' }, 'pattern: does not compile'],
  [{ properties: { default: { required: true } } }, 'properties.default.required: is ignored here'],
])('lint tells of %j, where it is written', async (Pet, words) => {
  const taking = { ...answering(1), requestBody: json({ schema: { $ref: '#/components/schemas/Pet' } }) }
  expect(
    await warningsOf({ '/a': { put: taking, post: taking } }, { components: { schemas: { Pet } } }),
  ).toContainEqual(expect.stringContaining(`ignored-keyword components.schemas.Pet.${words}`))
})

test('fields and data that are named like keywords are no slips', async () => {
  const data = { type: 'cat', required: 'yes', minimum: 'none' }
  const schema = { properties: { type: {}, required: true, minimum: { type: 'string' } }, default: data }
  expect(
    await warningsOf(
      { '/a': { get: responding({ schema, example: { $ref: 'e.json' } }) } },
      {},
      { 'e.json': JSON.stringify(data) },
    ),
  ).toEqual([])
})

test('lint tells of credentials that cannot be checked', async () => {
  const securitySchemes = { lost: { $ref: 'gone.yaml' }, certificate: { type: 'mutualTLS' } }
  const needing = (name) => ({ get: { ...answering(1), security: [{ [name]: [] }] } })
  const paths = { '/a': needing('lost'), '/b': needing('undeclared'), '/c': needing('certificate') }
  expect(await warningsOf(paths, { components: { securitySchemes } })).toEqual([
    expect.stringContaining('paths./a.get.security: the scheme "lost"'),
    expect.stringContaining('paths./b.get.security: the scheme "undeclared"'),
  ])
})

test('lint tells of a request example that cannot be read', async () => {
  const parameters = [{ name: 'q', in: 'query', examples: { gone: { $ref: '#/nothing' } } }]
  expect(await warningsOf({ '/a': { get: { ...answering(1), parameters } } })).toEqual([
    expect.stringContaining('the request example "gone" chooses no response'),
  ])
})

test.each([{ $ref: 'gone.json' }, { items: [{ $ref: '#/info' }] }])(
  'lint tells that %j is sent as it is',
  async (example) => {
    expect(await warningsOf({ '/a': { get: answering(example) } })).toEqual([
      expect.stringContaining('is sent with its $ref'),
    ])
  },
)

test('lint tells of a stub that a reference has made a part of the document', async () => {
  const stub = 'request: {method: GET, url: /b}\nresponse: {status: 200, body: {a: 1}}'
  expect(
    await warningsOf({ '/a': { get: answering({ $ref: 's.yml#/response/body' }) } }, {}, { 's.yml': stub }),
  ).toEqual(['left-out : refers to s.yml, which is therefore not served as a stub'])
})

test('lint tells of an operation that another of the same document answers for', async () => {
  expect(await warningsOf({ '/a/{id}': { get: answering(1) }, '/a/{name}': { get: answering(2) } })).toEqual([
    expect.stringMatching(/^shadowed paths.\/a\/\{name\}.* is answered by "GET \/a\/\{id\}: 200"/),
  ])
})

test('a parameter without a schema has a valid example', async () => {
  const parameters = [{ name: 'q', in: 'query', required: true }]
  expect(await warningsOf({ '/a': { get: { ...answering(1), parameters } } })).toEqual([])
})

const SWAGGER = { openapi: undefined, swagger: '2.0' }

test.each([
  [{ responses: { 200: { schema: {} } } }, {}, 'paths./a.post.responses.200.schema: has no meaning here in OpenAPI 3'],
  [answering(1), { basePath: '/v1' }, 'basePath: has no meaning here in OpenAPI 3'],
  [answering(1), SWAGGER, 'paths./a.post.responses.200.content: has no meaning here in Swagger 2'],
  [{ responses: { 200: {} }, requestBody: {} }, SWAGGER, 'paths./a.post.requestBody: has no meaning here in Swagger 2'],
  [answering(1), { servers: { $ref: 'gone.yaml' } }, 'servers: leads nowhere'],
  [answering(1), { security: { $ref: 'gone.yaml' } }, 'security: leads nowhere'],
])('lint tells what is ignored of %j in a document with %j', async (post, more, words) => {
  expect(await warningsOf({ '/a': { post } }, more)).toEqual([expect.stringContaining(words)])
})
