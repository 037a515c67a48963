import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openSources } from '../../src/cli/serve/sources.ts'
import { createServices } from '../../src/http/services.ts'
import { resolveSettings } from '../../src/settings/resolve.ts'
import { listAll } from '../../src/storage/blob-store.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { openStores } from '../../src/storage/open.ts'
import { openWith } from '../../src/storage/stores.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

const PACT = pact([interaction('GET /a')])
const KEPT = pact([interaction('GET /kept')], { consumer: 'kept' })
const keys = async (store) => (await listAll(store)).map(({ key }) => key)

test.each([
  ['s3://b/pacts', undefined, 'pacthost-ledger/fact', []],
  ['s3://b', undefined, 'pacthost-ledger/fact', ['pacthost-ledger/fact']],
  ['s3://b', 's3://b/own', 'own/fact', ['own/fact', 'pacthost-ledger/other']],
  ['s3://b/pacts', 's3://b/pacts/own/', 'pacts/own/fact', ['own/fact']],
])('%s with the ledger in %s keeps the two apart', async (location, place, stored, hidden) => {
  const bucket = memoryStore()
  const { store, ledger } = openWith({ s3: () => bucket }, { store: location, ledger: place })
  await ledger.put('fact', bytesOf('1'))
  for (const key of hidden) {
    await expect(store.put(key, bytesOf('2'))).rejects.toThrow('reserved')
    await store.delete(key)
    expect(await store.get(key)).toBeUndefined()
  }
  expect([await keys(bucket), await keys(store)]).toEqual([[stored], []])
})

test.each([
  [{ ledger: 's3://b/pacthost-data/ledger' }, 'expires'],
  [{ ledger: 's3://other/pacthost-data' }, 'expires'],
  [{ ledger: 's3://b/pacts' }, 'one of its own'],
  [{ ledger: 's3://b' }, 'one of its own'],
  [{ ledger: 's3://b/own', data: 's3://b/own' }, 'one of its own'],
])('refuses %j', (places, cause) => {
  expect(() => openWith({ s3: memoryStore }, { store: 's3://b/pacts', ...places })).toThrow(cause)
})

test.each(['s3://b/pacts', 's3://b', 'a store of your own'])(
  'with pacts in %s, a refresh costs the same however large the ledger is',
  async (location) => {
    async function costWith(facts) {
      const bucket = memoryStore()
      const cost = { calls: 0, keys: 0 }
      const counted = {
        ...bucket,
        async list(...args) {
          const page = await bucket.list(...args)
          Object.assign(cost, { calls: cost.calls + 1, keys: cost.keys + page.blobs.length })
          return page
        },
      }
      for (let at = 0; at < facts; at++) await bucket.put(`pacthost-ledger/pacts/${at}.json`, bytesOf(KEPT))
      const stores = location.includes('://')
        ? openWith({ s3: () => counted }, { store: location })
        : { store: counted }
      const { call } = await mockOf({ 'a.json': PACT, 'z.json': pact([interaction('GET /z')]) }, stores)
      expect((await call('GET /kept')).result).toBe('miss')
      Object.assign(cost, { calls: 0, keys: 0 })
      expect((await call('GET /z')).result).toBe('hit')
      return { ...cost }
    }
    const cost = await costWith(1_100)
    expect(await costWith(11_000)).toEqual(cost)
    expect(cost.calls).toBeLessThanOrEqual(2)
    expect(cost.keys).toBeLessThan(25)
  },
)

test('a store of your own holds the ledger, where no admin route reaches it', async () => {
  const { store, call } = await mockOf({})
  await createServices({ store }).ledgerStore.put('kept.json', bytesOf(KEPT))
  for (const method of ['GET', 'PUT', 'DELETE']) {
    const body = method === 'PUT' ? PACT : undefined
    expect((await call(`${method} /__admin/pacts/pacthost-ledger/kept.json`, { body })).status).toBe(400)
  }
  expect((await store.get('pacthost-ledger/kept.json')).bytes).toEqual(bytesOf(KEPT))
})

test('in a folder it is made by its first write, and lint, push and pruning pass it by', async () => {
  const folder = folderOf({ 'a.json': PACT })
  const { ledger } = await openStores({ store: folder })
  expect([await keys(ledger), readdirSync(folder)]).toEqual([[], ['a.json']])
  await ledger.put('pacts/kept.json', bytesOf(KEPT))

  expect(JSON.parse((await pacthost(['lint', folder, '--json'])).stdout).counts.files).toBe(1)
  const copy = folderOf({})
  expect((await pacthost(['push', folder, '--to', copy])).code).toBe(0)
  expect(readdirSync(copy)).toEqual(['a.json'])
  expect((await pacthost(['push', folderOf({ 'b.json': PACT }), '--to', folder, '--prune'])).code).toBe(0)
  expect(existsSync(join(folder, 'a.json'))).toBe(false)
  expect(readFileSync(join(folder, '.pacthost-ledger/pacts/kept.json'), 'utf8')).toBe(KEPT)
})

test('several folders have no ledger until one is named, and say so', async () => {
  const dir = [folderOf({}), folderOf({})]
  const { ledger } = await openSources({ dir }, resolveSettings({}))
  await expect(ledger.put('fact', bytesOf('1'))).rejects.toThrow('set --ledger')

  const named = await openSources({ dir }, resolveSettings({ ledger: join(dir[1], 'ledger') }))
  await named.ledger.put('kept.json', bytesOf(KEPT))
  expect([await keys(named.store), readdirSync(join(dir[1], 'ledger'))]).toEqual([[], ['kept.json']])
})

const READ_ONLY = ['-rm', 'sh', '-c', 'mount -t tmpfs -o ro none "$0" && exec "$@"']
const canMount = spawnSync('unshare', [...READ_ONLY, tmpdir(), 'true']).status === 0

test.skipIf(!canMount)('a read-only file system refuses for good, so that a publish goes on without the ledger', () => {
  const folder = folderOf()
  const program = `
    const { openStores } = await import('./src/storage/open.ts')
    const { ledger } = await openStores({ store: process.argv[1] })
    await ledger.put('a/b', new Uint8Array(1)).catch(({ kind, message }) => console.log(kind, message))`
  const words = [...READ_ONLY, folder, process.execPath, '--input-type=module', '--eval', program, folder]
  expect(spawnSync('unshare', words, { encoding: 'utf8' }).stdout).toMatch(/^denied .*read-only file system/)
})
