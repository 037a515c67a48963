import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { pactStem } from '../../../src/broker/pact-key.ts'
import { folderOf, pacthost, serve } from '../../support/cli.ts'
import { interaction, pact } from '../../support/pacts.ts'
import { filesIn, serverOf } from '../support.ts'

const says = (response, consumer = 'web', provider = 'api') =>
  pact([interaction(`GET /${consumer}`, { response })], { consumer, provider })
const keyOf = (consumer, provider, suffix = '') => `${pactStem(consumer, provider)}${suffix}.json`
const LATEST = [says('latest'), says('latest', 'app'), says('latest', 'web', 'Bill Ing')]

/** A broker at /broker. `selected` answers every selector for "api"; `first` may answer in its place. */
async function brokerOf({ latest = LATEST, selected = [], first = () => undefined, linksTo } = {}) {
  const server = await serverOf((call, url) => {
    const base = `${linksTo ?? url}/broker`
    const self = (href) => ({ _links: { self: { href: base + href } } })
    const [, list, index] = /^GET \/broker\/(latest|selected)\/(\d+)$/.exec(call.line) ?? []
    const links = {
      'pb:latest-pact-versions': { href: `${base}/pacts/latest` },
      'pb:provider-pacts-for-verification': { href: `${base}/for/{provider}`, templated: true },
    }
    const documents = {
      'GET /broker': { _links: links },
      'GET /broker/pacts/latest': { _links: { 'pb:pacts': latest.map((_, n) => ({ href: `${base}/latest/${n}` })) } },
      'POST /broker/for/api': { _embedded: { pacts: selected.map((_, n) => self(`/selected/${n}`)) } },
      'POST /broker/for/Bill%20Ing': { _embedded: { pacts: [] } },
    }
    const pact = list && {
      body: { latest, selected }[list][index].replace('{', `{"_links":{"n":${server.calls.length}},`),
    }
    return first(call) ?? pact ?? (documents[call.line] ? { json: documents[call.line] } : { status: 404, json: {} })
  })
  return { calls: server.calls, url: `${server.url}/broker` }
}

const pull = (url, to, words = [], env = {}) => pacthost(['pull', '-b', url, '--to', to, ...words], { env })

test('copies the latest pacts exactly, and a second pull changes nothing', async () => {
  const exact = says({ body: '@' }).replace('"@"', '{"2":10.0,"1":9007199254740993}')
  const { url } = await brokerOf({ latest: [exact] })
  const to = folderOf()
  expect((await pull(url, to)).code).toBe(0)
  expect(filesIn(to)).toEqual({ [keyOf('web', 'api')]: exact })
  expect((await pull(`${url}/`, to)).stdout).toContain('1 unchanged')
})

test('filters by regex, and can store as a branch', async () => {
  const { url } = await brokerOf()
  const to = folderOf()
  await pull(url, to, [
    '--consumer-name',
    'we',
    '--provider-name',
    'none',
    '--provider-name',
    '^Bill',
    '--to-branch',
    'a/b',
  ])
  expect(Object.keys(filesIn(to))).toEqual([`_branches/a~b/${keyOf('web', 'Bill Ing')}`])
})

test.each([
  ['branch', { branch: 'x/y', latest: true }],
  ['tag', { tag: 'x/y', latest: true }],
  ['environment', { environment: 'x/y' }],
])('selects by %s', async (flag, selector) => {
  const { url, calls } = await brokerOf({ selected: [says('selected')] })
  const to = folderOf()
  await pull(url, to, [`--${flag}`, 'x/y'])
  expect(filesIn(to)).toEqual({ [keyOf('web', 'api')]: says('selected') })
  const posts = calls.filter(({ line }) => line.startsWith('POST'))
  expect(posts.map(({ body }) => JSON.parse(body).consumerVersionSelectors)).toEqual([[selector], [selector]])
})

test('keeps every deployed version, and sets retired ones aside', async () => {
  const selected = [says('1'), says('2'), says('2')]
  const { url } = await brokerOf({ selected })
  const to = folderOf()
  expect((await pull(url, to, ['--environment', 'production'])).stderr).toContain('Several versions of web')
  expect(Object.keys(filesIn(to)).sort()).toEqual([keyOf('web', 'api', '.2'), keyOf('web', 'api')])
  selected.shift()
  await pull(url, to, ['--environment', 'production'])
  expect(filesIn(to)).toEqual({
    [keyOf('web', 'api')]: says('2'),
    [`${keyOf('web', 'api', '.2')}.replaced`]: says('2'),
  })
})

describe.each(['a folder', 'a mock'])('into %s', (kind) => {
  const OTHERS = {
    '_branches/x/a.json': says('branch'),
    'api/mappings/broken.json': '{"request": {}, "response": ',
    'api/mappings/good.json': '{"request": {"url": "/m"}, "response": {}}',
    'openapi/api.json': '{"openapi": "3.0.0", "paths": {"/a": {"$ref": "path.json"}}}',
    'openapi/cut.json': '{"openapi": "3.0.0", "paths": {"/b": {"$ref": "pact-like.json"',
    'openapi/pact-like.json': '{"consumer": {"type": "object"}, "interactions": {"type": "array"}}',
    'openapi/path.json': '{"get": {"responses": {"204": {}}}}',
    'package.json': '{"name": "shop"}',
  }
  const PACTS = { 'a.json': says('old'), 'b.json': says('b', 'other'), 'c.json': says('cut').slice(0, -2) }
  async function pulled(...words) {
    const store = folderOf({ ...OTHERS, ...PACTS })
    const [broker, mock] = await Promise.all([
      brokerOf({ latest: [says('new')] }),
      serve(['--dir', store, '--refresh-seconds', '0']),
    ])
    const { stderr } = await pull(broker.url, kind === 'a mock' ? mock.url : store, words)
    expect(await (await fetch(`${mock.url}/web`)).text()).toBe('new')
    return { stderr, files: filesIn(store) }
  }

  test('sets aside an older file of the same parties, as publishing does', async () => {
    const { stderr, files } = await pulled()
    const { 'a.json': old, ...rest } = PACTS
    expect(files).toEqual({ ...OTHERS, ...rest, 'a.json.replaced': old, [keyOf('web', 'api')]: says('new') })
    expect(stderr).toMatch(/^warning a.json held .* a.json.replaced\n$/)
  })

  test('prunes pacts and nothing else', async () => {
    expect((await pulled('--prune')).files).toEqual({ ...OTHERS, [keyOf('web', 'api')]: says('new') })
  })
})

test.each([
  [['--token', 'flag'], { PACT_BROKER_TOKEN: 'variable' }, 'Bearer flag'],
  [[], { PACT_BROKER_TOKEN: 'variable\n' }, 'Bearer variable'],
  [[], { PACT_BROKER_USERNAME: 'ci', PACT_BROKER_PASSWORD: 'p:w' }, `Basic ${btoa('ci:p:w')}`],
])('takes credentials from %j and %j', async (words, env, header) => {
  const { url, calls } = await brokerOf()
  await pacthost(['pull', '--to', folderOf(), ...words], { env: { ...env, PACT_BROKER_BASE_URL: url } })
  expect(new Set(calls.map(({ headers }) => headers.authorization))).toEqual(new Set([header]))
})

test("sends credentials to the broker's own origin only", async () => {
  const other = await serverOf(() => ({ body: says('elsewhere', 'app') }))
  const replies = {
    'GET /broker/latest/1': { status: 302, headers: { Location: `${other.url}/moved` } },
    'GET /broker/latest/2': { status: 404 },
  }
  const { url } = await brokerOf({ linksTo: other.url, first: ({ line }) => replies[line] })
  expect((await pull(url, folderOf(), ['--token', 'secret'])).code).toBe(0)
  expect(other.calls.map(({ line, headers }) => [line, headers.authorization]).sort()).toEqual([
    ['GET /broker/latest/2', undefined],
    ['GET /moved', undefined],
  ])
})

test('tries again after a 429 and a 503', async () => {
  const failures = [{ status: 429, headers: { 'Retry-After': '0' } }, { status: 503 }]
  const { url, calls } = await brokerOf({ first: () => failures.shift() })
  expect((await pull(url, folderOf())).code).toBe(0)
  expect(calls.filter(({ line }) => line === 'GET /broker')).toHaveLength(3)
})

const failing = (reply) => ({ first: ({ line }) => (line.endsWith('/latest/1') ? reply : undefined) })
test.each([
  [failing({ status: 500 }), [], 'answered 500'],
  [failing({ status: 401, json: { error: 'bad: secret-token' } }), [], 'bad: *** The credentials were not accepted'],
  [failing({ body: '<html>' }), [], 'did not answer as a Pact Broker does'],
  [failing({ body: pact([{ request: 1 }]) }), [], '1 invalid pact'],
  [{ latest: [] }, [], 'has no pacts'],
  [{}, ['--branch', 'gone'], 'has no pacts for --branch gone'],
  [{}, ['--consumer-name', '('], 'not a valid regex'],
  [{}, ['--branch', 'a', '--tag', 'b'], 'only one'],
])('a failed pull changes nothing (%#)', async (options, words, cause) => {
  const { url } = await brokerOf(options)
  const before = { [keyOf('web', 'api')]: says('old'), 'other.json': says('old', 'other') }
  const to = folderOf(before)
  const { code, stderr } = await pull(url, to, ['--prune', '--token', 'secret-token', ...words], {
    PACT_BROKER_HTTP_RETRIES: '2',
  })
  expect([code > 0, stderr, filesIn(to)]).toEqual([true, expect.stringContaining(cause), before])
})

test('pulls a branch from one pacthost into another', async () => {
  const source = await serve(['--dir', folderOf({ '_branches/a~b/p.json': says('branch', 'web', 'a/pi') })])
  const target = await serve(['--dir', folderOf(), '--admin-token', 'target-token'])
  await pull(`${source.url}/__broker`, target.url, ['--branch', 'a/b', '--admin-token', 'target-token'])
  expect(await (await fetch(`${target.url}/web`)).text()).toBe('branch')
  const to = join(folderOf(), 'new')
  expect((await pull(`${source.url}/__broker`, to, ['--tag', 'x'])).stderr).toContain('has no pacts for --tag x')
  expect(existsSync(to)).toBe(false)
})

test("serve takes a broker's pacts beside a folder, but the variable alone does not override a folder", async () => {
  const { url, calls } = await brokerOf()
  const folder = folderOf({ 'a.json': says('local', 'local') })
  await serve(['--dir', folder], { env: { PACT_BROKER_BASE_URL: url } })
  expect(calls).toEqual([])
  const mock = await serve(['--dir', folder, '-b', url, '--consumer-name', 'app'])
  const statuses = await Promise.all(
    ['/local', '/app', '/web'].map(async (path) => (await fetch(mock.url + path)).status),
  )
  expect(statuses).toEqual([200, 200, 404])
  const { code, stderr } = await pacthost(['serve', '--port', '0'], { env: { PACT_BROKER_BASE_URL: `${url}/wrong` } })
  expect([code, stderr]).toEqual([1, expect.stringContaining('Is that the URL of a Pact Broker?')])
})
