// The built command, as separate processes.
import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createClient } from '../../src/client/index.ts'
import { send } from '../support/bundles.ts'
import { folderOf, serve } from '../support/cli.ts'
import { FILES, times } from './support.ts'

async function pair() {
  const words = ['--store', folderOf(FILES), '--data', folderOf(), '--loglevel', 'error']
  const servers = await times(2, () => serve(words))
  const run = await createClient({ url: servers[0].url }).createRun({ id: 'r' })
  return { words, servers, run }
}

const ping = (url, n) => send(url, '/__run/r/ping', { headers: { 'x-number': n } })

test('two processes take 1,000 concurrent requests, and the report counts exactly 1,000', async () => {
  const { servers, run } = await pair()
  await run.update({ faults: [{ path: '/ping', status: 503, times: 10 }] })
  const replies = await times(1000, (n) => ping(servers[n % 2].url, n))
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(990)
  expect(await run.report()).toMatchObject({ total: 1000, hits: 1000, faults: 10, interactions: [{ calls: 1000 }] })
})

test('every answered request is in the journal, once, when one is killed and restarted', async () => {
  const { words, servers, run } = await pair()
  const answered = []
  const broken = []
  let restarted = null
  await times(1000, async (n) => {
    const reply = await ping(servers[n % 2].url, n).catch(() => undefined)
    if (reply) answered.push(n)
    else broken.push(n)
    if (reply && n % 2) restarted ??= servers[1].stop().then(() => serve(words))
  })
  const { url } = await restarted
  const journalled = async () => (await run.requests()).map(({ request }) => Number(request.headers['x-number']))
  const before = new Set(await journalled())
  expect(broken.length).toBeGreaterThan(0)
  expect(answered.filter((n) => !before.has(n))).toEqual([])

  // A request may have been stored just before the kill took its answer; the others never arrived.
  await Promise.all(broken.filter((n) => !before.has(n)).map((n) => ping(url, n)))
  expect(await createClient({ url }).run('r').report()).toMatchObject({ total: 1000, hits: 1000 })
  expect(new Set(await journalled()).size).toBe(1000)
})

function verify(url, file, ...more) {
  const { port, pathname } = new URL(url)
  const words = [
    'verifier',
    '--file',
    `pacts/${file}`,
    '--hostname',
    '127.0.0.1',
    '--port',
    port,
    '--base-path',
    pathname,
  ]
  return new Promise((resolve) =>
    execFile('node_modules/.bin/pact', [...words, ...more], { timeout: 60_000 }, (error, stdout, stderr) =>
      resolve({ passed: !error, output: stdout + stderr }),
    ),
  )
}

test.each([[[]], [['--state-change-teardown', '--state-change-as-query']]])(
  "Pact's verifier passes the sample pacts, twins included, with the options %j",
  async (options) => {
    const { url } = await serve(['--store', 'pacts'])
    const run = await createClient({ url }).createRun()
    // The verifier asks for messages at a route of the provider's own, which the mock does not have.
    for (const file of readdirSync('pacts').filter((name) => name !== 'shipping-orders.json')) {
      const { passed, output } = await verify(
        run.url,
        file,
        '--state-change-url',
        `${url}/__admin/runs/${run.id}/provider-states`,
        ...options,
      )
      expect(passed, output).toBe(true)
    }
    expect(await run.report()).toMatchObject({ misses: 0, errors: 0, unused: [] })
  },
)

test('without state changes the verifier fails on the twins', async () => {
  const { url } = await serve(['--store', 'pacts'])
  const { passed, output } = await verify((await createClient({ url }).createRun()).url, 'web-shop-users.json')
  expect([passed, output]).toEqual([false, expect.stringMatching(/expected \S*404\S* but was \S*200/)])
})
