import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

const file = (response) => pact([interaction('GET /a', { response })])
const TOKEN = 'token-5e1f'
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.\w+$/.test(name))
    .sort()

describe.each([
  ['a store', (store) => store],
  ['a mock', async (store) => (await serve(['--dir', store, '--admin-token', TOKEN])).url],
])('push to %s', (_, destinationOf) => {
  async function setUp(local) {
    const store = folderOf({
      'a.json': file('old'),
      'old.json': file('old'),
      'notes.md': '',
      '_branches/other/b.json': file('b'),
    })
    const [to, cwd] = [await destinationOf(store), folderOf(local)]
    return {
      store,
      push: (...words) => pacthost(['push', ...words, '--to', to], { cwd, env: { PACTHOST_ADMIN_TOKEN: TOKEN } }),
    }
  }

  test('stores the original bytes and prunes only the main contracts', async () => {
    const bytes = Buffer.from(`\uFEFF${file('new')}`, 'utf16le')
    const { store, push } = await setUp({ 'pacts/a.json': bytes, 'pacts/sub/c #1.json': file('c') })
    expect((await push('pacts', '--prune')).stdout).toContain('1 created, 1 updated, 0 unchanged, 1 deleted')
    expect(filesIn(store)).toEqual(['_branches/other/b.json', 'a.json', 'notes.md', 'sub/c #1.json'])
    expect(readFileSync(join(store, 'a.json'))).toEqual(bytes)
    expect((await push('pacts')).stdout).toContain('2 unchanged')
  })

  test('prunes broken contracts, but no other JSON', async () => {
    const { store, push } = await setUp({ 'a.json': file('new') })
    writeFileSync(join(store, 'cut.json'), file('cut').slice(0, -2))
    writeFileSync(join(store, 'stub.yml'), 'request: [\nresponse: 1')
    writeFileSync(join(store, 'package.json'), '{"dependencies": {"request": "2"}}')
    await push('a.json', '--prune')
    expect(filesIn(store)).toEqual(['_branches/other/b.json', 'a.json', 'notes.md', 'package.json'])
  })

  test('keeps a branch to its own folder', async () => {
    const { store, push } = await setUp({ 'a.json': file('new') })
    expect((await push('a.json', '--branch', 'feature/x', '--prune')).code).toBe(0)
    expect(filesIn(store)).toEqual([
      '_branches/feature~x/a.json',
      '_branches/other/b.json',
      'a.json',
      'notes.md',
      'old.json',
    ])
  })

  test.each([
    [['pacts'], 'because of 1 error'],
    [['pacts/a.json', 'more'], 'would both become a.json'],
    [['more', '--branch', '..'], 'starts or ends with a dot'],
    [['empty'], 'no contract files'],
  ])('changes nothing for %j', async (words, message) => {
    const { store, push } = await setUp({
      'pacts/a.json': file('new'),
      'pacts/z.json': '{',
      'more/a.json': file('m'),
      'empty/x.md': '',
    })
    expect(await push(...words, '--prune')).toMatchObject({ code: 1, stderr: expect.stringContaining(message) })
    expect([filesIn(store).length, readFileSync(join(store, 'a.json'), 'utf8')]).toEqual([4, file('old')])
  })
})

test('a selector in the URL is refused, not ignored', async () => {
  const store = folderOf({ 'main.json': file('main') })
  const { url } = await serve(['--dir', store])
  const local = folderOf({ 'a.json': file('new') })
  const { code, stderr } = await pacthost(['push', local, '--to', `${url}/__key/k/__branch/x`, '--prune'])
  expect([code, stderr, filesIn(store)]).toEqual([2, expect.stringContaining('without /__branch/'), ['main.json']])
})

test('a wrong token is explained and not printed', async () => {
  const { url } = await serve(['--dir', folderOf(), '--admin-token', TOKEN])
  const { code, stderr } = await pacthost(['push', 'pacts', '--to', url, '--admin-token', 'wrong-5e1f'])
  expect([code, stderr.includes('5e1f')]).toEqual([1, false])
  expect(stderr).toContain('The admin token is wrong')
})
