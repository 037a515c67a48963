import { describe, expect, test } from 'vitest'
import { memoryStore, StorageError } from '../../src/index.ts'
import { branchPrefix } from '../../src/storage/branch.ts'
import { instances, intercepted } from '../runs/support.ts'
import { mockOf } from '../support/app.ts'
import { LOAF, OVEN, TICKETS } from './files.ts'

async function texts(call, ...lines) {
  const all = []
  for (const line of lines) {
    const { result, text } = await call(line)
    all.push(result === 'hit' ? text : result)
  }
  return all
}

/** A data store that notes the calls which concern scenarios, and lets a test replace their `put`. */
function watchedData(put = (store, ...args) => store.put(...args)) {
  const store = memoryStore()
  const calls = []
  const watched =
    (name, act) =>
    (key, ...rest) => {
      if (!key.includes('scenarios/')) return store[name](key, ...rest)
      calls.push(name)
      return act(key, ...rest)
    }
  const get = watched('get', (key) => store.get(key))
  return { calls, data: { ...store, get, put: watched('put', (...args) => put(store, ...args)) } }
}

describe('outside runs', () => {
  test('a scenario advances, and a miss names its state', async () => {
    const { call } = await mockOf(OVEN)
    expect(await texts(call, 'GET /oven', 'POST /oven', 'GET /oven')).toEqual(['cold', 'lit', 'hot'])
    expect((await call('POST /oven')).json.detail).toContain(
      'scenario oven is in another state (expected "Started", got "hot")',
    )
    expect(await texts(call, 'DELETE /oven', 'GET /oven')).toEqual(['out', 'cold'])
  })

  test('instances share the state, and no step is given twice', async () => {
    const data = memoryStore()
    const instances = [await mockOf(TICKETS, { data }), await mockOf(TICKETS, { data })]
    const replies = await Promise.all(Array.from({ length: 30 }, (_, n) => instances[n % 2].call('POST /ticket')))
    expect(replies.map(({ text }) => Number(text)).sort((a, b) => a - b)).toEqual([...Array(30).keys()])
  })

  test('only a request that touches a scenario pays for storage', async () => {
    const { calls, data } = watchedData()
    const { call } = await mockOf(OVEN, { data })
    await texts(call, 'GET /door', 'GET /nothing', 'PUT /oven')
    expect(calls).toEqual([])
    await texts(call, 'GET /oven', 'POST /oven')
    expect(calls).toEqual(['get', 'get', 'put'])
  })

  test('a write that was stored but reported as failed moves it only once', async () => {
    const { data } = watchedData(async (store, ...args) => {
      await store.put(...args)
      throw new StorageError('timed out')
    })
    const { call } = await mockOf(TICKETS, { data })
    expect(await texts(call, 'POST /ticket', 'POST /ticket')).toEqual(['0', '1'])
  })

  test('a move that cannot be stored is an error', async () => {
    const { data } = watchedData(() => Promise.reject(new StorageError('read only', 'denied')))
    const { call } = await mockOf(OVEN, { data })
    expect(await call('POST /oven')).toMatchObject({ status: 503, result: 'error' })
  })

  test('lenient overlooks a difference, but not the state', async () => {
    const { call } = await mockOf(OVEN, { lenient: true })
    expect(await texts(call, 'POST /oven?x=1', 'GET /oven?x=1', 'POST /oven')).toEqual(['lit', 'hot', 'miss'])
  })

  test('providers do not share a scenario of one name', async () => {
    const { call } = await mockOf({ ...OVEN, 'forge/mappings/oven.json': OVEN['bakery/mappings/oven.json'] })
    const lines = ['POST /__provider/forge/oven', 'GET /__provider/bakery/oven', 'GET /__provider/forge/oven']
    expect(await texts(call, ...lines)).toEqual(['lit', 'cold', 'hot'])
    expect((await call('PUT /__admin/scenarios/oven/state')).json.detail).toContain('?provider=NAME')
  })
})

describe('in a run', () => {
  test('a scenario stands apart, until the run gets new settings', async () => {
    const { call } = await mockOf(OVEN)
    for (const id of ['a', 'b']) await call(`PUT /__admin/runs/${id}`, { json: {} })
    const lines = ['POST /__run/a/oven', 'GET /__run/a/oven', 'GET /__run/b/oven', 'GET /oven']
    expect(await texts(call, ...lines)).toEqual(['lit', 'hot', 'cold', 'cold'])
    await call('PUT /__admin/runs/a', { json: {} })
    expect(await texts(call, 'GET /__run/a/oven')).toEqual(['cold'])
  })

  test('an injected failure leaves it where it was', async () => {
    const { call } = await mockOf(OVEN)
    await call('PUT /__admin/runs/a', { json: { faults: [{ path: '/oven', status: 503, times: 1 }] } })
    expect((await call('POST /__run/a/oven')).status).toBe(503)
    expect(await texts(call, 'POST /__run/a/oven', 'GET /__run/a/oven')).toEqual(['lit', 'hot'])
  })
})

test('the admin routes show, set and reset scenarios', async () => {
  const { call } = await mockOf(OVEN)
  await call('PUT /__admin/runs/a', { json: {} })
  const listed = async (query = '') => (await call(`GET /__admin/scenarios${query}`)).json.scenarios
  await call('PUT /__admin/scenarios/oven/state', { json: { state: 'hot' } })
  expect(await listed()).toEqual([
    { provider: 'bakery', name: 'oven', state: 'hot', possibleStates: ['Started', 'hot'] },
  ])
  expect(await listed('?run=a')).toMatchObject([{ state: 'Started' }])
  expect(await texts(call, 'GET /oven')).toEqual(['hot'])
  expect((await call('PUT /__admin/scenarios/oven/state', { json: { state: 'hit' } })).json.nearest[0]).toBe('hot')
  expect((await call('PUT /__admin/scenarios/stove/state')).status).toBe(404)
  await call('POST /__admin/scenarios/reset')
  expect(await texts(call, 'GET /oven')).toEqual(['cold'])
})

describe("Spring's numbered files", () => {
  test('answer in turn, and the last goes on answering', async () => {
    const { call } = await mockOf({
      ...LOAF,
      'bakery/bun/1_bun.yml': 'request: {method: GET, url: /bun}\nresponse: {status: 200, body: bun}',
    })
    expect(await texts(call, ...Array(4).fill('GET /loaf'), 'GET /bun', 'GET /bun')).toEqual([
      'dough',
      'risen',
      'baked',
      'baked',
      'bun',
      'bun',
    ])
    expect((await call('GET /__admin/scenarios')).json.scenarios).toMatchObject([
      { name: 'bakery/loaf', state: 'Step2' },
    ])
  })

  test.each(['request: [', 'request: {method: GET, url: /loaf}\nresponse: {status: 7}'])(
    'do not skip one that is broken: %j',
    async (broken) => {
      const { call } = await mockOf({ ...LOAF, 'bakery/loaf/2_risen.yml': broken })
      expect(await texts(call, 'GET /loaf')).toEqual(['dough'])
      const { result, text } = await call('GET /loaf')
      expect(result).not.toBe('hit')
      expect(text).toContain('2_risen.yml')
    },
  )

  test('are sorted by their whole names', async () => {
    const [first, second] = Object.values(LOAF)
    const { call } = await mockOf({ 'bakery/1_a-b.yml': first, 'bakery/1_a.yml': second })
    expect(await texts(call, 'GET /loaf', 'GET /loaf')).toEqual(['dough', 'risen'])
  })

  test('can be chosen as a state, which moves nothing', async () => {
    const { call } = await mockOf(LOAF)
    expect(await texts(call, 'GET /__state/2_risen/loaf', 'GET /__state/1_dough/loaf', 'GET /loaf')).toEqual([
      'risen',
      'dough',
      'dough',
    ])
  })
})

test('the steps of a scenario do not shadow one another', async () => {
  const { call } = await mockOf({ ...OVEN, ...LOAF })
  const { status, text } = await call('GET /__admin/warnings')
  expect(status).toBe(200)
  expect(text).not.toContain('shadowed')
})

test('a branch with stubs of its own neither moves nor resets the main scenario', async () => {
  const { call } = await mockOf({ ...OVEN, [`${branchPrefix('x')}bakery/mappings/oven.json`]: Object.values(OVEN)[0] })
  const states = () => texts(call, 'GET /oven', 'GET /__branch/x/oven')
  await call('POST /__branch/x/oven')
  expect(await states()).toEqual(['cold', 'hot'])
  await call('POST /oven')
  await call('POST /__admin/scenarios/reset?branch=x')
  expect(await states()).toEqual(['hot', 'cold'])
})

test('when a strict run loses a journal entry, its 503 tells of a move that stands', async () => {
  const isEntry = (method, key) => method === 'put' && key.includes('/requests/')
  const data = intercepted((...call) => isEntry(...call) && Promise.reject(new StorageError('Access denied', 'denied')))
  const { a, admin } = await instances({ strict: true }, { files: OVEN, data })
  expect((await a.call('GET /__run/r/oven')).json.detail).not.toContain('scenario')
  const { status, json } = await a.call('POST /__run/r/oven')
  expect([status, json.detail]).toEqual([503, expect.stringContaining('The scenario "oven" has moved to "hot"')])
  expect((await admin('GET /scenarios?run=r')).json.scenarios).toMatchObject([{ state: 'hot' }])
})
