// Messages, with the real `pact verifier` as the reference and pact-js's proxies as providers.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { MessageProviderPact, providerWithMetadata } from '@pact-foundation/pact'
import { createProxy } from '@pact-foundation/pact/src/dsl/verifier/proxy/proxy.js'
import { expect, onTestFinished, test } from 'vitest'
import { PACT, run, serverOf } from '../broker/support.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { listen } from '../support/emulators.ts'
import { interaction, pact, regex, rules, TYPE } from '../support/pacts.ts'
import { verify } from './support.ts'

const ORDER = { id: 1, state: 'paid', lines: ['a'] }
const METADATA = { contentType: 'application/json', topic: 'orders', key: 'k-1', priority: 2 }
const RULES = {
  body: { '$.id': rules({ match: 'integer' }), '$.lines': rules({ match: 'type', min: 1 }) },
  metadata: { key: regex('^k-\\d+$') },
}
const header = (metadata) => ({ 'Pact-Message-Metadata': Buffer.from(JSON.stringify(metadata)).toString('base64') })
const sent = (json, metadata = METADATA) => ({ json, headers: header(metadata) })
const json4 = (content) => ({ content, contentType: 'application/json', encoded: false })
const part4 = { contents: json4(ORDER), metadata: METADATA, matchingRules: RULES }
const asynchronous = (description, more = part4) => ({ type: 'Asynchronous/Messages', description, ...more })
const synchronous = (description, response = [part4], request = { contents: json4({ ask: 1 }) }) => ({
  type: 'Synchronous/Messages',
  description,
  request,
  response,
})
const version3 = (messages) => ({ 'p.json': pact(undefined, { messages }) })
const version4 = (interactions) => ({ 'p.json': pact(interactions, { version: '4.0' }) })

/** The descriptions that `pact verifier` fails. */
async function failedByReference(folder, url, names, ...flags) {
  const report = join(folderOf(), 'report.json')
  const target = ['--hostname', '127.0.0.1', '-p', new URL(url).port]
  await run(PACT, ['verifier', '-d', folder, '-n', 'api', ...target, '--json', report, ...flags])
  const { errors } = JSON.parse(readFileSync(report, 'utf8'))
  return names.filter((name) => errors.some((error) => error.interaction.endsWith(` ${name}`)))
}
const failedByUs = ({ report }) =>
  report.results.filter(({ result }) => result !== 'passed').map(({ description }) => description)

const CONFORMING = {
  'the example': sent(ORDER),
  'other values and extras': sent(
    { ...ORDER, id: 9, lines: ['x', 'y'], more: 1 },
    { ...METADATA, key: 'k-77', more: 1 },
  ),
  'the type in the HTTP header alone': sent(ORDER, { ...METADATA, contentType: undefined }),
  'a type with a charset': sent(ORDER, { ...METADATA, contentType: 'application/json; charset=utf-8' }),
}
const DRIFTED = {
  'a removed field': sent({ ...ORDER, state: undefined }),
  'a wrong type': sent({ ...ORDER, id: '1' }),
  'a changed value': sent({ ...ORDER, state: 'open' }),
  'an empty list': sent({ ...ORDER, lines: [] }),
  'no metadata': { json: ORDER },
  'another topic': sent(ORDER, { ...METADATA, topic: 'sales' }),
  'a broken key': sent(ORDER, { ...METADATA, key: 'nope' }),
  'a number as text': sent(ORDER, { ...METADATA, priority: '2' }),
  'another content type': sent(ORDER, { ...METADATA, contentType: 'text/plain' }),
  'no body': { headers: header(METADATA), body: '' },
  'garbled metadata': { json: ORDER, headers: { 'Pact-Message-Metadata': '{}' } },
  'no handler': { status: 404, json: {} },
}

test.each([
  ['version 3', (names) => version3(names.map((description) => ({ description, ...part4, contents: ORDER })))],
  ['asynchronous', (names) => version4(names.map((name) => asynchronous(name)))],
  ['synchronous', (names) => version4(names.map((name) => synchronous(name)))],
])('agrees with pact verifier on conforming and drifted providers: %s', async (_, filesOf) => {
  const replies = { ...CONFORMING, ...DRIFTED }
  const names = Object.keys(replies)
  const { url } = await serverOf(({ body }) => replies[JSON.parse(body).description])
  const ours = await verify(filesOf(names), url, '--message-url', url)
  expect([ours.code, failedByUs(ours)]).toEqual([1, Object.keys(DRIFTED)])
  expect(await failedByReference(ours.folder, url, names)).toEqual(Object.keys(DRIFTED))
  expect(ours.stdout).toMatch(/failed +another topic\n +metadata topic .*got "sales"/)
})

test('agrees with pact verifier on text, XML, bytes, other spellings and several responses', async () => {
  const typed = (content, contentType, encoded = false) => ({ contents: { content, contentType, encoded } })
  const reply = (body, type) => ({ body, headers: { 'Content-Type': type } })
  const bytes = typed('AAH/', 'application/octet-stream', 'base64')
  const kafka = { contents: json4(1), metadata: { 'content-type': 'application/json' } }
  const cases = [
    ['text ok', typed('hi', 'text/plain'), reply('hi', 'text/plain')],
    ['text bad', typed('hi', 'text/plain'), reply('ho', 'text/plain')],
    ['xml ok', typed('<a n="1"/>', 'application/xml'), reply('<a n="1" m="2"></a>', 'application/xml')],
    ['xml bad', typed('<a n="1"/>', 'application/xml'), reply('<a n="2"/>', 'application/xml')],
    ['bytes ok', bytes, reply(Buffer.from([0, 1, 255]), 'application/octet-stream')],
    ['bytes bad', bytes, reply(Buffer.from([0, 2, 255]), 'application/octet-stream')],
    ['spelling ok', kafka, sent(1, kafka.metadata)],
    ['spelling bad', kafka, sent(1, {})],
    ['untyped bad', { contents: json4({}), metadata: { contentType: 'application/json' } }, { body: '{}' }],
    ['anything ok', {}, sent(ORDER)],
  ]
  const all = [
    ...cases.map(([name, part]) => asynchronous(name, part)),
    synchronous('no response ok', []),
    synchronous('two responses bad', [part4, part4]),
  ]
  const names = all.map(({ description }) => description)
  const { url } = await serverOf(
    ({ body }) => cases.find(([name]) => name === JSON.parse(body).description)?.[2] ?? sent(ORDER),
  )
  const ours = await verify(version4(all), url, '--message-url', url)
  const bad = names.filter((name) => name.endsWith('bad'))
  expect([failedByUs(ours), await failedByReference(ours.folder, url, names)]).toEqual([bad, bad])
})

test('asks and changes states as pact verifier does', async () => {
  const providerStates = [{ name: 'an order', params: { id: 1 } }, { name: 'a user' }]
  const binary = { contents: { content: 'AAH/', contentType: 'image/png', encoded: 'base64' }, metadata: { to: 'q' } }
  const messages = [
    { ...asynchronous('a'), providerStates },
    asynchronous('b'),
    { ...synchronous('c'), providerStates },
    synchronous('d', [part4], binary),
  ]
  const { url, calls } = await serverOf(({ line }) => (line === 'POST /state' ? { json: {} } : sent(ORDER)))
  const seen = () => calls.splice(0).map(({ line, body, headers }) => [line, headers['content-type'], JSON.parse(body)])
  const flags = ['-s', `${url}/state`, '--state-change-teardown']
  const ours = await verify(version4(messages), url, '--message-url', url, ...flags)
  const asked = seen()
  expect([ours.code, asked.length]).toEqual([0, 16])
  await failedByReference(ours.folder, url, [], ...flags)
  expect(asked).toEqual(seen())
})

test('a reply that is no success is an error, whatever it holds', async () => {
  const { url } = await serverOf(() => ({ ...sent(ORDER), status: 500 }))
  const { report } = await verify(version4([asynchronous('a')]), url, '--message-url', url)
  expect(report.results).toMatchObject([{ result: 'error', reason: expect.stringContaining('answered 500') }])
})

test('sends nothing for a message unless asked, and nothing for HTTP without a provider', async () => {
  const { url, calls } = await serverOf(() => sent(ORDER))
  const files = version4([{ type: 'Synchronous/HTTP', ...interaction('GET /a', { response: {} }) }, asynchronous('m')])
  const unasked = await verify(files, url, '-H', 'X-Key: secret')
  expect(unasked).toMatchObject({ code: 0, results: ['passed', 'skipped'] })
  expect(await verify(files, url, '--message-url', url, '--safe-methods')).toMatchObject({ code: 0 })
  const only = await pacthost(['verify', unasked.folder, '--message-url', `${url}/m/?v=1`, '-H', 'X-Key: secret'])
  expect([only.code, only.stdout]).toEqual([0, expect.stringContaining('1 passed, 0 failed, 0 errors, 1 skipped')])
  expect(calls.map(({ line }) => line)).toEqual(['GET /a', 'GET /a', 'POST /m/?v=1'])
  expect(calls[2].headers['x-key']).toBe('secret')
})

test('warns of a rule that checks nothing', async () => {
  const { url } = await serverOf(() => sent(ORDER))
  const message = asynchronous('m', { ...part4, matchingRules: { metadata: { absent: TYPE } } })
  const { report } = await verify(version4([message, asynchronous('n')]), url, '--message-url', url)
  expect(report.results.map(({ warnings }) => warnings)).toEqual([[expect.stringContaining('absent')], []])
})

test("works against pact-js's two message proxies", async () => {
  let state = 'open'
  const config = {
    logLevel: 'error',
    stateHandlers: {
      'it is paid': async () => {
        state = 'paid'
      },
    },
    messageProviders: {
      paid: providerWithMetadata(() => ({ ...ORDER, id: 5, state }), METADATA),
      drifted: providerWithMetadata(() => ({ ...ORDER, id: 'five', state }), METADATA),
      echo: providerWithMetadata(({ content }) => ({ ...ORDER, id: content.ask, state }), METADATA),
    },
  }
  const messages = [{ ...asynchronous('paid'), providerStates: [{ name: 'it is paid' }] }, asynchronous('drifted')]
  const older = await listen(createServer(new MessageProviderPact(config).setupProxyApplication()))
  onTestFinished(older.stop)
  expect((await verify(version4(messages), older.url, '--message-url', older.url)).results).toEqual([
    'passed',
    'failed',
  ])

  state = 'open'
  const proxy = createProxy(config, '/_pactSetup', '/_messages', {})
  onTestFinished(() => proxy.close().closeAllConnections())
  await once(proxy, 'listening')
  const url = `http://127.0.0.1:${proxy.address().port}`
  const flags = ['--message-url', `${url}/_messages`, '-s', `${url}/_pactSetup`]
  const { results } = await verify(version4([...messages, synchronous('echo')]), url, ...flags)
  expect(results).toEqual(['passed', 'failed', 'passed'])
})
