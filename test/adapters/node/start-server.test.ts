import { execFile } from 'node:child_process'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { expect, onTestFinished, test, vi } from 'vitest'
import { startServer } from '../../../src/adapters/node/index.ts'
import { listAll } from '../../../src/storage/blob-store.ts'
import { memoryStore } from '../../../src/storage/memory.ts'
import { folderOf, serve } from '../../support/cli.ts'
import { interaction, pact } from '../../support/pacts.ts'

const folderAnswering = (response) => folderOf({ 'a.json': pact([interaction('GET /a', { response })]) })
const textAt = async (url) => (await fetch(url)).text()

async function started(options) {
  const server = await startServer({ loglevel: 'none', ...options })
  onTestFinished(server.close)
  return server
}

test('two servers keep their contracts and runs apart, and one outlives the other', async () => {
  const one = await started({ dir: folderAnswering('one') })
  const two = await started({ dir: pathToFileURL(folderAnswering('two')) })
  const run = await one.client.createRun()
  expect([await textAt(`${run.url}/a`), await textAt(`${two.url}/a`)]).toEqual(['one', 'two'])
  await run.assertNoMisses()
  await expect(two.client.run(run.id).assertNoMisses()).rejects.toThrow('404')

  await Promise.all([one.close(), one.close()])
  await expect(fetch(`${one.url}/a`)).rejects.toThrow()
  expect(await textAt(`${two.url}/a`)).toBe('two')
})

test('serves a store of its caller, and its client knows the secrets and the base path', async () => {
  const [store, data] = [memoryStore(), memoryStore()]
  await store.put('a.json', Buffer.from(pact([interaction('GET /a', { response: 'ok' })])))
  const secrets = { accessKey: 'dummy-access-key-0123', adminToken: 'dummy-admin-token-0123' }
  const { url, client } = await started({ store, data, basePath: '/mock', ...secrets })
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/mock$/)
  expect((await fetch(`${url}/a`)).status).toBe(401)
  const run = await client.createRun()
  expect(await textAt(`${run.url}/a`)).toBe('ok')
  expect((await listAll(data)).map(({ key }) => key).join()).toContain(run.id)
})

test('answers as the command does, although it has no fast Response', async () => {
  const headers = { 'Content-Disposition': 'attachment; filename="é.txt"', 'Set-Cookie': ['a=1', 'b=2'] }
  const responses = [{ status: 204, body: 'x' }, { status: 304 }, { headers, body: 'x' }, { body: 'x'.repeat(1e6) }, {}]
  const dir = folderOf({ 'a.json': pact(responses.map((response, at) => interaction(`GET /${at}`, { response }))) })
  const servers = [await started({ dir }), await serve(['--dir', dir])]
  for (const path of [...responses.keys(), 'missing']) {
    for (const method of ['GET', 'HEAD']) {
      const answers = servers.map(async ({ url }) => {
        const response = await fetch(`${url}/${path}`, { method })
        return [response.status, [...response.headers].filter(([name]) => name !== 'date'), await response.text()]
      })
      expect(await answers[0], `${method} /${path}`).toEqual(await answers[1])
    }
  }
})

test.each([
  [{ dir: 'no-such-folder' }, /no-such-folder is not a folder/],
  [{ dir: 'package.json' }, /is not a folder/],
  [{ store: 'no-such-folder' }, /no-such-folder/],
  [{ directory: 'pacts' }, /no option "directory"/],
  ['pacts', /takes an object/],
  [{ dir: 'pacts', store: 'pacts' }, /not both/],
  [{ store: memoryStore(), data: 'data' }, /data must be one too/],
  [{ missStatus: 200 }, /missStatus/],
  [{ port: 70_000 }, /port/],
])('refuses %j', async (options, message) => {
  await expect(startServer(options.store ? { ...options, loglevel: 'none' } : options)).rejects.toThrow(message)
})

test('rejects when its port is taken', async () => {
  const { url } = await started({})
  await expect(startServer({ port: Number(new URL(url).port) })).rejects.toThrow('EADDRINUSE')
})

test('logs misses but no hits, and closes under fake timers', async () => {
  const log = vi.fn()
  const { url, close } = await startServer({ dir: folderAnswering('ok'), log })
  await textAt(`${url}/a`)
  await textAt(`${url}/b`)
  expect(log.mock.calls.map(([entry]) => entry.result).filter(Boolean)).toEqual(['miss'])
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  await close()
})

test('the built entry changes nothing global and leaves no handle, even with delayed requests open', async () => {
  const program = `
    import { setTimeout as pause } from 'node:timers/promises'
    const globals = () => [Request, Response, Headers, fetch, ...process.eventNames().map(String)]
    const handles = () => process.getActiveResourcesInfo().filter((kind) => /TCP|Timeout|FSEvent/.test(kind))
    const before = globals()
    const { startServer } = await import(${JSON.stringify(pathToFileURL(resolve('dist/lib/node.js')))})
    const log = []
    const { url, client, close } = await startServer({ dir: process.argv[2], log: ({ message }) => log.push(message) })
    await fetch(url + '/a')
    const run = await client.createRun({ faults: [{ path: '/a', delayMilliseconds: 20000 }] })
    const calls = Array.from({ length: 25 }, () => fetch(run.url + '/a').then(() => 'answered', () => 'cut'))
    while ((await run.requests()).length < 25) await pause(10)
    await close()
    const timers = handles().filter((kind) => kind === 'Timeout')
    const ends = [...new Set(await Promise.all(calls))]
    await pause(100)
    const unchanged = globals().every((value, at) => value === before[at])
    console.log(JSON.stringify({ unchanged, timers, handles: handles(), ends, last: log.at(-1) }))`
  const main = join(folderOf({ 'main.mjs': program }), 'main.mjs')
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [main, folderAnswering('ok')])
  expect(stderr).toBe('')
  expect(JSON.parse(stdout)).toEqual({
    unchanged: true,
    timers: [],
    handles: [],
    ends: ['cut'],
    last: 'The server stopped, and cut off 5 more requests',
  })
})
