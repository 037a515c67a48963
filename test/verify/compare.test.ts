import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { stringify } from 'yaml'
import { readOpenApi } from '../../src/verify/compare/openapi-file.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { interaction, JSON_TYPE, pact } from '../support/pacts.ts'

const ID = { id: { type: 'integer' } }
const USER = { type: 'object', required: ['name'], properties: { ...ID, name: { type: 'string' } } }
const content = (schema) => ({ content: { 'application/json': { schema } } })
const gives = (schema) => ({ get: { responses: { 200: content(schema) } } })

function documentOf(swagger) {
  const user = { $ref: swagger ? '#/definitions/User' : '#/components/schemas/User' }
  const typed = (schema) => (swagger ? schema : { schema })
  const body = swagger ? { schema: user } : content(user)
  const parameters = [
    { name: 'id', in: 'path', required: true, ...typed({ type: 'integer' }) },
    { name: 'depth', in: 'query', ...typed({ type: 'integer' }) },
  ]
  const takes = swagger ? { parameters: [{ in: 'body', name: 'user', ...body }] } : { requestBody: body }
  const paths = {
    '/users/{id}': { get: { parameters, responses: { 200: body } } },
    '/users': { post: { ...takes, responses: { 201: {} } } },
  }
  return swagger
    ? {
        swagger: '2.0',
        info: {},
        basePath: '/v1',
        consumes: ['application/json'],
        produces: ['application/json'],
        paths,
        definitions: { User: USER },
      }
    : {
        openapi: '3.0.3',
        info: {},
        servers: [{ url: 'https://api.example/{v}', variables: { v: { default: 'v1' } } }],
        paths,
        components: { schemas: { User: USER } },
      }
}

async function compare(files, document) {
  const folder = folderOf({ api: typeof document === 'string' ? document : JSON.stringify(document) })
  const pacts = folderOf(Array.isArray(files) ? { 'p.json': pact(files) } : files)
  const ran = await pacthost(['compare', pacts, '--openapi', join(folder, 'api'), '--json', join(folder, 'report')])
  const { results } = JSON.parse(readFileSync(join(folder, 'report'), 'utf8'))
  return { ...ran, results, verdicts: results.map(({ result }) => result) }
}

const reads = (path, body, rest) => interaction(`GET ${path}`, { response: { headers: JSON_TYPE, body }, ...rest })
const posts = (body) => interaction('POST /v1/users', { headers: JSON_TYPE, body, response: { status: 201 } })
const CONFORMING = [reads('/v1/users/1', { id: 1 }, { query: { depth: ['2'] } }), posts({ name: 'Ann' })]
const DRIFTED = [
  [reads('/v1/users/1', { id: 1, email: 'a@b' }), 'body', 'email'],
  [reads('/v1/users/1', { id: 'one' }), 'body', 'response.body.id: must be integer (the contract has "one")'],
  [reads('/v1/people/1', {}), 'path', 'not defined in spec file: GET /v1/people/1'],
  [interaction('DELETE /v1/users/1'), 'path', 'not defined'],
  [reads('/v1/users/ann', {}), 'path', 'not defined'],
  [reads('/v1/users/1', {}, { query: { depth: ['deep'] } }), 'query', 'depth'],
  [posts({ id: 1 }), 'body', "required property 'name'"],
  [interaction('GET /v1/users/1', { response: { status: 404 } }), 'status', '404'],
]

test.each([
  ['OpenAPI 3 in YAML', stringify(documentOf(false))],
  ['Swagger 2 in JSON', documentOf(true)],
])('catches a removed field, a wrong type, an unknown path and more, with %s', async (_, document) => {
  expect(await compare(CONFORMING, document)).toMatchObject({ code: 0, verdicts: ['passed', 'passed'] })
  const { code, results } = await compare(
    DRIFTED.map(([one]) => one),
    document,
  )
  expect(code).toBe(1)
  expect(results).toMatchObject(
    DRIFTED.map(([, part, cause]) => ({
      result: 'failed',
      differences: [{ part, message: expect.stringContaining(cause) }],
    })),
  )
})

test('sees a removed field however the object is declared, and allows extra fields in a request', async () => {
  const base = { $ref: '#/components/schemas/Base' }
  const schemas = [
    { properties: ID },
    { type: 'object', nullable: true, properties: ID },
    { type: ['object', 'null'], properties: ID },
    { allOf: [base, { type: 'object', properties: { name: {} } }] },
    { allOf: [{ properties: ID }, { properties: { name: {} } }] },
    { oneOf: [{ properties: ID }, { type: 'string' }] },
    base,
    { $ref: '#/components/schemas/Loose' },
    { $ref: '#/components/schemas/Child' },
  ]
  const paths = Object.fromEntries(schemas.map((schema, n) => [`/${n}`, gives(schema)]))
  paths['/map'] = gives({ type: 'object', additionalProperties: true })
  paths['/v1/users'] = { post: { requestBody: content(schemas[0]), responses: { 201: {} } } }
  const Child = { allOf: [{ $ref: '#/components/schemas/Loose' }], properties: { name: {} } }
  const document = {
    openapi: '3.1.0',
    paths,
    components: { schemas: { Base: { type: 'object', properties: ID }, Loose: { properties: ID }, Child } },
  }
  const kept = schemas.map((schema, n) => reads(`/${n}`, schema.allOf || n === 8 ? { id: 1, name: 'a' } : { id: 1 }))
  const removed = schemas.map((_, n) => reads(`/${n}`, { id: 1, gone: 1 }))
  const { verdicts } = await compare([posts({ extra: 1 }), reads('/map', { any: 1 }), ...kept, ...removed], document)
  expect(verdicts).toEqual(['passed', 'passed', ...kept.map(() => 'passed'), ...removed.map(() => 'failed')])
})

test('reads pacts of every shape, skips messages, and fails on a broken file', async () => {
  const wrapped = { content: '{"id":"one"}', contentType: 'application/json', encoded: 'json' }
  const files = {
    'a.json': pact(
      [
        { type: 'Synchronous/HTTP', ...reads('/v1/users/1', wrapped) },
        { type: 'Asynchronous/Messages', description: 'm', contents: {} },
      ],
      { version: '4.0' },
    ),
    'b.json': pact(
      [reads('/users/1', { id: { json_class: 'Pact::SomethingLike', contents: 1 } }, { query: 'depth=1' })],
      { version: '1.0.0' },
    ),
    'c.json': '[',
  }
  expect((await compare(files, documentOf(false))).verdicts).toEqual(['failed', 'skipped', 'passed', 'error'])
})

const read = (bytes) => readOpenApi('api', Buffer.from(bytes), () => undefined)

test('reads a document however it was saved', () => {
  const document = { ...documentOf(true), info: { title: 'Café', example: { $ref: 'not a reference' } } }
  for (const text of [JSON.stringify(document, null, '\t'), stringify(document).replace('"2.0"', '2.0')]) {
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`
    for (const bytes of [text, windows, Buffer.from(windows, 'utf16le')]) expect(read(bytes)).toEqual(document)
  }
})

test.each([
  ['', 'not an OpenAPI document'],
  ['{"openapi": "3.0.0",', 'not valid JSON'],
  ['openapi: [', 'not valid YAML'],
  ['openapi: 3.0.0\npaths: &a {b: *a}', 'not valid YAML'],
  ['openapi: 3.0.0', 'no "paths"'],
  [stringify({ openapi: '3.0.0', paths: { '/a': gives({ $ref: 'user.yaml' }) } }), 'leads outside the file'],
  [
    stringify({ openapi: '3.0.0', paths: { '/a': gives({ properties: { example: { $ref: '#/gone' } } }) } }),
    'leads nowhere',
  ],
])('refuses a document that cannot be relied on (%#)', (text, cause) => {
  expect(() => read(text)).toThrow(cause)
})
