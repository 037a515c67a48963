// Credentials that only a document's security schemes tell from other values.
import { expect, test } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { answering, documentOf } from '../formats/openapi/support.ts'
import { runningGate } from '../ledger/support.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const securitySchemes = {
  a: { type: 'apiKey', in: 'header', name: 'X-Shop' },
  b: { type: 'apiKey', in: 'query', name: 'appid' },
  c: { $ref: '#/components/x-cookie' },
}
const parameters = [{ name: 'appid', in: 'query', schema: { type: 'integer' } }]
const paths = { '/free': { post: answering('free') }, '/typed': { post: { parameters, ...answering('typed') } } }
const FILES = {
  'api.json': documentOf(paths, {
    components: { securitySchemes, 'x-cookie': { type: 'apiKey', in: 'cookie', name: 'sid' } },
  }),
  'pact.json': pact([interaction('POST /a', { headers: { 'x-shop': 'other' } })], { consumer: 'app' }),
}
const request = {
  headers: { 'X-Shop': 'SESAME', Cookie: 'sid=SESAME', Referer: '/a?appid=SESAME', 'X-Original': 'sid=SESAME' },
  json: { appid: 'kept' },
}

test.each([
  ['/free', 'hit', '/requests'],
  ['/typed', 'miss', '/requests'],
  ['/a', 'miss', '/requests'],
  ['/__state/unknown/free', 'error', '/requests'],
  ['/__run/unknown/free', 'error', '/requests'],
  ['/__run/r/free', 'hit', '/runs/r/requests'],
  ['/__run/r/__environment/prod/a', 'miss', '/runs/r/requests'],
])('they are masked at %s, on a warm instance and on a cold one', async (path, result, journal) => {
  const data = memoryStore()
  const { mock, store, ledger } = await runningGate(FILES, { data })
  for (const { call, logs } of [mock, await mockOf({}, { store, data, ledger })]) {
    await mock.call('PUT /__admin/runs/r')
    const reply = await call(`POST ${path}?app%69d=SESAME`, request)
    const recorded = (await call(`GET /__admin${journal}`)).text
    expect(reply.result).toBe(result)
    expect(recorded).toContain('"appid":["***"]')
    expect(recorded.includes('kept')).toBe(!path.includes('__run/unknown'))
    expect(reply.text + recorded + JSON.stringify(logs)).not.toContain('SESAME')
  }
})

test("so are those of Swagger 2, in a branch's document", async () => {
  const document = JSON.stringify({ swagger: '2.0', paths, securityDefinitions: { a: securitySchemes.a } })
  const { call } = await mockOf({ '_branches/b/api.json': document })
  await call('POST /__branch/b/free', request)
  expect((await call('GET /__admin/requests')).json.requests[0].request.headers['x-shop']).toBe('***')
})
