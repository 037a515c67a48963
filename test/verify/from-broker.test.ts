// `verify` against a stand-in for a Pact Broker, whose paths can be found only by following its links.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { resultOf } from '../../src/verify/publishing/result.ts'
import { PACT, run, serverOf } from '../broker/support.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, pact } from '../support/pacts.ts'

const get = (path) => ({ ...interaction(`GET ${path}`, { response: {} }), _id: `id${path}` })
const MESSAGE = { description: 'm', contents: {}, _id: 'id/m' }
const provider = () => serverOf(({ line }) => ({ status: line.includes('/gone') ? 404 : 200, json: {} }))

/** `pacts` are `{ consumer: { interactions, messages, pending } }`; `override` may answer a call first. */
async function brokerOf(pacts, override = () => undefined) {
  const server = await serverOf((call, url) => {
    const link = (path) => ({ href: url + path, templated: path.includes('{') })
    const [method, path] = call.line.split(' ')
    const listed = Object.entries(pacts).map(([name, { pending = false }]) => ({
      shortDescription: 'latest',
      verificationProperties: { pending, notices: [{ when: 'before_verification', text: `Chosen: ${name}` }] },
      _links: { self: link(`/p/${name}`) },
    }))
    const consumer = /^\/p\/(.+)/.exec(path)?.[1]
    const { interactions = [], messages } = pacts[consumer] ?? {}
    const document = JSON.parse(pact(interactions, { consumer, messages }))
    const _links = { 'pb:provider': link('/who'), 'pb:publish-verification-results': link(`/r/${consumer}`) }
    const replies = {
      'GET /': { _links: { 'pb:provider-pacts-for-verification': link('/choose/{provider}') } },
      'GET /choose/api': { _links: { self: link('/choose/api') } },
      'POST /choose/api': { _embedded: { pacts: listed } },
      'GET /who': {
        _links: { 'pb:branch-version': link('/b/{branch}/{version}'), 'pb:version-tag': link('/t/{tag}/{version}') },
      },
      ...(pacts[consumer] && { [call.line]: { ...document, _links } }),
    }
    const usual = replies[call.line] ? { json: replies[call.line] } : { status: 404, json: {} }
    return override(call) ?? (method !== 'GET' && /^\/[rbt]\//.test(path) ? { status: 201, json: {} } : usual)
  })
  const writes = () =>
    server.calls.filter(({ line }) => !line.startsWith('GET')).map(({ line, body }) => [line, JSON.parse(body)])
  const results = () =>
    Object.fromEntries(writes().flatMap(([line, body]) => (line.includes('/r/') ? [[line.slice(8), body]] : [])))
  return { ...server, writes, results }
}

async function verify(broker, ...words) {
  const json = join(folderOf(), 'report.json')
  const { url, calls } = await provider()
  const ran = await pacthost(['verify', '-b', broker.url, '--provider-url', url, '--json', json, ...words])
  const report = () => JSON.parse(readFileSync(json, 'utf8'))
  return { ...ran, report, providerUrl: url, providerCalls: calls }
}
const PUBLISH = ['-n', 'api', '--publish', '--provider-version', '1.0']

test('selects and publishes with the requests of pact verifier', async () => {
  const broker = await brokerOf({
    web: { interactions: [get('/a'), get('/gone')] },
    app: { interactions: [get('/a')] },
  })
  const flags = [
    ...PUBLISH,
    ...['--provider-branch', 'main', '--provider-tags', 'x,y', '--build-url', 'https://ci.example/7'],
    ...['--consumer-version-selectors', '{"mainBranch":true}', '--consumer-version-selectors', '{"deployed":true}'],
    ...['--enable-pending', '--include-wip-pacts-since', '2024-01-01'],
  ]
  const ours = await verify(broker, ...flags)
  expect([ours.code, ours.stdout]).toEqual([1, expect.stringMatching(/\/p\/web\n {2}Chosen: web\n {2}passed/)])
  expect(ours.stderr).toBe('Published a failure for web and api 1.0\nPublished a success for app and api 1.0\n')
  expect(broker.results().web).toMatchObject({
    verifiedBy: { implementation: 'pacthost' },
    testResults: [{}, { mismatches: [{ attribute: 'status', description: expect.stringContaining('404') }] }],
  })

  // It repeats its PUTs before each result, and words its mismatches in its own way.
  const essentials = () => {
    const plain = broker.writes().map(([line, { verifiedBy, testResults, ...rest }]) => {
      const each = testResults?.map(({ interactionId, success }) => [interactionId, success])
      return [line, { ...rest, each }]
    })
    broker.calls.length = 0
    return Object.fromEntries(plain)
  }
  const sent = essentials()
  const target = ['--hostname', '127.0.0.1', '-p', new URL(ours.providerUrl).port]
  expect((await run(PACT, ['verifier', '-b', broker.url, ...target, ...flags])).code).toBe(1)
  expect(Object.keys(sent)).toHaveLength(6)
  expect(sent).toEqual(essentials())
})

test('--branch, --tag and --environment are selectors, and names are escaped in links', async () => {
  const broker = await brokerOf({ web: { interactions: [get('/a')] } })
  const selectors = ['--branch', 'a', '--branch', 'b', '--tag', 't', '--environment', 'prod']
  expect((await verify(broker, ...PUBLISH, ...selectors, '--provider-branch', 'feat/$& x')).code).toBe(0)
  const [[, query], [branch]] = broker.writes()
  expect(query.consumerVersionSelectors).toEqual([
    { branch: 'a', latest: true },
    { branch: 'b', latest: true },
    { tag: 't', latest: true },
    { environment: 'prod' },
  ])
  expect(branch).toBe('PUT /b/feat%2F%24%26%20x/1.0')
})

test('a pending pact that fails is published as a failure, and does not fail the command', async () => {
  const broker = await brokerOf({
    web: { interactions: [get('/gone')], pending: true },
    broken: { interactions: [get('/a'), { request: 1 }], pending: true },
  })
  const { code, report } = await verify(broker, ...PUBLISH, '--enable-pending')
  expect([code, report()]).toMatchObject([0, { success: true, pendingFailures: 2 }])
  expect(broker.results()).toMatchObject({ web: { success: false }, broken: { success: false } })
})

test('without --publish nothing is written', async () => {
  const broker = await brokerOf({ web: { interactions: [get('/a')] } })
  expect((await verify(broker, '-n', 'api', '--provider-version', '1', '--provider-branch', 'main')).code).toBe(0)
  expect(broker.writes().map(([line]) => line)).toEqual(['POST /choose/api'])
})

test('a pact that was partly skipped gets no success, though it may get a failure', async () => {
  const write = { ...interaction('PUT /a', { response: {} }), _id: 'put' }
  const broker = await brokerOf({
    messages: { interactions: [get('/a')], messages: [MESSAGE] },
    writes: { interactions: [get('/a'), write] },
    failing: { interactions: [get('/gone'), write], pending: true },
    whole: { interactions: [get('/a')] },
  })
  const { code, stdout, report, providerUrl } = await verify(broker, ...PUBLISH, '--safe-methods')
  expect([code, report().success]).toEqual([1, false])
  expect(stdout.match(/not published\n +1 of its 2 interactions could not be checked in full/g)).toHaveLength(2)
  expect(Object.entries(broker.results()).map(([name, { success }]) => [name, success])).toEqual([
    ['failing', false],
    ['whole', true],
  ])
  expect((await verify(broker, ...PUBLISH, '--message-url', providerUrl)).code).toBe(0)
  expect(broker.results().messages).toMatchObject({ success: true, testResults: [{}, { interactionId: 'id/m' }] })
})

test('a pending pact of messages alone does not fail a provider that verifies none', async () => {
  const broker = await brokerOf({ web: { messages: [MESSAGE], pending: true } })
  expect([(await verify(broker, ...PUBLISH)).code, broker.results()]).toEqual([0, {}])
})

test('a pact that was wholly skipped is left to another run', async () => {
  const broker = await brokerOf({ web: { interactions: [get('/a')] }, worker: { messages: [MESSAGE] } })
  const { code, stdout } = await verify(broker, ...PUBLISH)
  expect([code, Object.keys(broker.results())]).toEqual([0, ['web']])
  expect(stdout).toMatch(/skipped the result was not published\n +nothing in it could be checked/)
})

test('a success needs a whole pass for every interaction', () => {
  const kind = fc.constantFrom('passed', 'passed', 'passed', 'failed', 'error', 'skipped', 'filtered out', 'incomplete')
  const method = fc.constantFrom('replay', 'comparison')
  const outcomeOf = (one) => (one === 'incomplete' ? { result: 'passed', incomplete: true } : { result: one })
  fuzz(
    fc.property(fc.array(kind, { maxLength: 4 }), fc.nat(4), method, (kinds, cut, by) => {
      const entries = kinds.map(() => ({}))
      const findings = kinds
        .map((one, position) => ({ position, outcome: outcomeOf(one) }))
        .filter(({ outcome }) => outcome.result !== 'filtered out')
      const { success } = resultOf({ interactions: entries.slice(0, cut), messages: entries.slice(cut) }, findings, by)
      expect(success === true).toBe(kinds.every((one) => one === 'passed'))
      expect(success === false).toBe(kinds.includes('failed') || (by === 'replay' && kinds.includes('error')))
    }),
  )
})

test('a filter of consumers leaves out whole pacts, which get no result', async () => {
  const broker = await brokerOf({ web: { interactions: [get('/a')] }, app: { interactions: [get('/gone')] }, none: {} })
  expect((await verify(broker, ...PUBLISH, '-c', 'web')).code).toBe(0)
  expect(Object.keys(broker.results())).toEqual(['web'])
})

test.each([
  ['POST /r/web', { status: 403, json: { errors: ['read only'] } }, /403.*read only/, ['web', 'app']],
  ['POST /r/web', { body: '<html>Sign in</html>' }, /did not answer as a Pact Broker does/, ['web', 'app']],
  ['GET /who', { status: 404, json: {} }, /404/, []],
  ['GET /who', { json: { _links: {} } }, /cannot record a branch/, []],
])('a refusal of %s fails the command, even for a pending pact', async (refused, reply, said, posted) => {
  const pacts = { web: { interactions: [get('/a')], pending: true }, app: { interactions: [get('/a')] } }
  const broker = await brokerOf(pacts, ({ line }) => (line === refused ? reply : undefined))
  const { code, stdout, report } = await verify(broker, ...PUBLISH, '--provider-branch', 'main')
  expect([code, report().success, Object.keys(broker.results())]).toEqual([1, false, posted])
  expect(stdout).toMatch(said)
})

test("takes one pact from a webhook's address, and only from the broker", async () => {
  const broker = await brokerOf({ web: { interactions: [get('/a')] }, app: { interactions: [get('/gone')] } })
  const other = await brokerOf({ web: {}, stray: {} })
  const announced = (url, ...more) => verify(broker, ...PUBLISH.slice(2), '--webhook-callback-url', url, ...more)
  expect((await announced(`${other.url}/p/web`)).code).toBe(0)
  expect(broker.writes()).toMatchObject([['POST /r/web', { success: true, testResults: [{ interactionId: 'id/a' }] }]])
  expect(await announced(`${other.url}/p/stray`)).toMatchObject({ code: 1, stderr: expect.stringContaining('404') })
  expect(await announced(`${broker.url}/p/web`, '-n', 'shop')).toMatchObject({ code: 2 })
  expect(other.calls).toEqual([])
})

test('credentials go to the broker alone, and are not printed when it repeats them', async () => {
  const elsewhere = await serverOf(() => ({ status: 400, json: { errors: ['bad hunter2-password'] } }))
  const broker = await brokerOf({ web: { interactions: [get('/a')] } }, ({ line }) =>
    line === 'POST /r/web' ? { status: 307, headers: { Location: elsewhere.url }, body: '' } : undefined,
  )
  const ran = await verify(broker, ...PUBLISH, '--user', 'ci:hunter2-password', '-H', 'X-Key: for-the-provider')
  const basic = `Basic ${btoa('ci:hunter2-password')}`
  expect(broker.calls.filter(({ headers }) => headers.authorization !== basic || headers['x-key'])).toEqual([])
  expect([...ran.providerCalls, ...elsewhere.calls].map(({ headers }) => headers.authorization)).toEqual([
    undefined,
    undefined,
  ])
  expect(ran.stdout).toContain('bad ***')
  expect(ran.stdout + ran.stderr + JSON.stringify(ran.report())).not.toContain('hunter2')
})

test('no pacts is an error unless allowed', async () => {
  const broker = await brokerOf({})
  expect(await verify(broker, '-n', 'api')).toMatchObject({ code: 1, stderr: expect.stringContaining('no pacts') })
  const allowed = await verify(broker, '-n', 'unheard-of', '--ignore-no-pacts-error')
  expect([allowed.code, allowed.report()]).toMatchObject([0, { success: true, results: [] }])
})

test('flags that cannot work are refused before anything is sent', async () => {
  const broker = await brokerOf({})
  const cases = [
    [[], 'name a PATH'],
    [['pacts'], '--broker-url is for a broker'],
    [['-n', 'api', '--publish'], 'needs --provider-version'],
    [[...PUBLISH, '--filter-description', 'a'], '--filter-description cannot be combined with --publish'],
    [[...PUBLISH, '--filter-no-state'], '--filter-no-state cannot'],
    [[...PUBLISH, '--provider-version', ''], 'It is empty'],
    [[...PUBLISH, '--consumer-version-selectors', 'main'], 'must be a JSON object'],
    [[...PUBLISH, '--include-wip-pacts-since', 'May'], 'must be a date'],
    [[...PUBLISH, '--include-wip-pacts-since', '2024-01-01'], 'needs --provider-branch'],
    [['--webhook-callback-url', broker.url, '--tag', 'a'], '--tag cannot be combined'],
    [['--webhook-callback-url', ''], 'must be an http or https URL'],
  ]
  for (const [words, said] of cases)
    expect(await verify(broker, ...words)).toMatchObject({ code: 2, stderr: expect.stringContaining(said) })
  expect(broker.calls).toEqual([])
})

test("a broker's variables do not draw files away to it", async () => {
  const [broker, { url }] = [await brokerOf({}), await provider()]
  const env = { PACT_BROKER_BASE_URL: broker.url, PACT_BROKER_TOKEN: 'a-token' }
  const { code } = await pacthost(['verify', folderOf({ 'p.json': pact([get('/a')]) }), '--provider-url', url], { env })
  expect([code, broker.calls]).toEqual([0, []])
})
