import Ajv from 'ajv/dist/2020.js'
import { expect, test } from 'vitest'
import { createAdminApp } from '../../src/http/admin/app.ts'
import { createServices } from '../../src/http/services.ts'
import { webhooksOf } from '../../src/http/webhook-access.ts'
import { memoryStore } from '../../src/index.ts'
import { deliver } from '../../src/webhooks/deliver.ts'
import { runningGate } from '../ledger/support.ts'
import { MESSAGE_FILES } from '../messages/support.ts'
import { FILES, instances, LAMPS } from '../runs/support.ts'
import { interaction, pact } from '../support/pacts.ts'
import { EVENT, hook, receiver } from '../webhooks/support.ts'

const { a, admin, data } = await instances(undefined, {
  files: {
    ...FILES,
    ...LAMPS,
    ...MESSAGE_FILES,
    'broken.json': '{',
    'oven.json': JSON.stringify({
      scenarioName: 'oven',
      newScenarioState: 'hot',
      request: { url: '/oven' },
      response: {},
    }),
  },
})
const document = (await admin('GET /openapi.json')).json
const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).flatMap(([method, operation]) =>
    method === 'parameters' ? [] : [{ name: `${method.toUpperCase()} ${path}`, ...operation }],
  ),
)

/** Callers must allow for new fields, but here a field that is not described is a failure. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema).replaceAll('#/components/schemas/', '#/$defs/'), (_, value) =>
    value?.type && value.properties ? { ...value, additionalProperties: false } : value,
  )
const ajv = new Ajv({ allowUnionTypes: true })
function errorsOf(schema, value) {
  const validate = ajv.compile(closed({ ...schema, $defs: document.components.schemas }))
  return validate(value) ? [] : validate.errors
}

test('describes every JSON route that exists, and no other', () => {
  const routes = createAdminApp(createServices({ store: memoryStore() }))
    .routes.filter(({ method, path }) => method !== 'ALL' && /^\/__admin\/(?!console)[a-z]/.test(path))
    .map(({ method, path }) => `${method} ${path.slice('/__admin'.length).replace(/:(\w+)(\{.*?\})?/g, '{$1}')}`)
  expect(operations.map(({ name }) => name).sort()).toEqual(routes.sort())
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length)
  expect(document.servers).toEqual([{ url: 'http://localhost/__admin' }])
})

test('real requests and responses of every operation fit it', async () => {
  const unseen = new Set(operations.map(({ name }) => name))
  async function check(line, expected, json, send = admin) {
    const operation = operations.find(({ name }) =>
      new RegExp(`^${name.replace(/\{\w+\}/g, '[^/?]+')}(\\?|$)`).test(line),
    )
    const { status, headers, json: body } = await send(line, json)
    expect([line, status]).toEqual([line, expected])
    const { content } = operation.responses[status < 400 ? status : 'default']
    const described = content?.[headers.get('content-type')]
    expect(described === undefined, line).toBe(body === undefined)
    expect(errorsOf(described?.schema, body), line).toEqual([])
    if (status >= 400) return
    if (json) expect(errorsOf(operation.requestBody.content['application/json'].schema, json), line).toEqual([])
    for (const name of new URLSearchParams(line.split('?')[1]).keys())
      expect(operation.parameters.map((one) => one.name)).toContain(name)
    unseen.delete(operation.name)
  }

  await check('GET /health', 200)
  await check('GET /openapi.json', 200)
  await check('PUT /pacts/new.json', 201, JSON.parse(pact([])))
  await check('PUT /pacts/new.json', 200, JSON.parse(pact([])))
  await check('PUT /pacts/new.json', 422, [])
  await check('GET /pacts/new.json', 200)
  await check('GET /pacts', 200)
  await check('GET /warnings', 200)
  await check('DELETE /pacts/new.json', 204)
  await check('GET /history', 200)
  await check('GET /history/new.json', 200)
  const [{ id: version }] = (await admin('GET /history/new.json')).json.versions
  await check(`GET /pacts/new.json?version=${version}`, 200)
  await check('POST /history/new.json', 200, { restore: version })
  await check('POST /changes/new.json', 200, JSON.parse(pact([interaction('GET /new')])))
  await check(`GET /changes/new.json?from=${version}`, 200)
  await admin('PUT /pacts/_branches/gone/new.json', JSON.parse(pact([interaction('GET /new')])))
  await check('GET /branches', 200)
  await check('GET /branches/gone', 200)
  await check('DELETE /branches/gone', 204)
  await check('GET /interactions?branch=next', 200)
  for (const { id } of (await admin('GET /interactions')).json.interactions) await check(`GET /interactions/${id}`, 200)
  await check('GET /interactions/none?branch=next', 404)
  await check('POST /reload', 200)

  await check('PUT /runs/r', 201, {
    consumer: 'web',
    states: ['empty', { name: 'a user', params: { id: 2 } }],
    transitions: [{ after: 'add an item', add: ['full'] }],
    faults: [{ path: '/ping', status: 503, retryAfterSeconds: 1, delayMilliseconds: { min: 0, max: 1 }, times: 1 }],
  })
  await check('PUT /runs/r', 400, { states: ['ful'] })
  await check('PATCH /runs/r', 200, { echo: true, consumer: null })
  await a.call('POST /__run/r/cart', { json: { item: 'pear' } })
  await a.call('POST /__run/r/cart?a=1', { body: new Uint8Array(2) })
  for (const path of ['/ping', '/__state/x/ping', '/__branch/feature~x/__provider/stock/ping'])
    await a.call(`GET /__run/r${path}`)
  await a.call('GET /__run/r/__state/withdrawn/lamp', { headers: { Authorization: 'Bearer a.b' } })
  await check('POST /runs/r/states', 200, { remove: ['full'] })
  await check('POST /runs/r/provider-states', 200, { state: 'full', action: 'setup', params: {} })
  await check('GET /runs?limit=1', 200)
  await check('GET /runs/r', 200)
  await check('GET /runs/r/requests', 200)
  await check('GET /runs/r/requests?limit=1&order=newest&result=hit', 200)
  await check('GET /runs/r/report', 200)
  await a.call('GET /__provider/api/nothing')
  await check('GET /requests?since=1h&text=nothing', 200)
  await check('PUT /default-run', 200, { run: 'r' })
  await check('GET /default-run', 200)
  await check('DELETE /default-run', 204)

  await check('GET /messages?consumer=web', 200)
  await check('POST /messages/image/trigger?run=r', 200)
  await check('POST /messages/a%20quote/trigger', 200, { request: { body: { name: 'b' } } })
  await check('POST /messages/a%20quote/trigger', 422, { request: { body: {} } })
  await check('POST /messages/an%20order/trigger', 409)
  await check('DELETE /runs/r', 204)
  await check('GET /runs/r', 404)
  await check('GET /scenarios', 200)
  await check('PUT /scenarios/oven/state', 200, { state: 'hot' })
  await check('POST /scenarios/reset', 200)

  const webhooks = JSON.stringify(hook({ url: (await receiver()).url }))
  const services = createServices({ store: memoryStore(), data, webhooks, loglevel: 'none' })
  const [delivery] = await deliver(webhooksOf(services), [EVENT], {})
  const withWebhook = (await instances(undefined, { data, webhooks })).admin
  await check('GET /webhooks', 200, undefined, withWebhook)
  await check('GET /webhooks/deliveries?result=delivered', 200)
  await check(`POST /webhooks/deliveries/${delivery.id}/resend`, 200, undefined, withWebhook)

  const { mock } = await runningGate()
  const withLedger = (line) => mock.call(line.replace(' ', ' /__admin'))
  await check('GET /ledger?limit=5', 200, undefined, withLedger)
  await check('GET /ledger/matrix?consumer=web&version=1&provider=api', 200, undefined, withLedger)
  await check('GET /ledger/checks?branch=next', 200, undefined, withLedger)
  await check('GET /ledger/verdict?application=web&version=1&environment=prod', 200, undefined, withLedger)
  expect([...unseen]).toEqual([])
})
