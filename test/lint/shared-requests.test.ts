import { expect, test, vi } from 'vitest'
import { compareRequest } from '../../src/matching/request.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact, regex } from '../support/pacts.ts'

vi.mock('../../src/matching/request.ts', { spy: true })

const of = (provider, ...interactions) => pact(interactions, { provider })

async function shared(files) {
  const { call } = await mockOf(files)
  const { warnings } = (await call('GET /__admin/warnings')).json
  return warnings.filter(({ kind }) => kind === 'shared-request')
}

const filesOf = async (files) => (await shared(files)).map(({ file }) => file)

test('two providers that answer one request are both told, once, whatever their states', async () => {
  const files = {
    'a.json': of(
      'orders',
      interaction('GET /health', { states: ['up'] }),
      interaction('GET /health', { states: ['down'] }),
    ),
    'b.json': of('user service', interaction('GET /health', { response: 'users' })),
  }
  const [first, second, ...rest] = await shared(files)
  expect(first.message).toMatch(
    /^GET \/health is also answered by the provider "user service" \(b.json, interactions\[0\]\)/,
  )
  expect(rest).toEqual([])
  const remedy = second.message.split(' ').at(-1)
  expect((await (await mockOf(files)).call(`GET ${remedy}/health`)).text).toBe('users')
})

test('a pattern overlaps with a literal path, and with another pattern', async () => {
  const byId = (id) => interaction(`GET /users/${id}`, { matchingRules: { path: regex('/users/\\d+') } })
  expect(await filesOf({ 'a.json': of('a', byId(1)), 'b.json': of('b', interaction('GET /users/2')) })).toEqual([
    'b.json',
  ])
  expect(await filesOf({ 'a.json': of('a', byId(1)), 'b.json': of('b', byId(2)) })).toEqual(['a.json', 'b.json'])
})

test('requests that can be told apart, and consumers of one provider, are no overlap', async () => {
  const files = {
    'a.json': of('a', interaction('GET /x'), interaction('POST /graphql', { body: { query: 'a' } })),
    'a2.json': pact([interaction('GET /x')], { provider: 'a', consumer: 'app' }),
    'b.json': of('b', interaction('PUT /x'), interaction('POST /graphql', { body: { query: 'b' } })),
  }
  expect(await filesOf(files)).toEqual([])
})

test('a branch is checked against the main files that it leaves in force', async () => {
  const files = {
    'a.json': of('a', interaction('GET /old')),
    'b.json': of('b', interaction('GET /b')),
    '_branches/x/a.json': of('a', interaction('GET /b')),
    '_branches/x/c.json': of('c', interaction('GET /old')),
  }
  expect(await filesOf(files)).toEqual(['_branches/x/a.json'])
})

test('among many providers, one overlap is found with a few comparisons for each interaction', async () => {
  const operation = (name) => interaction('POST /graphql', { body: { query: `q${name}` } })
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, n) => [
      `${n}.json`,
      of(`p${n}`, interaction('GET /health'), operation(n === 299 ? 150 : n)),
    ]),
  )
  vi.mocked(compareRequest).mockClear()
  const found = await shared(files)
  expect(found.filter(({ message }) => message.startsWith('GET'))).toHaveLength(300)
  expect(found.filter(({ message }) => message.startsWith('POST')).map(({ file }) => file)).toEqual([
    '150.json',
    '299.json',
  ])
  expect(vi.mocked(compareRequest).mock.calls.length).toBeGreaterThan(600)
  expect(vi.mocked(compareRequest).mock.calls.length).toBeLessThan(600 * 5)
})

test('an interaction that takes any path is not held against every other provider', async () => {
  const anyPath = interaction('GET /any', { matchingRules: { path: regex('.*') } })
  expect(await filesOf({ 'a.json': of('a', anyPath), 'b.json': of('b', interaction('GET /b')) })).toEqual([])
})
