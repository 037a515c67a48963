import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzz } from '../support/fuzz.ts'
import { instances, intercepted, oneWriteASecond, times } from './support.ts'

const ADD = { json: { item: 'pear' } }
const FILL = { states: ['empty'], transitions: [{ after: 'add an item', remove: ['empty'], add: ['full'] }] }

test('settings hold on every instance from the next request, and runs do not see one another', async () => {
  const { b, admin } = await instances({ states: ['full'] })
  await admin('PUT /runs/R', { states: ['empty'] })
  expect((await b.call('GET /__run/r/cart')).text).toBe('apples')
  expect((await b.call('GET /cart', { headers: { 'X-Pact-Run': 'R' } })).text).toBe('nothing')
  expect((await admin('PUT /runs/r', { states: ['empty'] })).status).toBe(200)
  expect((await b.call('GET /__run/r/cart')).text).toBe('nothing')
  expect((await b.call('GET /__run/r/__state/full/cart')).text).toBe('apples')
  expect((await admin('GET /runs/r/report')).json.hits).toBe(3)
  expect((await admin('GET /runs/R/report')).json.hits).toBe(1)
})

test('provider, branch, lenient and echo', async () => {
  const { b, admin } = await instances({ provider: 'stock' })
  expect((await b.call('GET /__run/r/ping')).text).toBe('stock')
  await admin('PATCH /runs/r', { branch: 'feature/x' })
  expect((await b.call('GET /__run/r/ping')).text).toBe('branch')
  await admin('PATCH /runs/r', { provider: null, branch: null, echo: true })
  expect((await b.call('POST /__run/r/cart', ADD)).json).toEqual({ item: 'pear' })
  expect((await b.call('POST /__run/r/cart', { json: {} })).result).toBe('miss')
  await admin('PATCH /runs/r', { lenient: true })
  expect((await b.call('POST /__run/r/cart', { json: {} })).headers.get('x-pact-overlooked')).toContain('$.item')
})

test("parameters reach generators exactly, and another state's do not replace the contract's own", async () => {
  const { a, b, admin } = await instances({ states: [{ name: 'full', params: { id: 7, name: 'Ada' } }] })
  expect((await b.call('GET /__run/r/user')).json).toEqual({ id: 1, name: 'Ada' })
  await admin('PATCH /runs/r', { params: { id: 2 } })
  expect((await b.call('GET /__run/r/user')).json.id).toBe(2)
  await a.call('POST /__admin/runs/r/states', {
    body: '{"add": [{"name": "a user", "params": {"id": 9007199254740993}}]}',
  })
  expect((await b.call('GET /__run/r/user')).text).toContain('9007199254740993')
  expect((await admin('GET /runs/r')).text).toContain('9007199254740993')
})

test('a run that was read can be put back, and 100.0 is a whole number', async () => {
  const { a, admin } = await instances(FILL)
  const { json } = await admin('GET /runs/r')
  expect(json).toMatchObject({ id: 'r', url: 'http://localhost/__run/r', ...FILL })
  expect((await admin('PUT /runs/copy', json)).json).toMatchObject({ id: 'copy', ...FILL })
  await a.call('PUT /__admin/runs/r', { body: '\uFEFF{"faults": [{"path": "/ping", "status": 503.0}]}' })
  expect((await a.call('GET /__run/r/ping')).status).toBe(503)
})

test.each([
  [{ state: ['full'] }, 'The body has the unknown key "state". The nearest: states'],
  [{ stats: null }, 'unknown key "stats"'],
  [{ states: 'full' }, 'states must be array'],
  [{ states: [{ name: 'full', param: {} }] }, 'states[0] has the unknown key "param". The nearest: params'],
  [{ states: [1] }, 'states[0] must be string or object'],
  [{ states: ['ful'] }, 'No state is called "ful". The nearest: "full"'],
  [{ provider: 'stok' }, 'The nearest: "stock"'],
  [{ consumer: 'wob' }, 'The nearest: "web"'],
  [{ transitions: [{ after: 'add item', add: ['full'] }] }, 'The nearest: "add an item"'],
  [{ transitions: [{ after: 'ping', remove: ['ful'] }] }, 'No state is called "ful"'],
  [{ transitions: [{ after: 'ping', adds: [] }] }, 'transitions[0] has the unknown key "adds". The nearest: add'],
  [{ transitions: [{ after: 'ping' }] }, 'needs states, add or remove'],
  [{ provider: 'stock', faults: [{ interaction: 'ping', status: 500 }] }, 'No interaction is called "ping"'],
  [{ faults: [{ path: '/a', delay: 5 }] }, 'faults[0] has the unknown key "delay". The nearest: delayMilliseconds'],
  [{ faults: [{ path: '/a', delayMilliseconds: { min: 1, max: 2, mean: 1 } }] }, 'unknown key "mean"'],
  [{ faults: [{ status: 500 }] }, 'needs an interaction or a path'],
  [{ faults: [{ path: '/a' }] }, 'needs a status or delayMilliseconds'],
  [{ faults: [{ path: '/*/a', status: 500 }] }, '"*" only at its end'],
  [{ faults: [{ path: '/a', status: 204 }] }, 'faults[0].status must be >= 400'],
  [{ faults: [{ path: '/a', delayMilliseconds: 120_001 }] }, 'limit of 120000'],
  [{ faults: [{ path: '/a', delayMilliseconds: { min: 2, max: 1 } }] }, 'min exceeds its max'],
  [[], 'must be a JSON object'],
])('refuses %j and keeps the run as it was', async (settings, detail) => {
  const { admin } = await instances({ states: ['full'] })
  for (const method of ['PUT', 'PATCH']) {
    const { status, json } = await admin(`${method} /runs/r`, settings)
    expect([status, json.detail]).toEqual([400, expect.stringContaining(detail)])
  }
  expect((await admin('GET /runs/r')).json.states).toEqual(['full'])
})

test('bad ids, unknown runs, large settings and callers who are not admins', async () => {
  const { a, admin } = await instances({})
  for (const id of ['a%2Fb', '.a', 'a%20b', 'x'.repeat(101)]) expect((await admin(`PUT /runs/${id}`)).status).toBe(400)
  expect(await a.call('GET /__run/rr/ping')).toMatchObject({ status: 400, result: 'error', json: { nearest: ['r'] } })
  expect((await a.call('GET /__run/a%2Fb/ping')).status).toBe(400)
  for (const line of ['GET /runs/x', 'PATCH /runs/x', 'GET /runs/x/report'])
    expect((await admin(line)).status).toBe(404)
  expect((await admin('PUT /runs/r', { params: { a: 'x'.repeat(300_000) } })).status).toBe(413)
  expect((await a.call('PUT /__admin/runs/x', { loopback: false })).status).toBe(403)
})

test('runs are listed in pages', async () => {
  const { admin } = await instances()
  const ids = ['A.', 'a', 'a.b', 'b_1']
  for (const id of ids) await admin(`PUT /runs/${id}`)
  const first = (await admin('GET /runs?limit=3')).json
  const second = (await admin(`GET /runs?cursor=${first.next}`)).json
  expect([...first.runs, ...second.runs].map(({ id }) => id)).toEqual(ids)
  expect(second.next).toBeNull()
})

test('a hit outside a run calls no store and does not wait, once the default run is known', async () => {
  const calls = []
  const { a } = await instances({}, { data: intercepted((method) => calls.push(method)), refreshSeconds: 1000 })
  await a.call('GET /__run/r/ping')
  expect(calls.splice(0).slice(-2)).toEqual(['get', 'put'])
  await a.call('GET /ping')
  expect(calls.splice(0)).toEqual(['get'])
  expect(a.app.fetch(new Request('http://localhost/ping'))).toBeInstanceOf(Response)
  expect(calls).toEqual([])
})

test('a transition changes the states, PATCH keeps them and PUT resets them', async () => {
  const { a, b, admin, journal } = await instances(FILL)
  await a.call('POST /__run/r/cart', { json: { wrong: 1 } })
  expect((await b.call('GET /__run/r/cart')).text).toBe('nothing')
  await a.call('POST /__run/r/cart', ADD)
  await admin('PATCH /runs/r', { echo: true })
  expect((await b.call('GET /__run/r/cart')).text).toBe('apples')
  await admin('PUT /runs/r', FILL)
  expect((await b.call('GET /__run/r/cart')).text).toBe('nothing')
  expect((await journal()).map(({ transition }) => transition)).toEqual([
    null,
    null,
    { stored: true, states: ['full'] },
    null,
    null,
  ])
})

test('a request under way does not fire its transition into settings that replaced its own', async () => {
  let reads = Number.NEGATIVE_INFINITY
  const data = intercepted(async (method, key) => {
    if (method === 'get' && key === 'runs/r.json' && ++reads === 2) await admin('PUT /runs/r', FILL)
  })
  const { b, admin } = await instances(FILL, { data })
  reads = 0
  await b.call('POST /__run/r/cart', ADD)
  expect((await admin('GET /runs/r')).json.states).toEqual(['empty'])
})

test('concurrent changes lose nothing', async () => {
  const { a, b, admin } = await instances(FILL, { data: intercepted(() => {}) })
  await Promise.all([
    times(12, (n) => [a, b][n % 2].call('POST /__admin/runs/r/states', { json: { add: [`flag ${n}`] } })),
    times(20, (n) => [a, b][n % 2].call('POST /__run/r/cart', ADD)),
    admin('PATCH /runs/r', { echo: true }),
  ])
  const { states, echo } = (await admin('GET /runs/r')).json
  expect([states.length, states.includes('full'), echo]).toEqual([13, true, true])
})

test('nor do they at one write a second to a key', async () => {
  const { data, counts } = oneWriteASecond()
  const { a, b, admin } = await instances(FILL, { data })
  const [responses] = await Promise.all([
    times(10, () => b.call('POST /__run/r/cart', ADD)),
    times(2, (n) => a.call('POST /__admin/runs/r/states', { json: { add: [`flag ${n}`] } })),
  ])
  expect(responses.filter(({ headers }) => headers.has('x-pact-transition'))).toEqual([])
  expect((await admin('GET /runs/r')).json.states.sort()).toEqual(['flag 0', 'flag 1', 'full'])
  expect((await admin('DELETE /runs/r')).status).toBe(204)
  expect(counts.throttled).toBeGreaterThan(0)
})

test('provider states add up until a request comes, with or without teardown', async () => {
  const { b, admin } = await instances({ states: ['empty'] }, { data: intercepted(() => {}) })
  const call = (json, query = '') => admin(`POST /runs/r/provider-states${query}`, json)
  const active = async () => (await admin('GET /runs/r')).json.states
  await times(12, (n) => call({ state: `flag ${n}`, action: 'setup', params: {} }))
  expect(await active()).toHaveLength(12)
  await b.call('GET /__run/r/flags')
  expect((await call({ state: 'a user', params: { id: 5 }, consumer: 'web' })).json).toEqual({ id: 5 })
  await call(undefined, '?state=full&action=setup&size=2')
  expect(await active()).toEqual([
    { name: 'a user', params: { id: 5 } },
    { name: 'full', params: { size: '2' } },
  ])
  await call({ state: 'a user', action: 'teardown' })
  expect(await active()).toHaveLength(1)
  await call({ state: '' })
  expect(await active()).toEqual([])
  for (const bad of [
    { state: 'ful' },
    { states: ['full'] },
    { state: 'full', action: 'set' },
    { state: 'full', params: 1 },
  ]) {
    expect((await call(bad)).status).toBe(400)
  }
})

test('no body gives a 500, and whatever is accepted can be served', async () => {
  const { a, admin } = await instances({})
  const keys =
    'states params faults transitions name path status times add remove after state action provider branch request body encoding __proto__ constructor'
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 1, 503, '', 'full', 'ping', '/ping'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...keys.split(' ')), tie('value'), { maxKeys: 2 }),
    ),
  }))
  const routes = [
    'PUT /runs/r',
    'PATCH /runs/r',
    'POST /runs/r/states',
    'POST /runs/r/provider-states',
    'POST /messages/m/trigger',
  ]
  await fuzz(
    fc.asyncProperty(
      fc.constantFrom(...routes),
      fc.constantFrom(...keys.split(' ')),
      value,
      async (line, key, item) => {
        const { status } = await admin(line, Object.fromEntries([[key, item]]))
        expect(status).toBeLessThan(500)
        if (status < 300) expect((await a.call('GET /__run/r/ping')).result).toBe('hit')
      },
    ),
    500,
  )
})

test('settings too deep to be read back are refused, and the run stays usable', async () => {
  const { admin } = await instances({})
  const params = { x: JSON.parse('['.repeat(198) + ']'.repeat(198)) }
  for (const line of ['PUT /runs/r', 'PATCH /runs/r', 'POST /runs/r/provider-states']) {
    const body = line.startsWith('POST') ? { state: 'full', params } : { params }
    expect([(await admin(line, body)).status, (await admin('GET /runs/r')).status]).toEqual([413, 200])
  }
})
