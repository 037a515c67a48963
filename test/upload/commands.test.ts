import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

const THREE = pact(['GET /a', 'GET /b', 'GET /c'].map((line) => interaction(line)))
const ONE = pact([interaction('GET /a', { response: 'new' })])
const textAt = (...path) => readFileSync(join(...path), 'utf8')

describe.each([
  ['a store', (store) => store],
  ['a mock', async (store) => (await serve(['--dir', store])).url],
])('at %s', (_, destinationOf) => {
  async function setUp(stored, local = { 'a.json': ONE }) {
    const store = folderOf(stored)
    const [to, cwd] = [await destinationOf(store), folderOf(local)]
    return { store, run: (...words) => pacthost([...words, '--to', to], { cwd }) }
  }

  test('a push says what it changes, a dry run says the same, and history undoes it', async () => {
    const { store, run } = await setUp({ 'a.json': THREE, 'old.json': pact([interaction('GET /old')]) })
    const dry = await run('push', 'a.json', '--prune', '--dry-run')
    expect(readdirSync(store)).toEqual(['a.json', 'old.json'])
    const { stdout } = await run('push', 'a.json', '--prune')
    expect(dry.stdout).toBe(`${stdout}This was a dry run: nothing was changed.\n`)
    expect(stdout).toContain('    - GET /c "GET /c"\n    ~ GET /a "GET /a": response body\n')
    expect(stdout).toContain('Interactions: 0 added, 3 removed, 1 changed')

    const listed = (await run('history')).stdout
    const [, id] = /deleted .* old\.json\n.*replaced +(\S+) +a\.json/.exec(listed)
    expect((await run('history', 'compare', 'a.json', id)).stdout).toContain('0 added, 2 removed, 1 changed')
    expect((await run('history', 'restore', 'a.json', id)).stdout).toContain('2 added, 0 removed, 1 changed')
    expect(textAt(store, 'a.json')).toBe(THREE)
  })

  test('branches are listed, compared and deleted', async () => {
    const { store, run } = await setUp({ 'a.json': THREE, '_branches/x~y/a.json': ONE })
    expect((await run('branches')).stdout).toBe('x~y  1 file\n')
    expect((await run('branches', 'compare', 'x/y')).stdout).toContain('0 added, 2 removed, 1 changed, 0 unchanged')
    expect((await run('branches', 'delete', 'x/y')).stdout).toBe('Deleted the branch x~y, with 1 file.\n')
    expect(existsSync(join(store, '_branches'))).toBe(false)
  })

  test('--branch main updates the main pacts and what would hide them, and prunes no main pact', async () => {
    const stored = { 'a.json': THREE, 'theirs.json': THREE, '_branches/main/old.json': THREE }
    const { store, run } = await setUp(stored)
    const { stderr } = await run('push', 'a.json', '--branch', 'refs/heads/main', '--prune')
    expect(stderr).toMatch(/go to the main pacts.*not pruned.*branches delete/s)
    expect([textAt(store, 'a.json'), textAt(store, 'theirs.json')]).toEqual([ONE, THREE])
    expect(readdirSync(join(store, '_branches/main'))).toEqual(['a.json'])
  })
})

test('a changed body file is a change of its stub', async () => {
  const stub = JSON.stringify({ request: { method: 'GET', url: '/a' }, response: { bodyFileName: 'a.txt' } })
  const filesOf = (body) => folderOf({ 'api/mappings/a.json': stub, 'api/__files/a.txt': body })
  const { stdout } = await pacthost(['push', filesOf('new'), '--to', filesOf('old')])
  expect(stdout).toMatch(/unchanged api\/mappings\/a.json\n +~ GET \/a .*: response body\n/)
})

test.each(['localhost:8080', '[::1]:8080/mock', 'me:secret@mock.example.com', 's3:/bucket'])(
  '--to %s makes no folder',
  async (to) => {
    const cwd = folderOf({ 'a.json': ONE })
    const { code, stderr } = await pacthost(['push', 'a.json', '--to', to], { cwd })
    expect([code, stderr.includes('secret'), readdirSync(cwd)]).toEqual([2, false, ['a.json']])
  },
)

test('a dry run makes no folder, and needs only the read token', async () => {
  const cwd = folderOf({ 'a.json': ONE })
  const dryRun = (to, env) => pacthost(['push', 'a.json', '--prune', '--dry-run', '--to', to], { cwd, env })
  expect([(await dryRun('new')).stdout, readdirSync(cwd)]).toEqual([expect.stringContaining('1 created'), ['a.json']])
  const { url } = await serve([
    '--dir',
    folderOf({ 'b.json': THREE }),
    '--admin-token',
    'a-5e1f',
    '--read-token',
    'r-5e1f',
  ])
  expect((await dryRun(url, { PACTHOST_READ_TOKEN: 'r-5e1f' })).stdout).toContain('1 added, 3 removed')
})
