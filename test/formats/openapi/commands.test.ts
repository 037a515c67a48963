import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { CLOUDS, deploy, putAll, send } from '../../support/bundles.ts'
import { folderOf, pacthost, serve } from '../../support/cli.ts'
import { answering, documentOf, PETS, pactOf, SPLIT } from './support.ts'

const BROKEN = { 'broken.yaml': 'openapi: 3.0.0\nrequest: [\nresponse:', 'cut.json': '{"openapi": "3.0.0", "paths": {' }
/** What it refers to looks like broken contracts. */
const BROKEN_SPLIT = {
  'cut/api.yaml': "openapi: 3.0.0\na: {$ref: 'types.yaml#/request'}\nb: [",
  'cut/types.yaml': 'request: {$ref: more.json}\nresponse: {type: object}',
  'cut/more.json': '{"consumer": {"type": "object"}}',
}
const JSON_DOCUMENT = { 'api.json': documentOf({ '/a': { get: answering(1) } }) }

test('push uploads a document with the files that it refers to', async () => {
  const { url } = await serve(['--dir', folderOf()])
  const pushed = await pacthost(['push', join(folderOf(SPLIT), 'shop/api.yaml'), '--to', url])
  expect([pushed.code, pushed.stdout]).toEqual([0, expect.stringContaining('3 files')])
  expect(await (await fetch(`${url}/thing`)).json()).toEqual({ size: 3 })
})

test.each(['a folder', 'a mock'])('pruning %s leaves documents and their files alone', async (kind) => {
  const documents = { ...SPLIT, ...BROKEN, ...BROKEN_SPLIT, ...JSON_DOCUMENT }
  const store = folderOf({ ...documents, 'old.json': pactOf('GET', '/old') })
  const to = kind === 'a mock' ? (await serve(['--dir', store])).url : store
  expect((await pacthost(['push', folderOf({ 'new.json': pactOf('GET', '/new') }), '--to', to, '--prune'])).code).toBe(
    0,
  )
  const left = [...Object.keys(documents), 'old.json'].filter((key) => existsSync(join(store, key)))
  expect(left).toEqual(Object.keys(documents))
})

test('a YAML document that is too large to serve does not keep pacts from being pushed', async () => {
  const files = { 'big.yaml': `openapi: 3.0.0\n#${'x'.repeat(3_000_000)}`, 'pact.json': pactOf('GET', '/a') }
  const store = folderOf()
  const { code, stdout } = await pacthost(['push', folderOf(files), '--to', store])
  expect([code, stdout]).toEqual([0, expect.stringContaining('(yamlFileBytes); convert it to JSON')])
  expect(Object.keys(files).filter((key) => existsSync(join(store, key)))).toEqual(['pact.json'])
})

test('compare passes over documents when it looks for contracts', async () => {
  const folder = folderOf({
    ...SPLIT,
    ...BROKEN,
    ...JSON_DOCUMENT,
    'pact.json': pactOf('GET', '/a').replace(',"body":"pact"', ''),
  })
  const { code, stdout } = await pacthost(['compare', folder, '--openapi', join(folder, 'api.json')])
  expect([code, stdout]).toEqual([0, expect.stringMatching(/1 passed.*4 skipped/)])
})

test.each(CLOUDS)('the %s bundle serves documents, from the store and then from the snapshot', async (cloud) => {
  const { pacts, urls, stop } = await deploy(cloud, { watched: false })
  onTestFinished(stop)
  await putAll(pacts, Object.entries({ ...SPLIT, 'pets.yaml': PETS }))
  for (const url of urls) {
    expect((await send(url, '/thing')).text).toBe('{"size":3}')
    expect((await send(url, '/v1/pets/5', { headers: { prefer: 'code=404' } })).text).toBe('{"error":"gone"}')
    const invalid = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{"name":"a","secret":"1"}',
    }
    expect((await send(url, '/v1/pets', invalid)).text).toContain('$.secret')
  }
})
