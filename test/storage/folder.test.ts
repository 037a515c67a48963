import { execFile } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { listAll } from '../../src/storage/blob-store.ts'
import { folderStore } from '../../src/storage/folder.ts'
import { exclusively } from '../../src/storage/folder-lock.ts'
import { openStores } from '../../src/storage/open.ts'

let root = ''
beforeEach(() => {
  root = fs.mkdtempSync(join(tmpdir(), 'pacthost-'))
})
afterEach(() => fs.rmSync(root, { recursive: true }))

const at = (path) => join(root, path)
const write = (path, text = '1') => {
  fs.mkdirSync(join(at(path), '..'), { recursive: true })
  fs.writeFileSync(at(path), text)
}
const keys = async (store) => (await listAll(store)).map(({ key }) => key)
const count = (...args) =>
  promisify(execFile)(process.execPath, [join(import.meta.dirname, 'counter.mjs'), root, ...args])

test('follows links, except those that loop or dangle, and skips the folders of tools', async () => {
  for (const path of ['p/a.json', 'p/.git/b.json', 'p/x/node_modules/c.json', 'elsewhere/d.json']) write(path)
  const links = { linked: '../elsewhere', 'e.json': 'a.json', 'x/up': '..', self: 'self', gone: 'nothing' }
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, at(`p/${path}`))
  expect(await keys(folderStore(at('p')))).toEqual(['a.json', 'e.json', 'linked/d.json'])
})

test('refuses to write what it would never list', async () => {
  await expect(folderStore(root).put('node_modules/a.json', new Uint8Array())).rejects.toThrow('never listed')
})

test('a root that is missing, or a file, is an error that names it', async () => {
  write('file')
  await expect(folderStore(at('nope')).list('')).rejects.toThrow(`${at('nope')} does not exist`)
  await expect(folderStore(at('file')).list('')).rejects.toThrow(`${at('file')} is not a folder`)
})

test('deleting leaves only the root behind', async () => {
  const store = folderStore(root)
  await store.put('a/b/c', new Uint8Array(1))
  await store.delete('a/b/c')
  expect(fs.readdirSync(root)).toEqual([])
})

test('conditional writes lose no update between processes', async () => {
  await Promise.all([count('150'), count('150'), count('150')])
  expect(fs.readFileSync(at('count'), 'utf8')).toBe('450')
})

test('a process killed while it holds the lock stops nobody', async () => {
  await expect(count('1', 'die')).rejects.toMatchObject({ signal: 'SIGKILL' })
  expect(fs.readdirSync(root)).toEqual(['.pacthost-lock'])
  await Promise.all([count('5'), count('5')])
  expect([fs.readdirSync(root), fs.readFileSync(at('count'), 'utf8')]).toEqual([['count'], '10'])
})

test('a writer whose lock was taken away starts again', async () => {
  let attempts = 0
  await exclusively(at('a'), (workspace) => {
    fs.writeFileSync(join(workspace, 'new'), String(++attempts))
    if (attempts === 1) fs.rmSync(workspace, { recursive: true })
    fs.renameSync(join(workspace, 'new'), at('a'))
  })
  expect(fs.readFileSync(at('a'), 'utf8')).toBe('2')
})

test('a data folder starts empty and is hidden from the pacts, however it is spelt', async () => {
  write('pacts/a.json')
  fs.symlinkSync('pacts', at('link'))
  const { store, data } = await openStores({ store: at('pacts'), data: at('link/own/data') })
  expect(await keys(data)).toEqual([])
  await data.put('run.json', new Uint8Array(1))
  expect([await keys(store), await keys(data)]).toEqual([['a.json'], ['run.json']])
  expect((await openStores({ store: at('pacts') })).data).toBeUndefined()
  await expect(openStores({ store: at('pacts'), data: at('link/') })).rejects.toThrow('same place')
})

test('the files of a folder that has gone do not pass for deleted', async () => {
  write('pacts/a.json')
  const store = folderStore(at('pacts'))
  expect(await store.get('b.json')).toBeUndefined()
  fs.renameSync(at('pacts'), at('away'))
  await expect(store.get('a.json')).rejects.toThrow('went away')
})
