import { expect, test } from 'vitest'
import { listAll } from '../../src/storage/blob-store.ts'
import { parseLocation } from '../../src/storage/location.ts'
import { memoryStore } from '../../src/storage/memory.ts'
import { openStore } from '../../src/storage/open.ts'
import { openWith } from '../../src/storage/stores.ts'

const ONE = new Uint8Array(1)
const keys = async (store) => (await listAll(store)).map(({ key }) => key)

test.each([
  ['s3://b', { scheme: 's3', bucket: 'b', prefix: '' }],
  ['AZBLOB://c//a b/%20/', { scheme: 'azblob', bucket: 'c', prefix: 'a b/%20/' }],
  ['r2://MY_PACTS/p', { scheme: 'r2', bucket: 'MY_PACTS', prefix: 'p/' }],
  ['./pacts', undefined],
  ['C://pacts', undefined],
])('reads %s', (text, location) => expect(parseLocation(text)).toEqual(location))

test.each([
  'https://a/b?sig=SECRET',
  's3://id:SECRET@b',
  'azblob://c/p?sig=SECRET',
  's3:///SECRET',
  's3://b/../SECRET',
])('refuses %s without repeating it', (text) => expect(() => parseLocation(text)).toThrow(/^(?!.*SECRET)/))

test('r2:// outside a Worker points at the S3 endpoint', async () => {
  await expect(openStore('r2://PACTS/pacts')).rejects.toThrow('r2.cloudflarestorage.com')
})

test.each([
  ['s3://b/pacts', undefined, 'pacthost-data/run', []],
  ['s3://b', undefined, 'pacthost-data/run', ['pacthost-data/run']],
  ['s3://b', 's3://b/own', 'own/run', ['own/run', 'pacthost-data/other']],
  ['s3://b/pacts', 's3://b/pacts/own/', 'pacts/own/run', ['own/run']],
])('%s with data in %s keeps the two apart', async (location, dataLocation, stored, hidden) => {
  const bucket = memoryStore()
  const { store, data } = openWith({ s3: () => bucket }, { store: location, data: dataLocation })
  await data.put('run', ONE)
  for (const key of hidden) {
    await expect(store.put(key, ONE)).rejects.toThrow('reserved')
    await store.delete(key)
    expect(await store.get(key)).toBeUndefined()
  }
  expect([await keys(bucket), await keys(store), store.location]).toEqual([[stored], [], location])
})

test("a console's folder marker is no file", async () => {
  const bucket = memoryStore()
  for (const key of ['p/', 'p/a/', 'p/a/b.json']) await bucket.put(key, ONE)
  expect(await keys(openWith({ s3: () => bucket }, { store: 's3://b/p' }).store)).toEqual(['a/b.json'])
})
