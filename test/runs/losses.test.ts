import { afterEach, expect, test, vi } from 'vitest'
import { StorageError } from '../../src/index.ts'
import { instances, intercepted, runOn, times } from './support.ts'

afterEach(() => vi.useRealTimers())

/** Two instances whose data store fails the calls that match `store.failing`. */
async function flaky(settings) {
  const store = { failing: null }
  const data = intercepted((method, key) => {
    if (store.failing?.test(`${method} ${key}`)) throw new StorageError('The store is down')
  })
  const mock = await instances({ transitions: [{ after: 'ping', add: ['full'] }], ...settings }, { data })
  async function during(failing, line = 'GET /__run/r/ping', init = {}) {
    store.failing = failing
    const response = await mock.a.call(line, init)
    store.failing = null
    return response
  }
  return { ...mock, store, during }
}

const marks = ({ status, headers }) => [status, headers.get('x-pact-transition'), headers.get('x-pact-journal')]

test.each([
  ['an entry', /^put journals/, [200, null, 'failed'], 'journal entry of this request could not be stored'],
  ['a transition', /^put runs/, [200, 'failed', null], 'change of states of this request could not be stored'],
  ['both', /^put/, [200, 'failed', 'failed'], /change of states.*journal entry/],
  ['the run', /./, [503, null, 'failed'], 'The run could not be read'],
])('losing %s fails the assertions that it makes unsure, on another instance', async (_, failing, sent, cause) => {
  const { a, b, during } = await flaky()
  await a.call('GET /__run/r/user')
  expect(marks(await during(failing))).toEqual(sent)
  await a.call('GET /ping')

  const run = runOn(b)
  expect(await run.report()).toMatchObject({ total: 2, hits: 1, errors: 1, lost: 1 })
  await expect(run.assertNoMisses()).rejects.toThrow(cause)
  await expect(run.assertNoMisses()).rejects.toThrow(`GET /ping got ${sent[0]}`)
  await expect(run.assertCalled('a user', 1)).rejects.toThrow('unsure')
  await expect(run.assertCalled('a full cart', 0)).rejects.toThrow('unsure')
  await run.assertCalled('a user')
})

test('a loss is logged, and recorded within the request when the store allows', async () => {
  const { a, b, during } = await flaky()
  await during(/^put journals.*\.hit\./)
  expect(a.logs.filter(({ level }) => level === 'error')).toMatchObject([
    { message: 'A journal write of the run r failed: The store is down' },
  ])
  expect((await runOn(b).report()).lost).toBe(1)
})

test.each(['GET /__run/r/user', 'GET /__run/other/ping', 'GET /__admin/health'])('%s stores it', async (line) => {
  const { a, b, during } = await flaky()
  await during(/^put journals/)
  expect((await runOn(b).report()).lost).toBe(0)
  await times(3, () => a.call(line))
  expect((await runOn(b).report()).lost).toBe(1)
})

test('while the store takes no write, the instance itself tells of its losses, up to a limit', async () => {
  const { a, b, store, journal, report } = await flaky()
  store.failing = /^put journals/
  await times(25, () => a.call('GET /__run/r/user?token=s3cret'))
  expect(await report()).toMatchObject({ total: 20, lost: 20 })
  const held = await journal()
  expect(JSON.stringify(held)).not.toContain('s3cret')
  store.failing = null
  expect(await journal()).toEqual(held)
  expect(await runOn(b).requests()).toEqual(held)
})

test('a run whose loss cannot be stored holds up no other', async () => {
  const { a, b, admin, store } = await flaky()
  await admin('PUT /runs/other')
  store.failing = /^put journals/
  for (const id of ['other', 'r']) await a.call(`GET /__run/${id}/user`)
  store.failing = /^put journals\/other/
  for (let turn = 0; turn < 2; turn++) await a.call('GET /ping')
  expect((await runOn(b).report()).lost).toBe(1)
})

test.each([/^put journals/, /./])('a later run of the same id inherits no loss (%s)', async (failing) => {
  const { a, b, during } = await flaky()
  await during(failing)
  vi.setSystemTime(Date.now() + 10)
  await b.call('DELETE /__admin/runs/r')
  await b.call('PUT /__admin/runs/r')
  expect((await runOn(a).report()).total).toBe(0)
})

test.each([
  [/^put journals/, [503, null, 'failed']],
  [/^put runs/, [503, 'failed', null]],
])('with strict, a failure of %s gives 503', async (failing, sent) => {
  const { during, journal } = await flaky({ strict: true })
  const response = await during(failing)
  expect([marks(response), response.result, response.json.title]).toEqual([sent, 'error', 'Storage failed'])
  expect(await journal()).toMatchObject([{ result: 'error', status: 503, interaction: { description: 'ping' } }])
})

test('a preflight is answered while the store is down, and is no loss', async () => {
  const { during, report } = await flaky({ strict: true })
  const headers = { Origin: 'http://shop', 'Access-Control-Request-Method': 'GET' }
  expect((await during(/./, 'OPTIONS /__run/r/ping', { headers })).status).toBe(204)
  expect((await report()).total).toBe(0)
})
