// `compare` and `verify` feed the ledger, and Pact's own can-i-deploy answers from it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { PACT, publication, run, serverOf } from '../broker/support.ts'
import { CLOUDS, deploy } from '../support/bundles.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, JSON_TYPE, pact } from '../support/pacts.ts'

const TOKEN = 'admin-token-1'
const READ_TOKEN = 'read-token-1'
const API = 'Our API'
const env = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_READ_TOKEN: READ_TOKEN }

const replying = (type, schema) => ({
  get: { responses: { 200: { description: 'ok', content: { [type]: { schema } } } } },
})
const userWith = (...fields) => ({
  openapi: '3.0.3',
  info: { title: 'api', version: '1' },
  paths: {
    '/user': replying('application/json', {
      type: 'object',
      properties: Object.fromEntries(fields.map((name) => [name, { type: 'string' }])),
    }),
    '/feed': replying('application/xml', {}),
    '/broken': replying('application/json', { type: 'strnig' }),
  },
})
const reading = (...fields) =>
  interaction('GET /user', { response: { headers: JSON_TYPE, body: Object.fromEntries(fields.map((f) => [f, 'x'])) } })

async function urlsOf(runtime) {
  if (runtime === 'serve') return [(await serve(['--dir', folderOf()], { env })).url]
  const { urls, stop } = await deploy(runtime, { env, watched: false })
  onTestFinished(stop)
  return urls
}

async function pipelines(runtime = 'serve') {
  const urls = await urlsOf(runtime)
  let turn = 0
  const base = () => `${urls[turn++ % urls.length]}/__broker`
  const ours = (...words) => pacthost(words, { env: { PACT_BROKER_BASE_URL: base(), PACT_BROKER_TOKEN: TOKEN } })
  const theirs = (...words) => run(PACT, ['broker', ...words, '-b', base(), '--broker-token', TOKEN])
  const call = (method, path, json, token = TOKEN) =>
    fetch(base() + path, { method, headers: { Authorization: `Bearer ${token}` }, body: JSON.stringify(json) })
  const asProvider = (version) => ['-n', API, '--publish', '--provider-version', version, '--provider-branch', 'main']
  expect((await theirs('create-environment', '--name', 'production')).code).toBe(0)
  return {
    url: urls[0],
    ours,
    theirs,
    call,
    asProvider,
    async publishPact(version, interactions, more = {}) {
      const text = pact(interactions, { provider: API, ...more })
      expect((await call('POST', '/contracts/publish', publication(text, { version, branch: 'main' }))).ok).toBe(true)
    },
    provider(version, document, ...words) {
      const file = join(folderOf({ 'openapi.json': JSON.stringify(document) }), 'openapi.json')
      return ours('compare', '--openapi', file, ...asProvider(version), '--ignore-no-pacts-error', ...words)
    },
    consumer: (version, ...words) =>
      ours('compare', '--consumer-name', 'web', '--consumer-version', version, '--publish', ...words),
    async deployed(name, version, environment = 'production') {
      expect((await theirs('record-deployment', '-a', name, '-e', version, '--environment', environment)).code).toBe(0)
    },
    async canDeploy(name, version, code, said = '') {
      const asked = await theirs('can-i-deploy', '-a', name, '-e', version, '--to-environment', 'production')
      expect(asked, `${name} ${version}`).toEqual({ code, text: expect.stringContaining(said) })
    },
  }
}

test.each(['serve', ...CLOUDS])('a document gates both directions on %s', { timeout: 240_000 }, async (runtime) => {
  const { provider, consumer, publishPact, deployed, canDeploy, call } = await pipelines(runtime)
  const first = 'p1+a&b'
  expect(await provider(first, userWith('id', 'name'))).toMatchObject({ code: 0 })
  await deployed(API, first)

  await publishPact('w1', [reading('id', 'name')])
  await canDeploy('web', 'w1', 1, 'There is no result')
  expect(await consumer('w1')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('head of main, live in production'),
  })
  await canDeploy('web', 'w1', 0)
  await deployed('web', 'w1')
  const { matrix } = await (await call('GET', '/can-i-deploy?pacticipant=web&version=w1&environment=production')).json()
  expect(matrix).toMatchObject([{ verificationResult: { success: true, verificationMethod: 'comparison' } }])

  // The provider drops a field that a live consumer reads, and then adds one instead.
  expect(await provider('p2', userWith('id'))).toMatchObject({ code: 1, stdout: expect.stringContaining('name') })
  await canDeploy(API, 'p2', 1, 'OpenAPI document')
  expect((await provider('p3', userWith('id', 'name', 'email'))).code).toBe(0)
  await canDeploy(API, 'p3', 0)

  // The consumer reads the new field, which main has and production has not.
  await publishPact('w2', [reading('email')])
  const early = await consumer('w2')
  expect(early).toMatchObject({ code: 1, stderr: expect.stringMatching(/success .* p3\n.*failure .* p1\+a&b/) })
  await canDeploy('web', 'w2', 1, 'Failed: "GET /user"')
  await deployed(API, 'p3')
  await canDeploy('web', 'w2', 0)
})

test('a comparison that could not judge everything leaves the verdict unknown', async () => {
  const { provider, consumer, publishPact, deployed, canDeploy } = await pipelines()
  await provider('p1', userWith('id'))
  await deployed(API, 'p1')
  const xml = interaction('GET /feed', { response: { headers: { 'Content-Type': 'application/xml' }, body: '<a/>' } })
  const broken = interaction('GET /broken', { response: { headers: JSON_TYPE, body: { a: 1 } } })
  const cases = [
    [[reading('id')], { messages: [{ description: 'm', contents: {} }] }],
    [[reading('id'), xml]],
    [[reading('id'), broken]],
  ]
  for (const [index, given] of cases.entries()) {
    await publishPact(`w${index}`, ...given)
    for (const ran of [await consumer(`w${index}`), await provider('p1', userWith('id'))])
      expect(ran).toMatchObject({ code: 1, stdout: expect.stringContaining('1 of its 2 interactions could not be') })
    await canDeploy('web', `w${index}`, 1, 'There is no result')
  }
})

test('verify feeds the verdict, and a comparison does not overturn its failure', async () => {
  const { ours, asProvider, provider, consumer, publishPact, deployed, canDeploy } = await pipelines()
  let user = { name: 'x' }
  const { url } = await serverOf(() => ({ json: user }))
  const verify = (...words) => ours('verify', '--provider-url', url, ...asProvider('p1'), ...words)
  await publishPact('w1', [reading('id')])
  expect(await verify('--enable-pending')).toMatchObject({ code: 0, stdout: expect.stringContaining('[pending]') })
  await deployed(API, 'p1')
  for (const ran of [await provider('p1', userWith('id')), await consumer('w1')])
    expect(ran).toMatchObject({ code: 0, stderr: expect.stringContaining('a failed replay') })
  await canDeploy('web', 'w1', 1, 'Failed: "GET /user"')

  user = { id: 'x' }
  expect((await verify()).code).toBe(0)
  await canDeploy('web', 'w1', 0)
  user = {}
  expect((await verify('--enable-pending')).code).toBe(1)
  await canDeploy('web', 'w1', 1)
})

test('verify takes work in progress, messages and the pact of a webhook', async () => {
  const { ours, asProvider, call, publishPact, deployed, canDeploy } = await pipelines()
  const { url } = await serverOf(() => ({ json: { id: 'x' } }))
  const verify = (...words) =>
    ours('verify', '--provider-url', url, '--message-url', url, ...asProvider('p1'), ...words)
  await publishPact('w1', [reading('id')], { messages: [{ description: 'm', contents: { id: 'x' } }] })
  const feature = publication(pact([reading('email')], { provider: API }), { version: 'w2', branch: 'feat/x' })
  await call('POST', '/contracts/publish', feature)
  const withWip = await verify('--include-wip-pacts-since', '2020-01-01')
  expect(withWip).toMatchObject({ code: 0, stdout: expect.stringContaining('2 passed, 1 failed') })
  await deployed(API, 'p1')
  await canDeploy('web', 'w1', 0)
  await canDeploy('web', 'w2', 1, 'Failed')

  const pactUrl = withWip.stdout.split('\n')[0]
  expect(await verify('--webhook-callback-url', pactUrl)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('2 passed, 0'),
  })
})

test('a consumer meets the main head and the versions in the environments that it names', async () => {
  const { theirs, provider, consumer, publishPact, deployed, canDeploy, ours } = await pipelines()
  await publishPact('w1', [reading('id')])
  await publishPact('w1', [reading('id')], { provider: 'newcomer' })
  await theirs('create-environment', '--name', 'test')
  await provider('p1', userWith('name'))
  await deployed(API, 'p1', 'test')
  await theirs('create-or-update-version', '-a', API, '-e', 'bare')
  await deployed(API, 'bare')
  await provider('p2', userWith('id'))

  const json = join(folderOf(), 'report.json')
  expect((await consumer('w1', '--environment', 'production', '--json', json)).code).toBe(0)
  expect(JSON.parse(readFileSync(json, 'utf8')).results).toMatchObject([
    { file: 'web against Our API p2 (head of main)', result: 'passed' },
    { file: 'web against Our API bare (live in production)', reason: expect.stringContaining('no OpenAPI document') },
    { file: 'web against newcomer', result: 'skipped' },
  ])
  await canDeploy('web', 'w1', 1, 'There is no result')
  expect((await consumer('w1')).code).toBe(1)
  expect(await consumer('w1', '--environment', 'prod')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"production"'),
  })
  expect(await consumer('w9')).toMatchObject({ code: 1, stderr: expect.stringContaining('no version "w9"') })

  const reader = [
    'compare',
    '--consumer-name',
    'web',
    '--consumer-version',
    'w1',
    '--environment',
    'production',
    '-t',
    READ_TOKEN,
  ]
  expect((await ours(...reader)).code).toBe(0)
  expect(await ours(...reader, '--publish')).toMatchObject({ code: 1, stdout: expect.stringContaining('403') })
})

test('a version keeps its first document, until the clean-up prunes both', async () => {
  const { url, ours, call, provider, publishPact, consumer } = await pipelines()
  const address = (version) => `/openapi?pacticipant=Our%20API&version=${version}`
  await provider('p1', userWith('id', 'name'))
  expect((await provider('p1', userWith('name', 'id'))).code).toBe(0)
  expect(await provider('p1', userWith('id'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/409.*new version/),
  })
  expect(await (await call('GET', address('p1'))).json()).toEqual(userWith('id', 'name'))
  expect((await call('PUT', address('p2'), { paths: {} })).status).toBe(400)
  expect((await call('PUT', address(''), userWith())).status).toBe(400)
  expect((await call('PUT', address('p2'), userWith(), READ_TOKEN)).status).toBe(403)

  await publishPact('w1', [reading('id')])
  const [{ _links }] = (await (await call('GET', '/comparisons?pacticipant=web&version=w1')).json())._embedded.pacts
  const claim = { success: true, providerApplicationVersion: 'p2', verificationMethod: 'comparison' }
  expect((await call('POST', `${_links.self.href.split('/__broker')[1]}/verification-results`, claim)).status).toBe(400)

  // Put there by other means than `compare`, which would have refused it.
  await call('PUT', address('p2'), { ...userWith('id'), components: { schemas: { a: { $ref: 'other.yaml' } } } })
  await call('PUT', '/pacticipants/Our%20API/branches/main/versions/p2', {})
  expect(await consumer('w1')).toMatchObject({
    code: 1,
    stderr: '',
    stdout: expect.stringContaining('outside the file'),
  })

  expect((await ours('clean-up', '--keep-days', '0', '--to', url, '--admin-token', TOKEN)).code).toBe(0)
  expect([(await call('GET', address('p1'))).status, (await call('GET', address('p2'))).status]).toEqual([404, 200])
})

test('a broker that keeps no documents is given no comparison', async () => {
  const { url, calls } = await serverOf(() => ({ json: { _links: { self: { href: '/' } } } }))
  const file = join(folderOf({ 'o.json': JSON.stringify(userWith()) }), 'o.json')
  const said = { code: 1, stderr: expect.stringContaining('keeps neither OpenAPI documents nor comparisons') }
  const compare = (...words) => pacthost(['compare', '-b', url, '--publish', ...words])
  expect(await compare('--openapi', file, '-n', API, '--provider-version', '1')).toMatchObject(said)
  expect(await compare('--consumer-name', 'web', '--consumer-version', '1')).toMatchObject(said)
  expect(calls.map(({ line }) => line)).toEqual(['GET /', 'GET /'])

  expect((await compare('--consumer-name', 'web')).code).toBe(2)
  expect((await compare('--consumer-name', 'web', '--consumer-version', '1', '--provider-version', '1')).code).toBe(2)
  expect((await compare('--openapi', file, '--consumer-name', 'web')).code).toBe(2)
})
