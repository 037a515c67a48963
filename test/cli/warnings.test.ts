import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { WARNING_KINDS } from '../../src/base/warning-kinds.ts'
import { mockOf } from '../support/app.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact, regex, TYPE } from '../support/pacts.ts'

const idle = (_, n) => interaction(`POST /${n}`, { body: { a: 1 }, matchingRules: { body: { '$.b': TYPE } } })
const FILES = {
  'pacts/a.json': pact([...Array.from({ length: 40 }, idle), interaction('GET /health')]),
  'pacts/b.json': pact(
    [
      interaction('GET /health'),
      interaction('GET /b', { matchingRules: { path: regex('/(b') } }),
      interaction('GET /c', { headers: { Host: 'c' } }),
    ],
    { provider: 'other' },
  ),
}
const lint = (words, env, files = FILES) => pacthost(['lint', 'pacts', ...words], { cwd: folderOf(files), env })

test('lint groups by kind, and what changes an answer comes first', async () => {
  const { stdout } = await lint([])
  expect(stdout.match(/^[a-z-]+ \(.*?\)/gm)).toEqual([
    'shared-request (2, can change an answer)',
    'narrow-request (1, can change an answer)',
    'broken-rule (1, can change an answer)',
    'unused-rule (40)',
  ])
  expect(stdout.match(/^warning /gm)).toHaveLength(44)
  expect(stdout).toContain('Can change an answer: shared-request 2, narrow-request 1, broken-rule 1\n')
})

test('a kind is silenced by flag or variable, and an unknown one is refused', async () => {
  const { stdout } = await lint(['--silence', 'unused-rule', '--silence', 'broken-rule'])
  expect(stdout).toMatch(/3 warnings, 41 silenced\n$/)
  expect(stdout).not.toContain('unused-rule')
  expect((await lint([], { PACTHOST_SILENCE: 'unused-rule, broken-rule' })).stdout).toBe(stdout)
  expect(await lint(['--silence', 'unused'])).toMatchObject({ code: 2, stderr: expect.stringContaining('unused-rule') })
})

test('lint --json has a version, and keeps the exit code and odd names', async () => {
  const { code, stdout } = await lint(
    ['--json', '--silence', 'unused-rule'],
    {},
    { ...FILES, 'pacts/\u202e\x85.json': '[' },
  )
  const report = JSON.parse(stdout)
  expect(code).toBe(1)
  expect(report).toMatchObject({
    version: 1,
    command: 'lint',
    success: false,
    counts: { files: 3, interactions: 44, messages: 0, errors: 1, warnings: 4, silenced: 40 },
    errors: [{ file: 'pacts/\u202e\x85.json' }],
  })
  expect(report.warnings[2]).toEqual({
    kind: 'narrow-request',
    changesAnswer: true,
    file: 'pacts/b.json',
    place: 'interactions[2].request.headers',
    message: expect.stringContaining('Host'),
  })
})

test.each([
  [[], ['shared-request', 'narrow-request', 'broken-rule'], /^Also unused-rule 40\. 44 warnings in all/],
  [['--silence', 'shared-request,broken-rule'], ['narrow-request', 'unused-rule'], /^41 warnings in all/],
])('serve %j logs a line for each of a few kinds', async (words, kinds, last) => {
  const { output } = await serve(['pacts', ...words], { cwd: folderOf(FILES) })
  await expect.poll(() => output.stdout, { timeout: 20_000 }).toMatch(/in all.*\n/)
  const entries = output.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(entries.pop().message).toMatch(last)
  expect(entries.map(({ kind }) => kind)).toEqual(kinds)
})

test('the admin route silences as lint does', async () => {
  const { call } = await mockOf(FILES, { silence: ['unused-rule'] })
  const { warnings, silenced } = (await call('GET /__admin/warnings')).json
  expect([warnings.length, silenced]).toEqual([4, 40])
})

test('the manual lists every kind, on its side of the line', () => {
  const [changing, harmless] = readFileSync('docs/reference/warnings.md', 'utf8').split('These cannot:')
  for (const [kind, { changesAnswer }] of Object.entries(WARNING_KINDS)) {
    expect(changesAnswer ? changing : harmless).toContain(`| \`${kind}\``)
  }
})

test('a broken rule changes an answer only in a request', async () => {
  const part = { body: { a: 1 }, matchingRules: { body: { '$.a': { matchers: [{ match: 'value' }] } } } }
  const { call } = await mockOf({ 'a.json': pact([interaction('POST /a', { ...part, response: part })]) })
  expect((await call('GET /__admin/warnings')).json.warnings).toMatchObject([
    { kind: 'broken-rule', changesAnswer: true, place: expect.stringContaining('.request.') },
    { kind: 'broken-response-rule', changesAnswer: false, place: expect.stringContaining('.response.') },
  ])
})

test('push lists a few warnings of each kind that is not silenced', async () => {
  const words = ['push', 'pacts', '--to', './store', '--silence', 'broken-rule']
  const { code, stdout } = await pacthost(words, { cwd: folderOf({ ...FILES, 'store/.keep': '' }) })
  expect(code).toBe(0)
  expect(stdout.match(/^[a-z-]+(?= \(\d)/gm)).toEqual(['shared-request', 'narrow-request', 'unused-rule'])
  expect(stdout.match(/^warning /gm)).toHaveLength(6)
  expect(stdout).toContain('and 37 more')
})
