import { expect, test } from 'vitest'
import { folderOf, pacthost } from '../support/cli.ts'
import { interaction, pact, regex } from '../support/pacts.ts'

const lint = (files, paths = ['pacts']) => pacthost(['lint', ...paths], { cwd: folderOf(files) })

test('errors name file, place and cause, and fail the command', async () => {
  const { code, stdout } = await lint({
    'pacts/a.json': '{\n "interactions": [}',
    'pacts/b.json': pact([{ request: {} }]),
  })
  expect(code).toBe(1)
  expect(stdout).toContain('pacts/a.json: line 2, column 19: not valid JSON')
  expect(stdout).toContain('pacts/b.json: interactions[0].response: is missing')
})

test('broken rules and unreachable interactions are warnings', async () => {
  const { code, stdout } = await lint({
    'pacts/a.json': pact([
      interaction('GET /a', { description: 'gone\n\x1b[2J', response: { status: 410 } }),
      interaction('GET /a', { description: 'there\n\x1b[2J' }),
      interaction('GET /a', { states: ['reachable by its state'], response: { status: 500 } }),
      interaction('GET /b', { matchingRules: { path: regex('/(b') } }),
      interaction('GET /c', { response: { status: 401, headers: { 'WWW-Authenticate': 'Bearer' } } }),
    ]),
    'pacts/b.json': pact([interaction('GET /a')], { consumer: 'reachable by its consumer' }),
  })
  expect(code).toBe(0)
  expect(stdout.match(/.*can never be chosen.*/g)).toEqual([
    expect.stringMatching(/a\.json: interactions\[0\].*"there/),
  ])
  expect(stdout).toMatch(/interactions\[3\].*path.*compile/)
  expect(stdout).toMatch(/interactions\[4\].*WWW-Authenticate/i)
  expect(stdout).not.toContain('\x1b')
})

test('a pact from Impact is said to match only its examples', async () => {
  const impact = { request: { method: { Method: 'GET' }, path: 'tides' }, response: { status: 200 } }
  expect((await lint({ 'a.txt': pact([impact]) }, ['a.txt'])).stdout).toMatch(
    /a\.txt: .*Impact writes no request rules/,
  )
})

test('finding nothing to check is a failure', async () => {
  expect(await lint({ 'pacts/notes.md': '' })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no contract files'),
  })
})

test('an interaction that another request reaches is not called unreachable', async () => {
  const ruled = (name) => ({ query: 'a=1&b=1', matchingRules: { query: { [name]: regex('\\d') } } })
  const { stdout } = await lint({
    'pacts/a.json': pact([
      interaction('GET /rules', ruled('a')),
      interaction('GET /rules', ruled('b')),
      interaction('POST /body', { body: '' }),
      interaction('POST /body'),
      interaction('POST /type', { body: { a: 1 }, headers: { 'Content-Type': 'application/json' } }),
      interaction('POST /type', { body: { a: 1 } }),
    ]),
  })
  expect(stdout).not.toContain('never')
  expect(stdout.match(/its own example request is answered by/g)).toHaveLength(3)
})

test.each([
  ['GET /a', { headers: { host: 'localhost:1234' } }, 'this very Host'],
  ['GET https://api.example/a', {}, 'is a whole URL'],
  ['GET /a/../b', {}, '".." segment'],
  ['GET /a?q=1', { matchingRules: { path: regex('/a.*') } }, 'does not cover the query'],
])('%s with %j matches less than it seems to', async (line, request, warning) => {
  expect((await lint({ 'pacts/a.json': pact([interaction(line, request)]) })).stdout).toContain(warning)
})
