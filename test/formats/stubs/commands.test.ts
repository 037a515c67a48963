import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { folderOf, pacthost, serve } from '../../support/cli.ts'
import { contract, mapping } from './support.ts'

const FILES = {
  'fraud/a.yml': contract({}, { bodyFromFile: 'a.json' }),
  'fraud/a.json': '{"a": 1}',
  'fraud/openapi.yaml': 'openapi: 3.0.0',
  'beer/mappings/b.json': mapping({ urlPathPattern: '/b/\\d+' }, { bodyFileName: 'b.bin' }),
  'beer/__files/b.bin': 'beer',
}
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /^[^.]+\.\w+$/.test(name))
    .sort()

it('lints stubs, also one mapping apart from its folder', async () => {
  const odd = contract({
    url: '/odd',
    body: { n: 1 },
    matchers: { body: [{ path: '$.n', type: 'by_regex', value: '\\d\\d' }] },
  })
  const cwd = folderOf({ ...FILES, 'fraud/odd.yml': odd, 'fraud/same.yml': contract({}) })
  const { code, stdout } = await pacthost(['lint', 'fraud', 'beer/mappings/b.json'], { cwd })
  expect(stdout).toMatch(/odd.yml: the example request.* does not match: its body \$.n does not match the regex/)
  expect(stdout).toMatch(/same.yml: is not chosen, because "a" \(fraud\/a.yml\)/)
  expect(stdout).toMatch(/same.yml: .* fits this stub and fraud/)
  expect([code, stdout.split('\n').at(-2)]).toEqual([0, '5 files: 4 interactions, 0 messages, 0 errors, 5 warnings'])
})

it.for(['a folder', 'a mock'])('pushes bodies and provider names to %s, and prunes around them', async (kind) => {
  const [cwd, store] = [folderOf(FILES), folderOf({ 'notes.yml': 'a: 1' })]
  const { url } = await serve(['--store', store, '--refresh-seconds', '0'])
  const push = async (...words) =>
    expect(await pacthost(['push', ...words, '--to', kind === 'a mock' ? url : store], { cwd })).toMatchObject({
      code: 0,
    })
  const all = ['beer/__files/b.bin', 'beer/mappings/b.json', 'fraud/a.json', 'fraud/a.yml', 'notes.yml']

  await push('fraud')
  await push('beer/mappings')
  expect(filesIn(store)).toEqual(all)
  await push('fraud', 'beer', '--prune')
  expect(filesIn(store)).toEqual(all)
  expect(await (await fetch(`${url}/__provider/beer/b/7`)).text()).toBe('beer')
  expect(await (await fetch(`${url}/__provider/fraud/a`, { method: 'POST' })).json()).toEqual({ a: 1 })

  rmSync(join(cwd, 'fraud'), { recursive: true })
  await push('.', '--prune')
  expect(filesIn(store)).toEqual(all.filter((name) => !name.startsWith('fraud')))
})

it.for([
  ['NFC', 'NFD', 'fraud'],
  ['NFD', 'NFC', 'fraud/a.yml'],
])('pushes a body that is named in %s and saved in %s', async ([named, saved, path]) => {
  const stub = contract({}, { bodyFromFile: 'café.json'.normalize(named) })
  const cwd = folderOf({ 'fraud/a.yml': stub, [`fraud/${'café.json'.normalize(saved)}`]: '[1]' })
  const { url } = await serve(['--store', folderOf({}), '--refresh-seconds', '0'])
  expect(await pacthost(['push', path, '--to', url], { cwd })).toMatchObject({ code: 0 })
  expect(await (await fetch(`${url}/a`, { method: 'POST' })).json()).toEqual([1])
})

it.for([
  [
    ['a/mappings', 'b/mappings'],
    ['a/x.json', 'b/topic/x.json'],
  ],
  [['b/mappings'], ['b/topic/x.json']],
  [['c/src/test/resources/contracts'], ['c/rest/x.yml']],
  [
    ['contracts', 'e/contracts'],
    ['d/x.yml', 'f/x.yml'],
  ],
  [['g'], ['_branches/next/g/x.yml', 'g/x.yml']],
])('pushes %j under the names of their providers', async ([paths, keys]) => {
  const [json, yaml] = [mapping({ url: '/a' }), contract({})]
  const cwd = folderOf({
    'a/mappings/x.json': json,
    'b/mappings/topic/x.json': json,
    'c/src/test/resources/contracts/rest/x.yml': yaml,
    'contracts/d/x.yml': yaml,
    'e/contracts/f/x.yml': yaml,
    'g/x.yml': yaml,
    'g/_branches/next/x.yml': yaml,
  })
  const store = folderOf()
  await pacthost(['push', ...paths, '--to', store], { cwd })
  expect(filesIn(store)).toEqual(keys)
})

it('verifies a provider by the matchers of the response', async () => {
  const response = (id) => ({
    cookies: { s: 'v' },
    body: { id },
    matchers: { body: [{ path: '$.id', type: 'by_regex', value: '\\d+' }] },
  })
  const cwd = folderOf({ ...FILES, 'fraud/c.yml': contract({ url: '/c' }, response(1)) })
  const verify = async (id) => {
    const { url } = await serve(['--store', folderOf({ ...FILES, 'c.yml': contract({ url: '/c' }, response(id)) })])
    return (await pacthost(['verify', '.', '--provider-url', url], { cwd })).stdout
  }
  expect(await verify(77)).toMatch(/3 passed, 0 failed, 0 errors/)
  expect(await verify('x')).toMatch(/2 passed, 1 failed, 0 errors/)
})

it.for(['tea', 'tea/mappings'])('pushes from %s the files that a templated name may mean', async (path) => {
  const response = { bodyFileName: 'kinds/of-{{request.path.[0]}}.txt', transformers: ['response-template'] }
  const wanted = { 'tea/__files/kinds/of-green.txt': 'green', 'tea/mappings/a.json': mapping({}, response) }
  const [cwd, store] = [folderOf({ ...wanted, 'tea/__files/kinds/other.txt': 'other' }), folderOf({})]
  expect((await pacthost(['push', path, '--to', store], { cwd })).code).toBe(0)
  expect(filesIn(store)).toEqual(Object.keys(wanted))
})
