import { describe, expect, test } from 'vitest'
import { hashOf } from '../../src/ledger/content.ts'
import { parseJson } from '../../src/syntax/json/parse.ts'
import { publication } from '../broker/support.ts'
import { bytesOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'
import { contentsOf, gateOf, pactOf, runningGate } from './support.ts'

describe('a consumer', () => {
  test('is verified at once while its pact is unchanged, and otherwise needs the live provider', async () => {
    const { publish, verify, verdict } = await runningGate()
    await publish('web@2', 'api')
    await publish('web@3', 'api', { paths: 'ab' })
    await verify('web@3', 'api@2')
    expect([await verdict('web@2'), await verdict('web@3'), await verdict('web@3', 'latest=true')]).toEqual([
      true,
      null,
      true,
    ])
    await verify('web@3', 'api@1', false)
    expect(await verdict('web@3')).toBe(false)
    await verify('web@3', 'api@1')
    expect(await verdict('web@3')).toBe(true)
  })

  test('needs every provider of this version, and no other', async () => {
    const { publish, verify, ask, verdict } = await runningGate()
    await publish('web@2', 'api mail')
    await verify('web@2', 'mail@1')
    expect((await ask('web@2')).summary).toMatchObject({ deployable: null, success: 1, unknown: 1 })
    expect(await verdict('web@2 api@1', '')).toBe(true)
    const earlier = await ask('web@1')
    expect([earlier.summary.deployable, earlier.notices[0].text]).toEqual([
      true,
      expect.stringContaining('No pact with "mail"'),
    ])
  })

  test('needs every live provider version, whatever would cut the rows', async () => {
    const { version, verify, release, ask } = await runningGate()
    const query = 'environment=prod&latestby=cvp&limit=1&success[]=true'
    await version('api@2')
    await release('api@2')
    expect((await ask('web@1', query)).summary).toMatchObject({
      deployable: null,
      reason: expect.stringContaining('"2"'),
    })
    await verify('web@1', 'api@2')
    await verify('web@1', 'api@1', false)
    expect((await ask('web@1', query)).summary).toMatchObject({ deployable: false, success: 1, failed: 1 })
  })

  test('loses its result when its version publishes other content, and is told so if it is live', async () => {
    const { publish, verdict } = await runningGate()
    const { notices } = await publish('web@1', 'api', { paths: 'b', onConflict: 'merge' })
    expect([await verdict('web@1'), notices[1].text]).toEqual([null, expect.stringContaining('has now changed')])
  })

  test('is told when it overwrites its own pact, and not when it repeats it or merges', async () => {
    const { publish } = await gateOf()
    const warningsOf = async (options) =>
      (await publish('web@1', 'api', options)).notices.filter(({ type }) => type === 'warning').map(({ text }) => text)
    for (const options of [{}, {}, { paths: 'b', onConflict: 'merge' }]) expect(await warningsOf(options)).toEqual([])
    expect(await warningsOf({ paths: 'c' })).toEqual([expect.stringContaining('had another pact with "api"')])
  })

  test('keeps what it merged while another version was being served', async () => {
    const { publish, ok } = await gateOf()
    for (const [named, paths] of [
      ['web@1', 'a'],
      ['web@2', 'x'],
      ['web@1', 'b'],
    ])
      await publish(named, 'api', { paths, onConflict: 'merge' })
    expect((await ok('GET /pacts/provider/api/consumer/web/version/1')).interactions).toHaveLength(2)
  })
})

describe('a provider', () => {
  test('needs each live consumer version, until that is replaced or withdrawn', async () => {
    const { publish, verify, deploy, verdict, ok } = await runningGate()
    await publish('web@2', 'api', { paths: 'b' })
    await verify('web@2', 'api@2')
    const blue = await deploy('web@2', 'blue')
    expect([await verdict('api@1'), await verdict('api@2')]).toEqual([null, null])
    expect((await deploy('web@2', 'blue')).uuid).toBe(blue.uuid)
    await ok(`PATCH ${blue._links.self.href}`, { currentlyDeployed: false })
    expect([await verdict('api@1'), await verdict('api@2')]).toEqual([true, null])
    await deploy('web@2')
    expect([await verdict('api@1'), await verdict('api@2')]).toEqual([null, true])
  })

  test('needs no consumer that is absent or has dropped it, and says who was left out', async () => {
    const { publish, version, deploy, ask } = await runningGate()
    await publish('app@1', 'api')
    await Promise.all([version('web@2'), version('api@2')])
    await deploy('web@2')
    const { summary, notices } = await ask('api@2')
    expect([summary.deployable, notices[0].text, notices[1].text]).toEqual([
      true,
      'No pact with "api" was published for version "2" of "web", so it was left out.',
      expect.stringContaining('consumer "app"'),
    ])
  })

  test.each(['deploy', 'release'])(
    'needs the pact of a version at its %s, although it publishes another',
    async (record) => {
      const gate = await runningGate()
      const { publish, verify, report, ask, verdict, toVerify, mock } = gate
      await publish('web@1', 'api', { paths: 'ab' })
      await gate.deploy('web@1')
      await gate[record]('web@1')
      await publish('web@1', 'api', { paths: 'c', branch: 'feature' })
      if (record === 'release') await gate.deploy('web@1')
      await verify('web@1', 'api@2')
      expect((await ask('api@2')).summary).toMatchObject({
        deployable: null,
        reason: expect.stringContaining('the replaced but still live pact of version "1" of "web"'),
      })
      expect((await mock.call('GET /__environment/prod/b')).result).toBe('hit')

      const listed = await toVerify([{ deployedOrReleased: true }])
      expect(listed.map(({ paths }) => paths)).toEqual(['ab', 'c'])
      await report(listed[0].href, '2', false)
      expect(await verdict('api@2')).toBe(false)
      await gate[record]('web@1')
      expect(await verdict('api@2')).toBe(true)
    },
  )

  test.each(['mainBranch=true', 'branch=main'])(
    'needs the pact of %s after another branch has used its version',
    async (to) => {
      const { publish, verify, report, toVerify, verdict } = await runningGate()
      await publish('web@1', 'api', { paths: 'b', branch: 'feature' })
      await verify('web@1', 'api@2')
      expect(await verdict('api@2', to)).toBe(null)
      for (const { href } of await toVerify([{ mainBranch: true }])) await report(href, '2', true)
      expect(await verdict('api@2', to)).toBe(true)
    },
  )

  test('is told of a pact that spells its name in another case', async () => {
    const { publish, ask } = await runningGate()
    await publish('app@1', 'API')
    expect((await ask('api@1')).notices[0].text).toContain('A pact of "app" names "API"')
  })

  test('that no pact names is told to check its spelling', async () => {
    const { version, ask } = await runningGate()
    await version('API@1')
    expect((await ask('API@1')).notices[0]).toEqual({ type: 'warning', text: expect.stringContaining('spelt exactly') })
  })

  test('is also checked as a consumer, even of its own consumer', async () => {
    const { publish, verify, verdict } = await runningGate()
    await publish('api@1', 'web')
    expect([await verdict('api@1'), await verdict('web@1 api@1', '')]).toEqual([null, null])
    await verify('api@1', 'web@1')
    expect(await verdict('api@1')).toBe(true)
  })

  test('cannot merge past a consumer that publishes without a branch', async () => {
    const { publish, version, verify, verdict } = await gateOf()
    await publish('web@1', 'api')
    await version('api@1')
    expect(await verdict('api@1', 'latest=true&mainBranch=true')).toBe(null)
    await verify('web@1', 'api@1')
    expect(await verdict('api@1', 'latest=true&mainBranch=true')).toBe(true)
  })
})

describe('branches and tags', () => {
  test('the newest goes by creation, and a head by when it was added', async () => {
    const { version, tag, ok, call } = await gateOf()
    const newest = async (path) => (await ok(`GET /pacticipants/api${path}`)).number
    for (const number of ['9', '1']) await version(`api@${number}`)
    for (const number of ['1', '9', '1'])
      await Promise.all([version(`api@${number}`, 'feat/x'), tag(`api@${number}`, 't')])
    expect(
      await Promise.all(['/latest-version', '/latest-version/t', '/branches/feat%2Fx/latest-version'].map(newest)),
    ).toEqual(['1', '1', '9'])
    await ok('DELETE /pacticipants/api/branches/feat/x')
    expect((await call('GET /pacticipants/api/branches/feat/x/latest-version')).status).toBe(404)
    await version('api@1', 'refs/heads/feat/x')
    expect(await newest('/branches/feat/x/latest-version')).toBe('1')
  })

  test.each(['tag=prod&latest=true', 'tag=prod'])('%s also means what is live in that environment', async (to) => {
    const { version, verify, deploy, tag, ask, verdict } = await runningGate()
    await version('api@2')
    expect([await verdict('api@1', to), await verdict('api@2', to)]).toEqual([true, null])
    // As in a Pact Broker, a provider without the tag is missing.
    expect(await verdict('web@1', to)).toBe(null)
    await tag('api@1', 'prod')
    expect((await ask('web@1', to)).summary).toMatchObject({ deployable: true, success: 1 })
    await verify('web@1', 'api@2', false)
    await deploy('api@2')
    expect(await verdict('web@1', to)).toBe(false)
  })

  test('a tag means its newest version or all of them, and deploys if it names an environment', async () => {
    const { verify, tag, verdict } = await runningGate()
    await verify('web@1', 'api@0', false)
    await verify('web@1', 'api@2')
    for (const named of ['api@2', 'api@0']) await tag(named, 't')
    expect([await verdict('web@1', 'tag=t&latest=true'), await verdict('web@1', 'tag=t')]).toEqual([true, false])
    await tag('api@0', 'prod')
    expect(await verdict('web@1')).toBe(false)
  })
})

test.each([
  ['web@1', 'api', true],
  ['web@1', 'api@1', true],
  ['web@1', 'api@9', false],
  ['web@1', 'nobody', false],
  ['api@1', 'web@1', true],
  ['api@1', 'web@2', false],
  ['api@2', 'api@2', null],
  ['web@1 api@9', '', false],
  ['web@1 api@9', 'api', true],
])('after a failure, %s ignoring "%s" gives %s', async (named, ignored, deployable) => {
  const { verify, version, verdict } = await runningGate()
  await verify('web@1', 'api@1', false)
  await version('api@2')
  expect(await verdict(named, 'environment=prod', ignored)).toBe(deployable)
})

describe('a result', () => {
  async function reporting(text = pactOf('web', 'api', 'ab')) {
    const gate = await gateOf()
    await gate.ok('POST /contracts/publish', publication(text))
    const { interactions } = await gate.ok('GET /pacts/provider/api/consumer/web/latest')
    const tests = (...outcomes) => outcomes.map((success, at) => ({ interactionId: interactions[at]._id, success }))
    async function after(success, rest) {
      await gate.verify('web@1', 'api@1', success, rest)
      return gate.verdict('web@1', 'latest=true')
    }
    return { ...gate, tests, after }
  }

  test('of a filtered run is no pass, and undoes neither a pass nor a failure', async () => {
    const { tests, after } = await reporting()
    for (const testResults of [
      [],
      tests(true),
      { tests: tests(true) },
      [{ interactionId: 'x' }, { interactionId: 'y' }],
    ]) {
      expect(await after(true, { testResults })).toBe(null)
    }
    expect(await after(true, { testResults: tests(true, true) })).toBe(true)
    expect(await after(true, { testResults: tests(true) })).toBe(true)
    expect(await after(false, { testResults: tests(false) })).toBe(false)
    expect(await after(true, { testResults: tests(true) })).toBe(false)
  })

  test('may name its tests by description and state', async () => {
    const states = ['full', 'empty']
    const { after } = await reporting(pact(states.map((state) => interaction('GET /a', { states: [state] }))))
    const tests = states.map((state) => ({ interactionDescription: 'GET /a', interactionProviderState: state }))
    expect(await after(true, { testResults: { tests: tests.slice(1) } })).toBe(null)
    expect(await after(true, { testResults: { tests } })).toBe(true)
  })

  test('that claims success has failed if one of its tests has, unless the pact lets that one fail', async () => {
    const strict = await reporting()
    expect(await strict.after(true, { testResults: strict.tests(true, false) })).toBe(false)
    const lenient = await reporting(pact([interaction('GET /a'), { ...interaction('GET /b'), pending: true }]))
    expect(await lenient.after(true, { testResults: lenient.tests(true, false) })).toBe(true)
  })

  test('by comparison is marked, and does not excuse a failed replay', async () => {
    const { after, ask, ok } = await reporting()
    await ok('PUT /openapi?pacticipant=api&version=1', { openapi: '3.0.0', paths: {} })
    expect(await after(true, { verificationMethod: 'comparison' })).toBe(true)
    const [{ verificationResult }] = (await ask('web@1', 'latest=true')).matrix
    expect(await ok(`GET ${verificationResult._links.self.href}`)).toMatchObject({
      success: true,
      verificationMethod: 'comparison',
    })
    await after(false)
    expect(await after(true, { verificationMethod: 'comparison' })).toBe(false)
  })
})

test('the hash is of what a verifier acts on, and is the one that ledgers already hold', async () => {
  const hash = (text, provider = 'api') => hashOf('web', provider, parseJson(text))
  const base = await hash('{"interactions":[{"a":1,"b":10},{"c":2}],"metadata":{"pactSpecification":{"version":"3"}}}')
  expect(base).toMatchInlineSnapshot(`"d69846531607d1a0700e54aa47a55e40a879e130"`)
  const text =
    '{"metadata":{"js":"1","pactSpecification":{"version":"3"}},"interactions":[{"c":2,"_id":"x"},{"b":10,"a":1}]}'
  expect(await hash(text)).toBe(base)
  const others = [
    hash(text, 'other'),
    hash(text.replace('10', '10.0')),
    hash(text.replace('"3"', '"4"')),
    hash(text.replace('interactions', 'messages')),
  ]
  expect(new Set([base, ...(await Promise.all(others))]).size).toBe(5)
})

test.each([
  ['', 'Name a pacticipant'],
  ['q[][pacticipant]=web&environment=prod', 'the client drops it'],
  ['q[][pacticipant]=web&q[][pacticipant]=api&q[][version]=1', 'the client drops it'],
  ['q[][latest]=true&q[][pacticipant]=web&q[][pacticipant]=api&q[][version]=1', 'reordered'],
  ['q[][version]=1', 'needs a pacticipant'],
  ['q[][pacticipant]=wob&q[][version]=1&latest=true', 'no pacticipant called "wob"'],
  ['q[][pacticipant]=web&q[][version]=1&q[][latest]=true', 'only one'],
  ...[
    ['environment=prud', 'The nearest: "prod"'],
    ['environment=prod&tag=x', 'only one'],
    ['environment=prod&latest=true', 'only one'],
    ['environment=prod&environment=test', 'twice'],
    ['tag=&latest=true', 'is empty'],
    ['enviroment=prod&latest=true', 'cannot take'],
    ['latest=yes', 'true or false'],
  ].map(([query, cause]) => [`q[][pacticipant]=api&q[][version]=1&${query}`, cause]),
])('refuses the query "%s"', async (query, cause) => {
  const { status, json } = await (await runningGate()).call(`GET /matrix?${query}`)
  expect([status, json.detail]).toEqual([400, expect.stringContaining(cause)])
})

test('one version with nowhere to go is unknown, and /can-i-deploy answers as /matrix does', async () => {
  const { verdict, ask, ok } = await runningGate()
  expect(await verdict('web@1', '')).toBe(null)
  expect(await ok('GET /can-i-deploy?pacticipant=web&version=1&environment=prod')).toEqual(await ask('web@1'))
})

test.each(['{', '{"version":2,"value":{}}', 'null', ''])(
  'no yes comes from an object that holds "%s"',
  async (text) => {
    const { ledger, verify, call } = await runningGate()
    await verify('web@1', 'api@1', false)
    for (const [key, bytes] of Object.entries(await contentsOf(ledger))) {
      await ledger.put(key, bytesOf(text))
      const { json } = await call('GET /can-i-deploy?pacticipant=api&version=1&environment=prod')
      expect(json.summary?.deployable ?? json.detail, key).toBeOneOf([
        false,
        expect.stringContaining(`Cannot use ${key}`),
      ])
      await ledger.put(key, bytes)
    }
  },
)

test('the read token asks and fetches, and changes nothing', async () => {
  const { ledger, store, deploy } = await runningGate()
  const deployment = (await deploy('web@1'))._links.self.href
  const reader = await gateOf({}, { ledger, store, adminToken: 'admin-token-1', readToken: 'read-token-1' })
  const call = (line, json) => reader.call(line, json, { headers: { Authorization: 'Bearer read-token-1' } })
  const before = await contentsOf(ledger)
  expect((await call('GET /can-i-deploy?pacticipant=web&version=1&environment=prod')).json.summary.deployable).toBe(
    true,
  )
  const [{ _links }] = (await call('POST /pacts/provider/api/for-verification', {})).json._embedded.pacts
  const results = (await call(`GET ${_links.self.href}`)).json._links['pb:publish-verification-results'].href
  const writes = [
    `POST ${results}`,
    `PATCH ${deployment}`,
    'POST /environments',
    'POST /clean-up',
    'PUT /pacticipants/a/versions/1',
    'DELETE /pacticipants/web/branches/main',
  ]
  for (const line of writes) expect((await call(line, {})).status, line).toBe(403)
  expect(await contentsOf(ledger)).toEqual(before)
})
