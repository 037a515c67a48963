import { once } from 'node:events'
import { get } from 'node:http'
import { expect, test, vi } from 'vitest'
import { listen } from '../../../src/adapters/node/server.ts'
import { sleep } from '../../../src/base/async.ts'
import { createLog } from '../../../src/base/log.ts'
import { createClient } from '../../../src/client/index.ts'
import { serve } from '../../support/cli.ts'

async function serving(fetch) {
  const { url, stop } = await listen({ fetch }, '127.0.0.1', 0, { keepGlobals: true })
  const lines = []
  const log = createLog('info', ({ message }) => lines.push(message))
  return { url, lines, stop: (milliseconds) => stop(milliseconds, log) }
}

test('stopping wakes background work, and waits for it and for the work that it starts', async () => {
  const done = []
  const { url, lines, stop } = await serving((_, { waitUntil, closed }) => {
    waitUntil(Promise.reject(new Error('must not end the process')))
    waitUntil(sleep(600_000, closed).then(() => waitUntil(sleep(50).then(() => done.push('written')))))
    return new Response('ok')
  })
  await fetch(url)
  await stop(0)
  expect({ done, lines }).toEqual({ done: ['written'], lines: [] })
})

test('background work that never ends is given up, and logged', async () => {
  const { url, lines, stop } = await serving((_, { waitUntil }) => {
    waitUntil(new Promise(() => {}))
    return new Response('ok')
  })
  await fetch(url)
  await stop(0)
  expect(lines).toEqual([expect.stringContaining('1 task unfinished')])
})

test('a slow reader gets the whole of a large body', async () => {
  const size = 30_000_000
  const { url, lines, stop } = await serving(() => new Response(new Uint8Array(size)))
  const [response] = await once(get(url), 'response')
  await sleep(50)
  const stopped = stop(60_000)
  await sleep(50)
  expect(Buffer.concat(await response.toArray()).length).toBe(size)
  await stopped
  expect(lines).toEqual([])
})

test('on SIGTERM serve refuses new callers, finishes a short request and logs the one that it cuts off', async () => {
  const accessKey = 'dummy-access-key-0123'
  const { url, child, output } = await serve(['--access-key', accessKey])
  const faults = [
    { path: '/short', delayMilliseconds: 3_000 },
    { path: '/long', delayMilliseconds: 20_000 },
  ]
  const run = await createClient({ url, accessKey }).createRun({ faults })
  const short = fetch(`${run.url}/short`)
  const long = fetch(`${run.url}/long?token=private`).catch(() => 'cut')
  await vi.waitFor(async () => expect(await run.requests()).toHaveLength(2), { timeout: 30_000 })

  const closed = once(child, 'close')
  child.kill('SIGTERM')
  await vi.waitFor(() => expect(output.stdout).toContain('have 5 seconds to finish'), { timeout: 30_000 })
  child.kill('SIGTERM')
  await expect(once(get(url, { agent: false }), 'response')).rejects.toThrow('ECONNREFUSED')

  expect((await short).headers.get('connection')).toBe('close')
  expect([await long, await closed]).toEqual(['cut', [0, null]])
  expect(output.stdout.match(/[^"]* was cut off/g)).toEqual([`GET /__run/${run.id}/long was cut off`])
  expect(output.stdout).not.toMatch(/dummy-access-key|private/)
})
