import { spawnSync } from 'node:child_process'
import { cpSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import * as published from '../../src/client/index.ts'
import { MESSAGE_FILES } from '../messages/support.ts'
import { FILES, times } from '../runs/support.ts'
import { mockOf } from '../support/app.ts'
import { folderOf } from '../support/cli.ts'

const { createClient, PacthostError } = published

async function connected(settings = {}, adminToken = 'the-token') {
  const secrets = { adminToken: 'the-token', accessKey: 'the/key' }
  const { app } = await mockOf({ ...FILES, ...MESSAGE_FILES }, { ...secrets, basePath: '/mock', ...settings })
  const fetch = async (url, init) => app.fetch(new Request(url, init))
  return { fetch, client: createClient({ url: 'http://mock.test/mock/', ...secrets, adminToken, fetch }) }
}

test('publishes two values', () => {
  expect(Object.keys(published).sort()).toEqual(['PacthostError', 'createClient'])
})

test('creates and steers a run whose URL carries base path and key', async () => {
  const { client, fetch } = await connected()
  const run = await client.createRun({ id: 'r', states: ['full'], echo: true })
  const cart = async () => (await fetch(`${run.url}/cart`)).text()
  expect([run.url, await cart()]).toEqual(['http://mock.test/mock/__key/the%2Fkey/__run/r', 'apples'])
  await client.run('r').setStates('empty')
  expect(await cart()).toBe('nothing')
  await run.changeStates({ add: [{ name: 'sent', params: { id: 3 } }] })
  await run.update({ echo: null, lenient: true })
  expect(await run.settings()).toEqual({ states: ['empty', { name: 'sent', params: { id: 3 } }], lenient: true })
  expect((await run.trigger('an order')).contents[0].body).toMatchObject({ id: 3, status: 'sent' })
  expect((await client.trigger('a png/gif image')).label).toBe('image')
  expect((await (await client.createRun({ id: 'r' })).report()).total).toBe(0)
})

test('reads every page of a journal, and deletes it all', async () => {
  const { client, fetch } = await connected({ readsPerRequest: 100 })
  const run = await client.createRun()
  await times(210, (n) => fetch(`${run.url}/${n < 12 ? 'nothing' : 'ping'}`))
  expect(new Set((await run.requests()).map(({ id }) => id)).size).toBe(210)
  expect(await run.requests({ result: 'miss' })).toHaveLength(12)
  await expect(run.assertNoMisses()).rejects.toThrow('… and 2 more')
  await run.delete()
  await expect(run.assertNoMisses()).rejects.toMatchObject({ status: 404 })
})

test('a failed assertion prints the mismatches', async () => {
  const { client, fetch } = await connected()
  const run = await client.createRun({ id: 'r' })
  await fetch(`${run.url}/ping`)
  await run.assertNoMisses()
  await run.assertCalled('ping')
  await run.assertCalled('ping', 1)
  await run.assertCalled('a user', 0)
  await expect(run.assertCalled('ping', 0)).rejects.toThrow('to be called 0 times, but it was called 1 time.')
  await expect(run.assertCalled('pong', 0)).rejects.toThrow('serves no interaction called "pong"')

  await fetch(`${run.url}/cart`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: '{"item":1}',
  })
  await fetch(`${run.url}/__consumer/wob/ping?a=1`)
  await expect(run.assertCalled('add an item')).rejects.toThrow(/at least once.*\$\.item/s)
  expect(await run.assertNoMisses().catch(({ message }) => message)).toMatchInlineSnapshot(`
    "2 requests in the run r missed or failed:

    POST /cart got 404
      closest: "add an item" in shop.json
        body $.item is a number, not a string
          expected: "apple"
          actual:   1

    GET /ping?a=1 got 400
      No consumer is called "wob". The nearest: "web"."
  `)
})

test('refusals, strangers and dead connections are told apart', async () => {
  const refusal = await (await connected()).client.createRun({ states: ['ful'] }).catch((error) => error)
  expect(refusal).toBeInstanceOf(PacthostError)
  expect([refusal.status, refusal.problem.nearest[0]]).toEqual([400, 'full'])
  await expect((await connected({}, 'wrong')).client.createRun()).rejects.toThrow('The admin token is wrong')
  const over = (fetch) => createClient({ url: 'http://mock.test', fetch }).run('r').assertNoMisses()
  for (const page of ['<html>', '{}'])
    await expect(over(async () => new Response(page))).rejects.toThrow('not an answer of pacthost')
  await expect(over(() => Promise.reject(new TypeError()))).rejects.toThrow('did not reach http://mock.test')
})

test('the built client imports nothing, and its declarations stand alone', () => {
  expect(readFileSync('dist/lib/client.js', 'utf8')).not.toMatch(/^import\b/m)
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022', 'dom'], types: [] }
  const folder = folderOf({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['use.ts'] }),
    'use.ts': `import { createClient } from './client/index.js'
      const run = await createClient({ url: '', fetch }).createRun({ states: ['a'] })
      export const hits: number = (await run.report()).hits
      // @ts-expect-error
      await run.update({ state: [] })`,
  })
  cpSync('dist/types/client', join(folder, 'client'), { recursive: true })
  const { status, stdout } = spawnSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), '-p', folder])
  expect([String(stdout), status]).toEqual(['', 0])
})
