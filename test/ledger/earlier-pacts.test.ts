// Pacts that the mock serves although the ledger never saw them, and a ledger that refuses.
import { describe, expect, test } from 'vitest'
import { noteInFile } from '../../src/broker/pact-document.ts'
import { pactStem } from '../../src/broker/pact-key.ts'
import { memoryStore } from '../../src/index.ts'
import { livePacts } from '../../src/ledger/overview.ts'
import { StorageError } from '../../src/storage/blob-store.ts'
import { bytesOf } from '../support/app.ts'
import { gateOf, NOTHING_SERVED, pactOf, runningGate, watched } from './support.ts'

/** As the first release stored a published pact. */
const earlier = (consumerVersion, paths = 'a', provider = 'api', folder = '') => ({
  [`${folder}${pactStem('web', provider)}.json`]: JSON.stringify({
    ...JSON.parse(pactOf('web', provider, paths)),
    pacthost: { version: 1, consumerVersion },
  }),
})

async function upgraded(files) {
  const gate = await gateOf(files)
  await gate.environment()
  await gate.version('api@1', 'main')
  await gate.deploy('api@1')
  const pass = async () => gate.report((await gate.toVerify([]))[0].href, '1', true)
  return { ...gate, pass }
}

describe.each([
  ['published earlier', earlier('5')],
  ['pushed', { 'web.json': pactOf('web', 'api') }],
])('a pact that was %s', (_, files) => {
  test.each(['environment=prod', 'latest=true', 'latest=true&mainBranch=true', 'latest=true&tag=prod'])(
    'must be passed for %s',
    async (query) => {
      const { verdict, pass } = await upgraded(files)
      expect(await verdict('api@1', query)).toBe(null)
      await pass()
      expect(await verdict('api@1', query)).toBe(true)
    },
  )

  test('is not taken for that of another version, even once it is replaced', async () => {
    const { version, deploy, publish, pass, verdict } = await upgraded(files)
    await pass()
    await version('web@4')
    await deploy('web@4')
    expect([await verdict('api@1'), await verdict('web@4')]).toEqual([null, null])
    await publish('web@6', 'api', { branch: 'main' })
    expect([await verdict('api@1'), await verdict('web@4'), await verdict('web@6')]).toEqual([null, null, true])
    await publish('web@4', 'api')
    expect(await verdict('api@1')).toBe(true)
  })

  test('holds back a version that has published only to other providers', async () => {
    const { publish, ask } = await upgraded(files)
    await publish('web@6', 'mail')
    expect((await ask('web@6', 'environment=prod', 'mail')).summary).toMatchObject({
      deployable: null,
      reason: expect.stringContaining('was not published to the ledger'),
    })
  })
})

test('the version that an earlier pact names keeps it, after it is replaced too', async () => {
  const { ledger, version, deploy, publish, toVerify, report, verdict } = await upgraded(earlier('5'))
  await version('web@5')
  await deploy('web@5')
  expect(await toVerify([{ deployed: true }])).toMatchObject([{ paths: 'a' }])
  await publish('web@6', 'api', { paths: 'b' })
  const [live] = await toVerify([{ deployed: true }])
  expect([live.paths, await verdict('api@1')]).toEqual(['a', null])
  await report(live.href, '1', true)
  expect([await verdict('api@1'), await verdict('web@5')]).toEqual([true, true])
  expect(await livePacts(ledger, NOTHING_SERVED, 'prod')).toMatchObject({
    pacts: [{ consumerVersions: ['5'] }],
    unknown: [],
  })
})

test('the note of a published file is found wherever it stands, and only at the top', () => {
  const note = '"pacthost":{"version":1,"consumerVersion":"5"}'
  const texts = [
    `{"interactions":[],${note}}`,
    `{${note},"interactions":[]}`,
    `{"interactions":[],"x":{"y":1,${note}}}`,
  ]
  expect(texts.map((text) => noteInFile(bytesOf(text)).number)).toEqual(['5', '5', undefined])
})

test('a merge adds to the earlier pact of its version', async () => {
  const { publish, toVerify } = await upgraded(earlier('5'))
  await publish('web@5', 'api', { paths: 'b', onConflict: 'merge', branch: 'main' })
  expect(await toVerify([])).toMatchObject([{ paths: 'ab' }])
})

test("an old branch's pact counts as the latest only until the consumer publishes again", async () => {
  const { publish, verify, verdict } = await upgraded(earlier('5', 'x', 'api', '_branches/old/'))
  expect(await verdict('api@1', 'latest=true')).toBe(null)
  await publish('web@6', 'api')
  await verify('web@6', 'api@1')
  expect([await verdict('api@1', 'latest=true'), await verdict('api@1', 'branch=old')]).toEqual([true, null])
})

test('pacts of a ledger that was lost are not taken for recorded, and a push is seen at once', async () => {
  const { store } = await runningGate()
  const { environment, version, verdict, toVerify, report, mock } = await gateOf({}, { store, refreshSeconds: 1000 })
  await Promise.all([environment(), version('api@1')])
  expect(await verdict('api@1')).toBe(null)
  await report((await toVerify([]))[0].href, '1', true)
  expect(await verdict('api@1')).toBe(true)
  await mock.put('app.json', pactOf('app', 'api'))
  expect(await verdict('api@1')).toBe(null)
})

describe('a ledger that refuses', () => {
  const refusing = (ledger, methods, kind = 'denied') =>
    watched(ledger, (method) => {
      if (methods.includes(method)) throw new StorageError('No access', kind)
    })
  const ADVICE = expect.stringContaining('pacthost deploy')

  test('leaves publishing, serving and fetching as they were, and says what to upgrade', async () => {
    const { publish, mock, toVerify, call } = await gateOf(
      {},
      { ledger: refusing(memoryStore(), ['get', 'list', 'put']) },
    )
    expect((await publish('web@1', 'api')).notices[1]).toEqual({ type: 'warning', text: ADVICE })
    expect((await mock.call('GET /a')).text).toBe('ok')
    expect(await toVerify([], { includePendingStatus: true })).toMatchObject([{ paths: 'a', pending: false }])
    const refused = [
      await call('GET /can-i-deploy?pacticipant=web&version=1&to=prod'),
      await call('POST /environments', { name: 'prod' }),
      await call('POST /pacts/provider/api/for-verification', { consumerVersionSelectors: [{ deployed: true }] }),
    ]
    for (const { json } of refused) expect(json).toMatchObject({ status: 400, detail: ADVICE })
  })

  test('gives no yes from what it held before, and none afterwards for what it missed', async () => {
    const running = await runningGate()
    const { publish, call } = await gateOf({}, { store: running.store, ledger: refusing(running.ledger, ['put']) })
    expect((await call('GET /can-i-deploy?pacticipant=web&version=1&environment=prod')).json.detail).toEqual(ADVICE)
    await publish('web@1', 'api', { paths: 'b' })
    expect([await running.verdict('web@1'), await running.verdict('api@1')]).toEqual([null, null])
  })
})
