// Pact's own clients drive a release, and a refused one, through two instances that share a store.
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { CLOUDS, deploy } from '../support/bundles.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'
import { PACT, run, serverOf } from './support.ts'

const [TOKEN, READ_TOKEN] = ['admin-token-1', 'read-token-1']
const PROVIDER = 'Our API'
const env = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_READ_TOKEN: READ_TOKEN }
const VERIFY_WITH_PACT_JS = `
  const { Verifier } = require('@pact-foundation/pact')
  const messageProviders = Object.fromEntries(['three', 'four'].map((name) => [name, () => ({ a: 1 })]))
  new Verifier({ ...JSON.parse(process.argv[1]), messageProviders }).verifyProvider().then(() => process.exit(0), () => process.exit(1))
`

async function instancesOf(runtime) {
  if (runtime === 'serve') {
    const words = ['--dir', folderOf()]
    return (await Promise.all([serve(words, { env }), serve(words, { env })])).map(({ url }) => url)
  }
  const { urls, stop } = await deploy(runtime, { env, watched: false })
  onTestFinished(stop)
  return urls
}

/** Each command goes to the other instance than the one before. By default the provider knows /a and /b. */
async function clientsOf(runtime, answer = ({ line }) => ({ status: /^GET \/[ab]$/.test(line) ? 200 : 404 })) {
  const urls = await instancesOf(runtime)
  const provider = await serverOf(answer)
  let turn = 0
  const base = () => `${urls[turn++ % 2]}/__broker`
  const attempt = (line, token = TOKEN) => {
    const words = line.split(' ').map((word) => (word === 'API' ? PROVIDER : word))
    return run(PACT, ['broker', ...words, '-b', base(), '--broker-token', token])
  }
  const broker = async (line) => expect(await attempt(line), line).toMatchObject({ code: 0 })
  return {
    urls,
    attempt,
    broker,
    publish(words, ...paths) {
      const text = pact(
        paths.map((path) => interaction(`GET ${path}`, { response: { status: 200 } })),
        { provider: PROVIDER },
      )
      return broker(`publish ${join(folderOf({ 'p.json': text }), 'p.json')} ${words}`)
    },
    async ask(line, code, words = '') {
      expect(await attempt(line, READ_TOKEN), line).toEqual({ code, text: expect.stringContaining(words) })
    },
    verify: (version, selector, ...words) =>
      run(PACT, [
        ...['verifier', '-b', base(), '--token', TOKEN, '-n', PROVIDER, '--hostname', '127.0.0.1'],
        ...['-p', new URL(provider.url).port, '--publish', '--provider-version', version, '--provider-branch', 'main'],
        ...['--consumer-version-selectors', JSON.stringify(selector), ...words],
      ]),
    verifyWithPactJs(options) {
      const broker = { pactBrokerUrl: base(), pactBrokerToken: TOKEN, publishVerificationResult: true }
      const all = { provider: PROVIDER, providerBaseUrl: provider.url, ...broker, ...options }
      return run(process.execPath, ['-e', VERIFY_WITH_PACT_JS, JSON.stringify(all)])
    },
  }
}

test.each(['serve', ...CLOUDS])('a release, and a refused one, on %s', { timeout: 240_000 }, async (runtime) => {
  const { urls, attempt, broker, publish, ask, verify, verifyWithPactJs } = await clientsOf(runtime)
  const webTo = (version) => `can-i-deploy -a web -e ${version} --to-environment production`
  await broker('create-environment --name production --production')
  await publish('-a 1.0+1 --branch main', '/a', '/b')
  await ask(webTo('1.0+1'), 1, 'is deployed or released in "production"')

  await broker('create-or-update-version -a API -e p1 --branch main')
  await broker('record-deployment -a API -e p1 --environment production')
  expect((await verify('p1', { mainBranch: true }, '--filter-description', '/a')).code).toBe(0)
  await ask(webTo('1.0+1'), 1, 'Not tried: "GET /b"')
  expect((await verify('p1', { mainBranch: true })).code).toBe(0)
  await ask(webTo('1.0+1'), 0, 'Computer says yes')
  await broker('record-release -a web -e 1.0+1 --environment production')

  // The feature's pact is work in progress: it fails, the provider's build does not, and the consumer is held back.
  await publish('-a 2 --branch feat/x', '/a', '/c')
  const inProgress = await verifyWithPactJs({
    ...{ providerVersion: 'p2', providerVersionBranch: 'main', providerVersionTags: ['rc/1'] },
    ...{ enablePending: true, includeWipPactsSince: '2020-01-01' },
    consumerVersionSelectors: [{ deployedOrReleased: true }],
  })
  expect(inProgress).toMatchObject({ code: 0 })
  await ask('can-i-merge -a web -e 2', 1, 'Failed: "GET /c"')
  await ask(webTo('2'), 1, 'There is no result')
  await ask('can-i-deploy -a API --latest rc/1 --to-environment production', 0)
  expect((await verify('p2', { branch: 'feat/x' })).code).toBe(1)

  // While two provider versions are live, each must have passed.
  await broker('create-or-update-version -a API -e p/3 --branch release/3 --tag v/3')
  await broker('record-deployment -a API -e p/3 --environment production --application-instance blue')
  await ask(webTo('1.0+1'), 1, 'version "p/3"')
  await broker('record-undeployment -a API --environment production --application-instance blue')
  await ask(webTo('1.0+1'), 0)
  await ask('can-i-deploy -a API --branch release/3 --to-environment production', 1, 'There is no result')
  await broker('record-support-ended -a web -e 1.0+1 --environment production')
  await ask('can-i-deploy -a API -e p/3 --to-environment production', 0)

  await broker('delete-branch -a web --branch feat/x')
  await ask('can-i-deploy -a web --branch feat/x --to-environment production', 1, 'is on the branch "feat/x"')
  await broker('create-or-update-pacticipant --name API --main-branch release/3')
  await ask('can-i-merge -a web -e 1.0+1', 1, 'version "p/3"')
  expect((await attempt('record-deployment -a web -e 2 --environment production', READ_TOKEN)).code).not.toBe(0)

  await publish('-a 3 --branch main', '/b', '/a')
  const pruned = await pacthost(['clean-up', '--to', urls[0], '--keep-days', '0'], { env })
  expect(pruned).toMatchObject({ code: 0, stdout: '"web" "2"\n"web" "1.0+1"\nPruned 2 versions.\n' })
  await ask(webTo('3'), 0)
})

const json = { content: { a: 1 }, contentType: 'application/json' }
const http = (description, rest) => ({ ...interaction('GET /a', { description, response: {} }), ...rest })
const version4 = [
  http('one', { type: 'Synchronous/HTTP', key: 'k1' }),
  http('two', { type: 'Synchronous/HTTP', pending: true }),
  { type: 'Asynchronous/Messages', description: 'three', contents: json },
  { type: 'Synchronous/Messages', description: 'four', request: { contents: json }, response: [{ contents: json }] },
]
const messages = ['three', 'four'].map((description) => ({ description, contents: { a: 1 } }))

test.each([
  ['version 2, with a repeated interaction', [http('three'), http('four'), http('four')], { version: '2.0.0' }],
  ['version 3 messages', undefined, { messages }],
  ['version 4 of every kind', version4, { version: '4.0' }],
])('a whole run is told from a filtered one for %s', async (_, interactions, options) => {
  const { broker, ask, verify, verifyWithPactJs } = await clientsOf('serve', () => ({ json: { a: 1 } }))
  const text = pact(interactions, { provider: PROVIDER, ...options })
  await broker(`publish ${join(folderOf({ 'p.json': text }), 'p.json')} -a 1 --branch main`)
  const question = (version) => `can-i-deploy -a web -e 1 -a API -e ${version}`
  await verify('cli', { mainBranch: true }, '--filter-description', 'one|two|four')
  await ask(question('cli'), 1, 'Not tried: "three"')
  await verify('cli', { mainBranch: true })
  await ask(question('cli'), 0)
  await verifyWithPactJs({ providerVersion: 'js', consumerVersionSelectors: [{ mainBranch: true }] })
  await ask(question('js'), 0)
})
