import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { answering, differences, documentOf, PETS } from './support.ts'

const taking = (operation, more = {}, options = {}) =>
  mockOf({ 'api.json': documentOf({ '/a': { post: { ...answering('ok'), ...operation } } }, more) }, options)

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' }

test('a miss names the field, and lenient overlooks it', async () => {
  const { call } = await mockOf({ 'pets.yaml': PETS })
  const post = async (options) => differences(await call('POST /v1/pets', options))
  expect(differences(await call('GET /v1/pets/x'))).toEqual(['path id is a string, not an integer'])
  expect(await post({ json: { name: 'a', friend: { name: 1 } } })).toEqual([
    'body $.friend.name is a number, not a string',
  ])
  expect(await post({ json: { name: 'a', id: 1 } })).toEqual([expect.stringMatching(/^body \$\.id /)])
  expect(await post({})).toEqual(['body $ is missing'])
  expect(await post({ body: 'a=1', headers: FORM })).toEqual([
    'header Content-Type is not a type that the operation takes',
  ])
  expect(await post({ body: '{', headers: { 'Content-Type': 'application/json' } })).toEqual([
    expect.stringContaining('is not valid JSON'),
  ])
  const overlooked = await (await mockOf({ 'pets.yaml': PETS }, { lenient: true })).call('POST /v1/pets', { json: {} })
  expect([overlooked.status, overlooked.headers.get('x-pact-overlooked')]).toEqual([201, 'body $.name'])
})

test('a miss shows no credential', async () => {
  const { call } = await mockOf({ 'pets.yaml': PETS })
  const reply = await call('POST /v1/pets', { json: { name: 'a', secret: 'HUNTER2' } })
  expect([reply.result, reply.text.includes('HUNTER2')]).toEqual(['miss', false])
})

test('parameters are read by their styles', async () => {
  const integers = { type: 'array', items: { type: 'integer' } }
  const parameters = [
    { name: 'ids', in: 'query', style: 'pipeDelimited', explode: false, schema: integers },
    { name: 'f', in: 'query', style: 'deepObject', schema: { type: 'object', properties: { n: { type: 'integer' } } } },
    { name: 'X-Ids', in: 'header', required: true, schema: integers },
    { name: 'size', in: 'cookie', required: true, schema: { type: 'integer' } },
    { name: 'Prefer', in: 'header', schema: { enum: ['return=minimal'] } },
  ]
  const { call } = await taking({ parameters })
  const good = { 'x-ids': '1,2', cookie: 'a=b; size=3', prefer: 'code=200, return=minimal' }
  expect((await call('POST /a?ids=1|2&f[n]=1', { headers: good })).result).toBe('hit')
  expect(differences(await call('POST /a?ids=1|x&f[n]=y', { headers: { cookie: 'size=z' } }))).toEqual([
    'query ids[1] is a string, not an integer',
    'query f.n is a string, not an integer',
    'header X-Ids is missing',
    'header Cookie has a cookie size that is a string, not an integer',
  ])
})

test('forms and multipart bodies are checked field by field', async () => {
  const schema = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } }
  const content = { [FORM['Content-Type']]: { schema }, 'multipart/form-data': { schema } }
  const { call } = await taking({ requestBody: { content } })
  const part = (value) => ({
    headers: { 'Content-Type': 'multipart/form-data; boundary=b' },
    body: `--b\r\nContent-Disposition: form-data; name="n"\r\n\r\n${value}\r\n--b--\r\n`,
  })
  for (const bodyOf of [part, (value) => ({ headers: FORM, body: `n=${value}` })]) {
    expect((await call('POST /a', bodyOf('1'))).result).toBe('hit')
    expect(differences(await call('POST /a', bodyOf('x')))).toEqual(['body $.n is a string, not an integer'])
  }
  expect((await call('POST /a')).result).toBe('hit')
})

test('credentials are checked by presence, in any of the ways that are allowed', async () => {
  const securitySchemes = {
    token: { type: 'http', scheme: 'bearer' },
    key: { type: 'apiKey', in: 'query', name: 'key' },
    app: { type: 'apiKey', in: 'header', name: 'X-App' },
  }
  const { call } = await taking(
    {},
    { security: [{ token: [] }, { key: [], app: [] }], components: { securitySchemes } },
  )
  expect((await call('POST /a', { headers: { Authorization: 'bearer x' } })).result).toBe('hit')
  expect((await call('POST /a?key=1', { headers: { 'X-App': 'x' } })).result).toBe('hit')
  expect(differences(await call('POST /a'))).toEqual(['header Authorization is missing'])
  expect(differences(await call('POST /a', { headers: { Authorization: 'Basic eA==' } }))).toEqual([
    'header Authorization has no Bearer credentials',
  ])
})

test('a pattern that would backtrack without end is decided within the budget', async () => {
  const { call } = await taking({ parameters: [{ name: 'q', in: 'query', schema: { pattern: '^(a+)+$' } }] })
  expect((await call(`POST /a?q=${'a'.repeat(200)}!`)).result).toBe('miss')
})

test('Swagger 2 has its base path, body, form fields and examples', async () => {
  const responses = { 200: { schema: { type: 'string' }, examples: { '*/*': 'hello' } } }
  const paths = {
    '/body': {
      post: { responses, parameters: [{ in: 'body', name: 'b', required: true, schema: { required: ['a'] } }] },
    },
    '/form': { post: { responses, parameters: [{ in: 'formData', name: 'n', required: true, type: 'integer' }] } },
  }
  const { call } = await mockOf({
    'api.json': JSON.stringify({ swagger: '2.0', basePath: '/v2/', produces: ['text/plain'], paths }),
  })
  expect((await call('POST /v2/body', { json: { a: 1 } })).text).toBe('hello')
  expect(differences(await call('POST /v2/body', { json: {} }))).toEqual(['body $.a is missing'])
  expect((await call('POST /v2/form', { headers: FORM, body: 'n=1' })).text).toBe('hello')
  expect(differences(await call('POST /v2/form', { headers: FORM, body: 'm=1' }))).toEqual(['body $.n is missing'])
})

test('the example request of each response gets that response in its state', async () => {
  const { call } = await mockOf({ 'pets.yaml': PETS })
  const { interactions } = (await call('GET /__admin/interactions')).json
  expect(interactions).toHaveLength(8)
  for (const { id, states } of interactions) {
    const { method, target, headers, body } = (await call(`GET /__admin/interactions/${id}`)).json.request
    const all = { ...Object.fromEntries(headers), 'X-Pact-State': states.at(-1) }
    const reply = await call(`${method} ${target}`, { headers: all, body: body?.content })
    expect(reply.headers.get('x-pact-interaction')).toBe(id)
  }
})

test.each([{ 'content-type': 'text/plain' }, {}])(
  'an object that may come in any type is checked with %j',
  async (headers) => {
    const schema = { type: 'object', properties: { n: { type: 'integer' } } }
    const post = { ...answering(1), requestBody: { content: { '*/*': { schema } } } }
    const { call } = await mockOf({ 'api.json': documentOf({ '/a': { post } }) })
    const sending = async (body) => differences(await call('POST /a', { headers, body }))
    expect(await sending('{"n":1}')).toBe('hit')
    expect(await sending('{"n":"x"}')).toEqual(['body $.n is a string, not an integer'])
    expect(await sending('words')).toEqual([expect.stringContaining('JSON')])
  },
)
