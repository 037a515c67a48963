import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { interaction, pact } from '../../support/pacts.ts'

const good = pact([interaction('GET /a')])

test('an upload is stored as sent, served at once, and can be removed', async () => {
  const { call } = await mockOf({}, { refreshSeconds: 60 })
  const body = Buffer.from(`\uFEFF${good}\r\n`, 'utf16le')
  const route = '/__admin/pacts/team/caf%C3%A9%20100%25.json'
  expect((await call('GET /a')).result).toBe('miss')
  expect(await call(`PUT ${route}`, { body })).toMatchObject({ status: 201, json: { key: 'team/café 100%.json' } })
  expect((await call(`PUT ${route}`, { body })).json.change).toBe('unchanged')
  expect((await call('GET /a')).text).toBe('ok')
  expect(Buffer.from((await call(`GET ${route}`)).bytes)).toEqual(body)
  expect((await call(`DELETE ${route}`)).status).toBe(204)
  expect([(await call('GET /a')).result, (await call(`GET ${route}`)).status]).toEqual(['miss', 404])
})

test.each(['{"interactions": [', '{"name": "not a pact"}', pact([interaction('GET /a'), { request: 1 }])])(
  '%s does not replace a good file',
  async (body) => {
    const { call } = await mockOf({ 'a.json': good })
    const { status, json } = await call('PUT /__admin/pacts/a.json', { body })
    expect([status, json.errors.length]).toEqual([422, 1])
    expect((await call('GET /__admin/pacts/a.json')).text).toBe(good)
  },
)

test.each([
  '..%2Fa.json',
  'a%2F..%2F..%2Fb.json',
  '%2Fa.json',
  'a%5Cb.json',
  'a%00.json',
  'pacthost-data/a.json',
  '_branches/a.json',
])('the key %s is refused', async (key) => {
  const { call, store } = await mockOf({})
  for (const method of ['PUT', 'GET', 'DELETE'])
    expect((await call(`${method} /__admin/pacts/${key}`, { body: good })).status).toBe(400)
  expect((await store.list('')).blobs).toEqual([])
})
