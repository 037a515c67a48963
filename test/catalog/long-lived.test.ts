// What goes wrong only in an instance that has seen its files change.
import { setTimeout as sleep } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { createLiveCatalog } from '../../src/catalog/loading/live-catalog.ts'
import { READER } from '../../src/catalog/loading/reader.ts'
import { memoryStore, StorageError } from '../../src/index.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { file, watched } from './support.ts'

function refuseWrites(name) {
  if (name === 'put') throw new StorageError('the bucket takes no writes')
}

describe.each([
  ['the main pacts', 'a.json', 'GET /a'],
  ['a branch', '_branches/b/a.json', 'GET /__branch/b/a'],
])('the last good version of a broken file in %s', (_, key, line) => {
  async function servingOld() {
    const data = watched()
    const mock = await mockOf({ [key]: file('/a', 'old') }, { data: data.store })
    expect((await mock.call(line)).text).toBe('old')
    await sleep(3)
    await mock.put(key, file('/a', 'new'))
    return { ...mock, data }
  }

  test("is the instance's own when the snapshot has fallen behind", async () => {
    const { call, put, data } = await servingOld()
    data.before = refuseWrites
    expect((await call(line)).text).toBe('new')
    await put(key, '{')
    expect((await call(line)).text).toBe('new')
  })

  test("is the snapshot's when the instance has missed one", async () => {
    const { call, put, store, data } = await servingOld()
    const other = await mockOf({}, { store, data: data.store })
    expect((await other.call(line)).text).toBe('new')
    await put(key, '{')
    expect((await call(line)).text).toBe('new')
  })
})

test('a branch that was named once does not keep the main pacts of that time in memory', async () => {
  const store = memoryStore()
  const live = createLiveCatalog({ store, extension: 'json', reader: READER, refreshSeconds: 0, log: {} })
  async function changeAndName(branch) {
    await store.put('a.json', bytesOf(file('/a', branch)))
    return new WeakRef((await live.part(branch, { isPatient: true })).catalog.main)
  }
  const views = [await changeAndName('one'), await changeAndName('two'), await changeAndName('three')]
  await sleep(1)
  setFlagsFromString('--expose-gc')
  runInNewContext('gc')()
  expect(views.map((view) => view.deref() !== undefined)).toEqual([false, false, true])
  expect((await live.part('one', { isPatient: true })).catalog.main).toBe(views[2].deref())
})
