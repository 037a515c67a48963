// What the ledger asks of a store, and what it makes of writers that race or die.
import { afterEach, describe, expect, test, vi } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { listApplications } from '../../src/ledger/applications.ts'
import { recentVersions } from '../../src/ledger/overview.ts'
import { recordPacts } from '../../src/ledger/publishing.ts'
import { recordResult } from '../../src/ledger/results.ts'
import { StorageError } from '../../src/storage/blob-store.ts'
import { contentsOf, copyOf, gateOf, runningGate, watched } from './support.ts'

afterEach(() => void vi.useRealTimers())

test('a verdict makes the same calls at 100 and at 10,000 versions', { timeout: 240_000 }, async () => {
  const { ledger, store } = await runningGate()
  const calls = []
  const count = (method) => void calls.push(method)
  const { verdict, toVerify } = await gateOf({}, { ledger: watched(ledger, count), store: watched(store, count) })
  let versions = 2
  async function callsAt(total) {
    for (; versions < total; versions += 2) {
      const [number, pact] = [`v${versions}`, { interactions: [{ description: `${versions}` }] }]
      const labels = { branch: `b${versions}`, tags: ['t'] }
      const { pacts } = await recordPacts(ledger, {
        application: 'web',
        number,
        ...labels,
        pacts: [{ provider: 'api', pact }],
      })
      await recordResult(ledger, {
        ...pacts[0],
        consumer: 'web',
        providerVersion: number,
        outcome: 'passed',
        method: 'replay',
      })
    }
    await toVerify([])
    const counts = []
    for (const question of [
      ['web@1'],
      ['api@1'],
      [`api@v${total - 2}`, 'latest=true&tag=t'],
      ['web@1', 'mainBranch=true'],
    ]) {
      calls.length = 0
      expect(await verdict(...question)).toBe(true)
      counts.push(calls.length)
    }
    return counts
  }
  const atFirst = await callsAt(100)
  expect(atFirst).toMatchInlineSnapshot(`
    [
      9,
      9,
      9,
      9,
    ]
  `)
  expect(await callsAt(10_000)).toEqual(atFirst)
})

describe('writers on several instances', () => {
  /** As R2 does. Time passes fifty times as fast. */
  function oneWriteASecond(store) {
    const [realTimeout, realNow, written] = [setTimeout, Date.now, new Map()]
    const start = realNow()
    vi.spyOn(Date, 'now').mockImplementation(() => start + skipped + realNow() - start)
    let skipped = 0
    vi.spyOn(globalThis, 'setTimeout').mockImplementation((work, delay) => {
      const due = Date.now() + delay
      return realTimeout(() => {
        skipped += Math.max(0, due - Date.now())
        work()
      }, delay / 50)
    })
    return {
      ...store,
      async put(key, bytes, condition) {
        if (Date.now() - (written.get(key) ?? 0) < 1000) throw new StorageError('Too many writes', 'throttled')
        const etag = await store.put(key, bytes, condition)
        if (etag) written.set(key, Date.now())
        return etag
      },
    }
  }
  afterEach(() => void vi.restoreAllMocks())

  test.each([
    ['a store without limits', (store) => store],
    ['one write a second to a key', oneWriteASecond],
  ])('lose nothing on %s', async (_, limit) => {
    const [ledger, store] = [limit(memoryStore()), memoryStore()]
    const gates = await Promise.all([...'abcdef'].map(() => gateOf({}, { ledger, store })))
    const all = (work) => Promise.all(gates.map((gate, at) => work(gate, 'abcdef'[at])))
    await all((gate, name) => gate.environment(name === 'a' ? 'prod' : name))
    await all((gate, name) =>
      gate.publish('web@1', 'api', { paths: name, onConflict: 'merge', tags: [name], branch: 'main' }),
    )
    await all((gate, name) => gate.publish(`${name}@1`, 'api'))
    await all((gate, name) => gate.version(`api@${name}`, 'main'))
    await all((gate, name) => gate.verify('web@1', `api@${name}`))
    await all((gate, name) => gate.deploy(`api@${name}`, name))

    const [{ ok, ask, toVerify }] = gates
    expect((await ok('GET /environments'))._embedded.environments).toHaveLength(6)
    expect((await ok('GET /pacticipants/web/versions/1'))._embedded.tags).toHaveLength(6)
    expect((await toVerify([{ branch: 'main', consumer: 'web' }])).map(({ paths }) => paths.length)).toEqual([6])
    expect((await ask('web@1')).summary).toMatchObject({ deployable: true, success: 6 })
    const api = (await listApplications(ledger)).find(({ name }) => name === 'api')
    const { versions } = await recentVersions(ledger, 'api')
    expect([api.consumers.length, versions.length, api.newest.order]).toEqual([7, 6, versions[0].order])
  })

  test('write nothing when they repeat themselves', async () => {
    const { ledger, store } = await runningGate()
    const writes = []
    const gate = await gateOf(
      {},
      { store, ledger: watched(ledger, (method, key) => method === 'put' && writes.push(key)) },
    )
    await gate.publish('web@1', 'api', { branch: 'main' })
    await gate.version('api@1', 'main')
    await gate.deploy('api@1')
    expect(writes).toEqual([])
  })

  test('keep their order when a clock is behind', async () => {
    const { version, ok } = await runningGate()
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 3_600_000 })
    await version('api@0', 'main')
    for (const path of ['', '/branches/main'])
      expect((await ok(`GET /pacticipants/api${path}/latest-version`)).number).toBe('0')
  })
})

describe('a writer that is killed after any write', () => {
  const DESTINATIONS = ['environment=prod', 'latest=true', 'mainBranch=true', 'tag=t&latest=true', 'tag=t']
  const SUBJECTS = [
    'web&q[][version]=1',
    'web&q[][version]=3',
    'web&q[][latest]=true',
    'api&q[][version]=1',
    'api&q[][version]=2',
    'api&q[][branch]=main',
    'app&q[][version]=1',
  ]
  const QUESTIONS = SUBJECTS.flatMap((subject) =>
    DESTINATIONS.map((to) => `GET /matrix?q[][pacticipant]=${subject}&${to}`),
  )

  async function yesesOf(stores) {
    const { call } = await gateOf({}, stores)
    const yeses = []
    for (const line of QUESTIONS) if ((await call(line)).json.summary?.deployable) yeses.push(line)
    return yeses
  }

  async function cleanUp({ ok }) {
    let cursor = ''
    do cursor = (await ok('POST /clean-up', { keepDays: 0, cursor })).cursor
    while (cursor)
  }

  test.each([
    [
      'publishing a version with two pacts',
      (gate) => gate.publish('web@3', 'api mail', { branch: 'main', tags: ['t'] }),
    ],
    ['publishing a first version', (gate) => gate.publish('app@1', 'api', { branch: 'main', tags: ['t'] })],
    ['merging into a live version', (gate) => gate.publish('web@1', 'api', { paths: 'c', onConflict: 'merge' })],
    ['recording a failure', (gate) => gate.verify('web@1', 'api@3', false)],
    ['replacing a deployment', (gate) => gate.deploy('web@2')],
    ['tagging with an environment', (gate) => gate.tag('api@2', 'prod')],
    ['cleaning up', cleanUp],
  ])('%s leaves no new yes, and can be repeated', async (_, write) => {
    const start = await runningGate()
    await start.publish('web@0', 'api', { paths: 'z' })
    await start.verify('web@0', 'api@0', false)
    await start.publish('web@2', 'api', { paths: 'b', branch: 'feature' })
    await start.verify('web@1', 'api@2', false)
    await start.tag('api@1', 't')
    const copies = async () => ({ ledger: await copyOf(start.ledger), store: await copyOf(start.store) })
    const whole = await copies()
    await write(await gateOf({}, whole))
    const [before, after] = [await yesesOf(await copies()), await yesesOf(whole)]
    expect(before.length).toBeGreaterThan(0)

    for (let allowed = 1, isKilled = true; isKilled; allowed++) {
      const stores = await copies()
      let writes = 0
      const dying = (store) =>
        watched(store, (method) => {
          if (writes >= allowed) throw new Error('killed')
          if (method === 'put' || method === 'delete') writes++
        })
      const gate = await gateOf({}, { ledger: dying(stores.ledger), store: dying(stores.store) })
      await write(gate).catch(() => undefined)
      isKilled = writes >= allowed
      expect((await yesesOf(stores)).filter((line) => !before.includes(line) && !after.includes(line))).toEqual([])
      await write(await gateOf({}, stores))
      expect(await yesesOf(stores)).toEqual(after)
      expect(Object.keys(await contentsOf(stores.ledger))).toHaveLength(
        Object.keys(await contentsOf(whole.ledger)).length,
      )
    }
  })
})
