// Pending interactions, comments and state changes that fail, with the real `pact verifier` as the reference.
import { createServer } from 'node:http'
import { join } from 'node:path'
import { parseXml } from '@rgrove/parse-xml'
import { expect, test } from 'vitest'
import { send } from '../../src/adapters/node/send.ts'
import { PACT, run, serverOf } from '../broker/support.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { listen } from '../support/emulators.ts'
import { interaction, pact } from '../support/pacts.ts'
import { verify } from './support.ts'

const http = (line, more = {}, states = undefined) => ({
  type: 'Synchronous/HTTP',
  ...interaction(line, { response: {}, states }),
  ...more,
})
const version4 = (...interactions) => ({ 'p.json': pact(interactions, { version: '4.0' }) })
const pactVerifier = (folder, url, ...flags) =>
  run(PACT, ['verifier', '-d', folder, '-n', 'api', '--hostname', '127.0.0.1', '-p', new URL(url).port, ...flags])
const provider = () => serverOf(({ line }) => ({ status: line.endsWith('/ok') ? 200 : 404 }))

test.each([
  ['alone', [http('GET /new', { pending: true })], 0],
  ['beside a pass', [http('GET /new', { pending: true }), http('GET /ok')], 0],
  ['beside a failure', [http('GET /new', { pending: true }), http('GET /old', { pending: false })], 1],
  ['marked with a string', [http('GET /new', { pending: 'true' })], 1],
])('a pending failure %s', async (_, interactions, code) => {
  const { url } = await provider()
  const ours = await verify(version4(...interactions), url)
  expect([ours.code, ours.report.success]).toEqual([code, code === 0])
  expect((await pactVerifier(ours.folder, url)).code).toBe(code)
})

test('every report shows what is pending, and the comments', async () => {
  const comments = { text: ['one\ntwo', '<three>'], testname: 'a test', references: { tracker: { id: 7 } }, none: null }
  const lines = ['one', 'two', '<three>', 'testname: a test', 'references.tracker.id: 7']
  const message = { type: 'Asynchronous/Messages', description: 'm', pending: true, comments: { text: 'soon' } }
  const files = version4(http('GET /new', { pending: true, comments }), http('GET /ok', { pending: true }), message)
  const { stdout, report, xml } = await verify(files, (await provider()).url)
  expect(stdout).toMatch(/failed +GET \/new \[pending\]\n +status.*404.*\n +comment: one\n +comment: two\n/)
  expect(stdout).toContain('1 of these went wrong while pending')
  expect(report).toMatchObject({
    version: 1,
    pendingFailures: 1,
    results: [
      { result: 'failed', pending: true, comments: lines, differences: [{ actual: 404 }] },
      { result: 'passed', pending: true },
      { result: 'skipped', pending: true, comments: ['soon'] },
    ],
  })
  expect(report.counts).toEqual({ passed: 1, failed: 1, error: 0, skipped: 1 })
  const { root } = parseXml(xml)
  expect(root.attributes).toMatchObject({ tests: '3', failures: '0', errors: '0', skipped: '2' })
  expect(root.text).toMatch(/pending: it failed\nstatus.*404.*\ncomment: one/)
})

test('compare does not fail on what is pending', async () => {
  const document = { openapi: '3.0.0', info: { title: 'api', version: '1' }, paths: {} }
  const openapi = join(folderOf({ 'openapi.json': JSON.stringify(document) }), 'openapi.json')
  const compare = (pending) =>
    pacthost(['compare', folderOf(version4(http('GET /new', { pending }))), '--openapi', openapi])
  expect(await compare(true)).toMatchObject({ code: 0, stdout: expect.stringMatching(/failed .*\[pending\]/) })
  expect((await compare(false)).code).toBe(1)
})

const SETUP = ['setup a', 'setup b']
const WHOLE = [...SETUP, 'GET /ok', 'teardown a', 'teardown b']

test.each([
  ['setup a', false, SETUP],
  ['setup b', false, SETUP],
  ['teardown a', false, WHOLE],
  ['setup a', true, SETUP],
  ['teardown b', true, WHOLE],
])('when %s fails (pending: %s), the calls are those of pact verifier', async (failing, pending, expected) => {
  const nameOf = ({ line, body }) => (body ? `${JSON.parse(body).action} ${JSON.parse(body).state}` : line)
  // Not a 5xx, which `pact verifier` would try again.
  const { url, calls } = await serverOf((call) => ({ status: nameOf(call) === failing ? 400 : 200 }))
  const flags = ['--state-change-url', `${url}/state`, '--state-change-teardown']
  const ours = await verify(version4(http('GET /ok', { pending }, ['a', 'b'])), url, ...flags)
  expect([ours.code, ours.results, calls.splice(0).map(nameOf)]).toEqual([pending ? 0 : 1, ['error'], expected])
  const theirs = await pactVerifier(ours.folder, url, ...flags)
  expect([theirs.code, calls.map(nameOf)]).toEqual([ours.code, expected])
})

test('a state that cannot be set up is warned of, whatever the verdict', async () => {
  const files = version4(http('GET /ok', {}, ['a']), http('GET /old', {}, ['a']), http('PUT /ok'))
  const { report } = await verify(files, (await provider()).url)
  const warned = [expect.stringContaining('no --state-change-url')]
  expect(report.results.map(({ warnings }) => warnings)).toEqual([warned, warned, []])
})

test('no line of a repeated response header is lost', async ({ onTestFinished }) => {
  const cookies = Array.from({ length: 2500 }, (_, at) => `c${at}=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT`)
  // Node's `headers` keeps only the first ETag.
  const headers = { 'Set-Cookie': cookies, ETag: ['"1"', '"2"'] }
  const { url, stop } = await listen(createServer((_, outgoing) => outgoing.writeHead(200, headers).end()))
  onTestFinished(stop)
  const { header } = await send(new URL(url), {})
  expect([header('set-cookie'), header('etag')]).toEqual([cookies.join(', '), '"1", "2"'])
})
