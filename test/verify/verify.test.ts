import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib'
import { parseXml } from '@rgrove/parse-xml'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { redactorOf } from '../../src/verify/replay/secrets.ts'
import { junitReport } from '../../src/verify/reports.ts'
import { PACT, run, serverOf } from '../broker/support.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, JSON_TYPE, pact, regex, rules, TYPE } from '../support/pacts.ts'
import { verify } from './support.ts'

const USER = { id: 1, name: 'Ann', kind: 'member', code: 'AB-1', tags: ['a'] }
const PROVIDERS = {
  conforming: { json: USER },
  'other values and extra fields': { json: { ...USER, id: 7, name: 'Bo', code: 'ZZ-99', tags: ['x', 'y'], extra: 1 } },
  'a removed field': { json: { ...USER, name: undefined } },
  'a wrong type': { json: { ...USER, id: '1' } },
  'a changed value': { json: { ...USER, kind: 'guest' } },
  'a broken pattern': { json: { ...USER, code: 'nope' } },
  'an empty list': { json: { ...USER, tags: [] } },
  'another status': { status: 201, json: USER },
  'another content type': { json: USER, headers: { 'Content-Type': 'text/plain' } },
  'no body': { headers: JSON_TYPE, body: '' },
}

test('agrees with pact verifier on conforming and drifted providers', async () => {
  const names = Object.keys(PROVIDERS)
  const body = {
    '$.id': rules({ match: 'integer' }),
    '$.name': TYPE,
    '$.code': regex('^[A-Z]{2}-\\d+$'),
    '$.tags': rules({ match: 'type', min: 1 }),
  }
  const response = { headers: JSON_TYPE, body: USER, matchingRules: { body } }
  const { url } = await serverOf(({ line }) => PROVIDERS[names[line.slice('GET /'.length)]])
  const ours = await verify(
    names.map((description, n) => interaction(`GET /${n}`, { description, response })),
    url,
  )
  expect([ours.code, ours.results]).toEqual([1, names.map((_, n) => (n < 2 ? 'passed' : 'failed'))])
  expect(ours.stdout).toMatch(/failed +a wrong type \(GET \/3\)\n +body \$\.id .*got "1"/)
  expect(ours.report).toMatchObject({ version: 1, success: false, counts: { passed: 2, failed: 8 } })

  const words = ['verifier', '-d', ours.folder, '-n', 'api', '--hostname', '127.0.0.1', '-p', new URL(url).port]
  const report = join(folderOf(), 'report.json')
  expect((await run(PACT, [...words, '--json', report])).code).toBe(1)
  const { errors } = JSON.parse(readFileSync(report, 'utf8'))
  expect(names.filter((name) => errors.some((error) => error.interaction.endsWith(name)))).toEqual(names.slice(2))
  const conforming = ['--filter-description', 'conforming|extra']
  expect((await run(PACT, [...words, ...conforming])).code).toBe(0)
  expect((await pacthost(['verify', ours.folder, '--provider-url', url, ...conforming])).code).toBe(0)
})

test('changes states as pact verifier does, and fills generators with what comes back', async () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: Pact's expression syntax
  const generators = { path: { type: 'ProviderState', expression: '/users/${id}' } }
  const states = [{ name: 'a user', params: { age: 3 } }, 'logged in']
  const { url, calls } = await serverOf(({ line, body }) =>
    line.includes('/state')
      ? { json: body.includes('a user') ? { id: 42 } : {} }
      : { headers: { 'Content-Type': 'text/plain' }, body: 'ok' },
  )
  const seen = () => calls.splice(0).map(({ line, body }) => [line, body && JSON.parse(body)])
  const flags = ['--state-change-url', `${url}/state`, '--state-change-teardown']
  const { code, folder } = await verify(
    [interaction('GET /users/1', { states, generators }), interaction('GET /z')],
    url,
    ...flags,
  )
  const ours = seen()
  expect([code, ours[2]]).toEqual([0, ['GET /users/42', '']])
  await run(PACT, ['verifier', '-d', folder, '-n', 'api', '--hostname', '127.0.0.1', '-p', new URL(url).port, ...flags])
  expect(ours).toEqual(seen())

  await verify(
    [interaction('GET /a', { states: [states[0]] })],
    url,
    '-s',
    `${url}/state?k=1`,
    '--state-change-as-query',
  )
  expect(calls[0].line).toBe('POST /state?k=1&age=3&state=a%20user&action=setup')
})

test('does not send a request whose state could not be set up', async () => {
  const { url, calls } = await serverOf(() => ({ status: 500 }))
  const { results, stdout } = await verify([interaction('DELETE /a', { states: ['s'] })], url, '-s', `${url}/state`)
  expect([results, calls.length, stdout]).toEqual([
    ['error'],
    1,
    expect.stringContaining('setup of the state "s" failed'),
  ])
})

test('sends the request as written below the base path, once, and follows no redirect', async () => {
  const { url, calls } = await serverOf(() => ({ status: 302, headers: { Location: '/elsewhere' } }))
  const request = {
    query: { q: ['a b', 'c'] },
    headers: { Host: 'shop.example' },
    body: { n: 1 },
    response: { status: 302 },
  }
  expect((await verify([interaction('GET /a/../é', request)], `${url}/v1/`)).code).toBe(0)
  expect(calls).toMatchObject([
    { line: 'GET /v1/a/../%C3%A9?q=a%20b&q=c', body: '{"n":1}', headers: { host: 'shop.example' } },
  ])
})

test('--header replaces a header whatever its case, and never shows, even echoed or cut short', async () => {
  const token = Array.from({ length: 200 }, (_, n) => `zq${n}`).join('')
  const { url, calls } = await serverOf(({ headers }) => ({
    json: { echo: `you sent ${headers.authorization}`, n: +headers['x-k'] },
  }))
  const one = interaction('GET /a', {
    headers: { AUTHORIZATION: 'Bearer fake' },
    response: { body: { echo: '', n: 1 } },
  })
  const { stdout, stderr, xml, report } = await verify(
    [one],
    url,
    '-H',
    `authorization: Bearer ${token}`,
    '-H',
    'X-K=987654',
  )
  expect(calls[0].headers).toMatchObject({ authorization: `Bearer ${token}`, 'x-k': '987654' })
  expect(report.results[0].differences).toHaveLength(2)
  expect(stdout + stderr + xml + JSON.stringify(report.results[0].differences)).not.toMatch(/zq\d+zq|987654/)
  expect(await verify([one], url, '-H', 'bare-secret')).toMatchObject({
    code: 2,
    stderr: expect.not.stringContaining('bare'),
  })

  const secret = fc.stringMatching(/^[a-z\d]{8,40}$/)
  fuzz(
    fc.property(
      secret,
      fc.string(),
      fc.string(),
      (value, a, b) =>
        !redactorOf([['K', value]])
          .text(a + value + b)
          .includes(value.slice(0, 8)),
    ),
  )
})

test('decodes compressed responses', async () => {
  const codings = [
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['BR', brotliCompressSync],
    ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
    ['gzip', String],
    ['novel', String],
  ]
  const { url } = await serverOf(({ line }) => {
    const [name, encode] = codings[line.at(-1)]
    return { headers: { ...JSON_TYPE, 'Content-Encoding': name }, body: encode('{"a":1}') }
  })
  const { results } = await verify(
    codings.map((_, n) => interaction(`GET /${n}`, { response: { body: { a: 1 } } })),
    url,
  )
  expect(results).toEqual(['passed', 'passed', 'passed', 'passed', 'passed', 'error', 'error'])
})

test('a silent provider is an error, and the run goes on', async () => {
  const upgrade = { status: 101, headers: { Connection: 'upgrade', Upgrade: 'websocket' } }
  const { url } = await serverOf(({ line }) => (line === 'GET /slow' ? undefined : upgrade))
  const { report } = await verify([interaction('GET /slow'), interaction('GET /ws')], url, '--timeout', '2')
  expect(report.results).toMatchObject([
    { result: 'error', reason: expect.stringContaining('no answer within 2 s') },
    { result: 'failed' },
  ])
})

test('reports writes under --safe-methods, messages and branches as skipped', async () => {
  const { url, calls } = await serverOf(() => ({}))
  const lines = [
    interaction('GET /a', { response: {} }),
    interaction('POST /a'),
    interaction('GET /b', { headers: { 'X-HTTP-Method-Override': 'DELETE' } }),
  ]
  const files = {
    'a.json': pact(lines, { messages: [{ description: 'm', contents: {} }] }),
    '_branches/x/a.json': pact(lines),
  }
  const { code, results, xml } = await verify(files, url, '--safe-methods')
  expect([code, results, calls.length]).toEqual([0, ['skipped', 'passed', 'skipped', 'skipped', 'skipped'], 1])
  expect(parseXml(xml).root.attributes).toMatchObject({ tests: '5', skipped: '4', failures: '0' })
})

test('filters select; nothing selected, all skipped or a broken file does not pass', async () => {
  const { url, calls } = await serverOf(() => ({}))
  const one = (line, states) => interaction(line, { states, response: {} })
  const files = {
    'a.json': pact([one('PUT /a', ['one']), one('PUT /b', ['two']), one('PUT /c')]),
    'b.json': pact([one('PUT /d')], { consumer: 'web-admin' }),
  }
  expect((await verify(files, url, '-c', 'web', '--filter-state', '^tw', '--filter-no-state')).code).toBe(0)
  expect(calls.map(({ line }) => line)).toEqual(['PUT /b', 'PUT /c'])
  expect(await verify(files, url, '--filter-description', 'zzz')).toMatchObject({ code: 1, results: ['error'] })
  expect(await verify(files, url, '--safe-methods')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('everything was skipped'),
  })
  expect(await verify(files, url, '-c', 'web', '-c', 'wbe')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"wbe"'),
  })
  const broken = { 'a.json': pact([one('GET /a'), { request: 1 }]), 'b.json': '{' }
  expect(await verify(broken, url, '-c', 'web')).toMatchObject({ code: 1, results: ['error', 'passed', 'error'] })
})

test('JUnit XML is well-formed whatever the text', () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom('<', '&', '"', ']]>', '\0', '\ud800', '\uffff', '\n'),
      fc.string({ unit: 'binary', maxLength: 1 }),
    ),
  })
  const result = fc.constantFrom('passed', 'failed', 'error', 'skipped')
  const outcome = fc.record({ result, file: text, description: text, consumer: text, reason: text, seconds: fc.nat() })
  fuzz(
    fc.property(
      fc.array(outcome),
      (all) => parseXml(junitReport('verify', all)).root.attributes.tests === `${all.length}`,
    ),
  )
})

test('asks for no body in answer to HEAD', async () => {
  const { url } = await serverOf(() => ({ json: USER }))
  const { results } = await verify([interaction('HEAD /a', { response: { headers: JSON_TYPE, body: USER } })], url)
  expect(results).toEqual(['passed'])
})
