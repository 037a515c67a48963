import { beforeAll, describe, expect, test } from 'vitest'
import { sleep } from '../../src/base/async.ts'
import { liveEnvironments, livePacts, recentVersions } from '../../src/ledger/overview.ts'
import { unverifiedVersions } from '../../src/ledger/results.ts'
import { gateOf, NOTHING_SERVED, runningGate } from './support.ts'

const pathsOf = (pacts) => pacts.map(({ paths }) => paths).join(' ')

describe('selectors', async () => {
  const gate = await runningGate()
  beforeAll(async () => {
    const { publish, environment, release, deploy, ok } = gate
    await environment('test')
    await publish('web@2', 'api', { paths: 'b', branch: 'main', tags: ['t'] })
    await publish('web@3', 'api', { paths: 'c', branch: 'main', tags: ['t'] })
    await publish('web@4', 'api', { paths: 'd', branch: 'gone' })
    await publish('web@5', 'api', { paths: 'e', branch: 'feat/x' })
    await publish('app@1', 'api', { paths: 'z', branch: 'first' })
    await release('web@2', 'test')
    await deploy('web@3', undefined, 'test')
    await ok('DELETE /pacticipants/web/branches/gone')
  })

  test.each([
    [[], 'a b c z'],
    [[{ mainBranch: true }], 'c'],
    [[{ mainBranch: true }, { tag: 't', latest: true }], 'c'],
    [[{ latest: true }], 'e z'],
    [[{ latest: true, consumer: 'app' }], 'z'],
    [[{ branch: 'feat/x' }], 'e'],
    [[{ branch: 'gone' }], ''],
    [[{ branch: 'gone', fallbackBranch: 'main' }], 'c'],
    [[{ tag: 't' }], 'b c'],
    [[{ tag: 'none', latest: true, fallbackTag: 't' }], 'c'],
    [[{ deployed: true }], 'a c'],
    [[{ released: true }], 'b'],
    [[{ deployedOrReleased: true }], 'a b c'],
    [[{ environment: 'test' }], 'b c'],
    [[{ deployed: true, environment: 'test' }], 'c'],
  ])('%j chooses "%s"', async (selectors, paths) => {
    expect(pathsOf(await gate.toVerify(selectors))).toBe(paths)
  })

  test('the same ledger is shown to people and to the mock', async () => {
    const { ledger, ok } = gate
    expect((await ok('GET /pacts/provider/api/consumer/web/latest/t')).interactions[0].description).toBe('GET /c')
    const live = (await liveEnvironments(ledger)).map(({ name, live }) => [
      name,
      live.map((one) => one.deployment.number),
    ])
    expect(live).toEqual([
      ['prod', ['1', '1']],
      ['test', ['2', '3']],
    ])
    const { pacts } = await livePacts(ledger, NOTHING_SERVED, 'test')
    expect(pacts.map(({ consumerVersions }) => consumerVersions)).toEqual([['2'], ['3']])
    expect(await unverifiedVersions(ledger, 'api', pacts[0].hash)).toMatchObject([{ number: '1', mainBranch: 'main' }])

    const first = await recentVersions(ledger, 'web', { limit: 3 })
    const second = await recentVersions(ledger, 'web', { limit: 3, cursor: first.cursor })
    expect([...first.versions, ...second.versions].map(({ number }) => number).join('')).toBe('54321')
    expect([second.cursor, Object.values(second.results).flat()]).toMatchObject([undefined, [{ outcome: 'passed' }]])
    expect(await unverifiedVersions(ledger, 'api', second.versions[1].pacts[0].hash)).toEqual([])
  })
})

test('when an older version publishes last, both it and the head are verified', async () => {
  const { publish, toVerify, mock } = await runningGate()
  await publish('web@2', 'api', { paths: 'b', branch: 'main' })
  await publish('web@1', 'api', { branch: 'main' })
  expect([(await mock.call('GET /a')).status, pathsOf(await toVerify([{ mainBranch: true }]))]).toEqual([200, 'a b'])
})

test('a main branch that was set by hand takes the place of the usual one', async () => {
  const { publish, toVerify, ok } = await runningGate()
  await publish('web@2', 'api', { paths: 'b', branch: 'trunk' })
  await ok('PATCH /pacticipants/web', { mainBranch: 'trunk' })
  expect(pathsOf(await toVerify([{ mainBranch: true }]))).toBe('b')
})

test('a pact is pending until its branch passes it, or begins after another has', async () => {
  const { publish, version, verify, toVerify } = await gateOf()
  const pending = async (rest) => (await toVerify([], { includePendingStatus: true, ...rest }))[0].pending
  const onEach = () =>
    Promise.all([undefined, 'main', 'old', 'new'].map((one) => pending({ providerVersionBranch: one })))
  await publish('web@1', 'api')
  await Promise.all([version('api@1', 'main'), version('api@2', 'old')])
  await verify('web@1', 'api@1', false)
  expect([await onEach(), await pending({ includePendingStatus: false })]).toEqual([[true, true, true, true], false])
  await verify('web@1', 'api@1')
  await sleep(2)
  await version('api@3', 'new')
  await verify('web@1', 'api@1', false)
  expect(await onEach()).toEqual([false, false, true, false])
})

test('with tags, a pact is pending while it is so for any of them', async () => {
  const { publish, tag, verify, toVerify } = await gateOf()
  const pending = async (...providerVersionTags) =>
    (await toVerify([], { includePendingStatus: true, providerVersionTags }))[0].pending
  await publish('web@1', 'api')
  await Promise.all([tag('api@1', 'x'), tag('api@2', 'y')])
  await verify('web@1', 'api@1')
  expect([await pending('x'), await pending('x', 'y')]).toEqual([false, true])
})

test('work in progress is offered until it has passed as a chosen pact', async () => {
  const { publish, toVerify, report, call } = await runningGate()
  const wip = (rest) =>
    toVerify([{ mainBranch: true }], { providerVersionBranch: 'main', includeWipPactsSince: '2020-01-01', ...rest })
  await publish('web@2', 'api', { paths: 'b', branch: 'feat/x' })
  await publish('web@3', 'api', { paths: 'c', branch: 'feat/x' })
  const [main, feature] = await wip()
  expect([main, feature]).toMatchObject([
    { paths: 'a', pending: false },
    { paths: 'c', pending: true, wip: true },
  ])
  expect(pathsOf(await wip({ includeWipPactsSince: '2999-01-01T00:00:00+01:00' }))).toBe('a')
  expect(JSON.stringify(await wip({ providerVersionBranch: null }))).toContain('Work in progress was left out')
  await report(feature.href, '1', true)
  expect(pathsOf(await wip())).toBe('a c')
  await report((await toVerify([{ branch: 'feat/x' }]))[0].href, '1', true)
  expect(pathsOf(await wip())).toBe('a')
  expect((await call('POST /pacts/provider/api/for-verification', { includeWipPactsSince: 'May' })).status).toBe(400)
})
