import { expect, test } from 'vitest'
import { memoryStore } from '../../../src/index.ts'
import { StorageError } from '../../../src/storage/blob-store.ts'
import { gateOf, pactOf, runningGate, watched } from '../../ledger/support.ts'

const reader = (mock, headers) => (path) => mock.call(`GET /__admin/ledger${path}`, { headers })

async function pagesOf(get, path) {
  const pages = [(await get(path)).json]
  while (pages.at(-1).next) pages.push((await get(`${path}&cursor=${pages.at(-1).next}`)).json)
  return pages
}

test('every version comes once, newest first, and a page costs the same however many there are', async () => {
  let calls = 0
  const gate = await runningGate({}, { ledger: watched(memoryStore(), () => calls++) })
  const get = reader(gate.mock)
  async function costAfter(from, to) {
    for (let number = from; number <= to; number++) await gate.publish(`web@${number}`, 'api')
    calls = 0
    await get('/matrix?consumer=web')
    return calls
  }
  expect(await costAfter(2, 30)).toBe(await costAfter(31, 60))
  const pages = await pagesOf(get, '/matrix?consumer=web')
  expect(pages.map(({ rows }) => rows.length)).toEqual([25, 25, 10])
  const numbers = pages.flatMap(({ rows }) => rows.map(({ consumerVersion }) => Number(consumerVersion)))
  expect(numbers).toEqual(Array.from({ length: 60 }, (_, at) => 60 - at))
})

test('applications, pairs and checks are paged, and pairs filtered by provider', async () => {
  const gate = await gateOf()
  for (let at = 0; at < 14; at++) await gate.publish(`c${at}@1`, 'api shop', { branch: 'main' })
  const get = reader(gate.mock)
  const names = (await pagesOf(get, '?limit=5')).flatMap(({ applications }) => applications.map(({ name }) => name))
  expect([names.length, new Set(names).size]).toEqual([16, 16])
  expect((await pagesOf(get, '/matrix?')).map(({ rows }) => rows.length)).toEqual([25, 3])
  expect((await pagesOf(get, '/checks?limit=20')).map(({ checks }) => checks.length)).toEqual([20, 8])
  expect((await get('/matrix?provider=shop')).json.rows.map(({ provider }) => provider)).toEqual(Array(14).fill('shop'))
})

test("the live provider version's result is shown however old it is", async () => {
  const gate = await runningGate()
  for (let number = 2; number <= 12; number++) await gate.verify('web@1', `api@${number}`, false)
  for (const instance of 'abcdefghij') await gate.deploy('api@12', instance)
  const [{ results, hasMoreResults }] = (await reader(gate.mock)('/matrix')).json.rows
  const shown = results.map(({ providerVersion, outcome }) => `${providerVersion} ${outcome}`)
  expect([shown, hasMoreResults]).toEqual([['12 failed', '11 failed', '10 failed', '9 failed', '1 passed'], true])
})

test("checks follow the served content, the branch and the head of the provider's main branch", async () => {
  const gate = await runningGate()
  const outcomes = async (query = '') =>
    (await reader(gate.mock)(`/checks${query}`)).json.checks.map((one) => one.outcome)
  await gate.publish('web@2', 'api', { branch: 'feat/x', paths: 'ab' })
  await gate.verify('web@2', 'api@1', false)
  await gate.version('api@2', 'other')
  expect([await outcomes(), await outcomes('?branch=feat/x')]).toEqual([['passed'], ['failed']])
  const { pacts } = (await gate.mock.call('GET /__admin/pacts')).json
  await gate.mock.put(pacts.find(({ branch }) => !branch).key, pactOf('web', 'api', 'xyz'))
  expect(await outcomes()).toEqual(['unknown'])
})

test('checks make no call to the ledger while no served pact was published to it', async () => {
  const calls = []
  const { mock } = await gateOf(
    { 'a.json': pactOf('web', 'api') },
    { ledger: watched(memoryStore(), (one) => calls.push(one)) },
  )
  expect([(await reader(mock)('/checks')).json, calls]).toEqual([{ checks: [], next: null }, []])
})

const VERDICT = '/verdict?application=web&version=1&environment=prod'

test('no page costs more as versions, results and deployments pile up', async () => {
  let calls = 0
  const gate = await runningGate({}, { ledger: watched(memoryStore(), () => calls++) })
  async function costsAfter(from, to) {
    for (let number = from; number <= to; number++) {
      await gate.publish(`web@${number}`, 'api', { branch: 'main' })
      await gate.version(`api@${number}`, 'main')
      await gate.verify(`web@${number}`, `api@${number}`)
      await gate.deploy(`api@${number}`)
    }
    const costs = []
    for (const path of ['', '/matrix', '/matrix?consumer=web', '/checks', VERDICT]) {
      calls = 0
      expect((await reader(gate.mock)(path)).status).toBe(200)
      costs.push(calls)
    }
    return costs
  }
  expect(await costsAfter(2, 30)).toEqual(await costsAfter(31, 70))
})

test("the verdict and its words are those of the broker's routes", async () => {
  const gate = await runningGate()
  await gate.publish('web@2', 'api', { paths: 'ab' })
  await gate.verify('web@2', 'api@1', false)
  await gate.publish('web@3', 'api shop')
  const verdicts = []
  for (const version of ['1', '2', '3', '4']) {
    const { summary, notices } = await gate.ask(`web@${version}`)
    const { json } = await reader(gate.mock)(`/verdict?application=web&version=${version}&environment=prod`)
    expect([json.deployable, ...json.warnings, ...json.reasons]).toEqual([
      summary.deployable,
      ...notices.map(({ text }) => text),
    ])
    verdicts.push(json.deployable)
  }
  expect(verdicts).toEqual([true, false, null, false])
})

test('the read token reads all of it, and a ledger that refuses is no empty one', async () => {
  const { ledger, store } = await runningGate()
  let isClosed = false
  const closable = watched(ledger, () => isClosed && Promise.reject(new StorageError('Access denied', 'denied')))
  const { mock } = await gateOf({}, { ledger: closable, store, adminToken: 'admin-token', readToken: 'read-token' })
  const get = reader(mock, { Authorization: 'Bearer read-token' })
  const paths = ['', '/matrix', '/checks', VERDICT]
  for (const path of paths) expect([(await get(path)).status, (await reader(mock)(path)).status]).toEqual([200, 401])
  isClosed = true
  for (const path of paths) {
    const detail = expect.stringContaining('pacthost deploy')
    expect((await get(path)).json).toEqual({ status: 503, title: 'Ledger unavailable', detail })
  }
})

test.each([
  ['?cursor=x', 400, 'cursor'],
  ['/matrix?cursor=x', 400, 'cursor'],
  ['/matrix?consumer=web&cursor=1', 400, 'cursor'],
  ['/matrix?version=1', 400, 'needs its consumer'],
  ['/matrix?consumer=wob', 404, '"wob"'],
  ['/matrix?provider=apo', 404, '"apo"'],
  ['/matrix?consumer=web&version=9', 404, 'no version "9"'],
  ['/verdict?application=web&version=&environment=prod', 400, '"version"'],
  ['/verdict?application=web&version=1&environment=prd', 400, '"prd"'],
])('%s is refused', async (path, status, words) => {
  const { json } = await reader((await runningGate()).mock)(path)
  expect(json).toMatchObject({ status, detail: expect.stringContaining(words) })
})
