// Tests the greeter through a run. Set MOCK_URL, MOCK_ADMIN_TOKEN and MOCK_ACCESS_KEY to use a deployed mock.
import { once } from 'node:events'
import { createClient } from 'pacthost/client'
import { startServer } from 'pacthost/node'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { createGreeter } from './app.mjs'

const { MOCK_URL: url, MOCK_ADMIN_TOKEN: adminToken, MOCK_ACCESS_KEY: accessKey } = process.env
const local = url ? undefined : await startServer({ dir: new URL('pacts', import.meta.url) })
const mock = local?.client ?? createClient({ url, adminToken, accessKey })
afterAll(() => local?.close())

test('greets a user by name, and anyone else as a stranger', async () => {
  const run = await mock.createRun({ provider: 'users', states: ['the user exists'] })
  const greet = await startGreeter(run)

  expect(await greet(42)).toBe('Hello, Sample User')
  await run.setStates('the user is missing')
  expect(await greet(42)).toBe('Hello, stranger')

  await run.assertNoMisses()
})

test('tries again while the users service fails', async () => {
  const run = await mock.createRun({ faults: [{ interaction: 'a user who exists', status: 503, times: 2 }] })
  const greet = await startGreeter(run)

  expect(await greet(42)).toBe('Hello, Sample User')

  await run.assertCalled('a user who exists', 3)
})

test('does not wait for a slow users service', async () => {
  const run = await mock.createRun({ faults: [{ path: '/users/*', delayMilliseconds: 20_000 }] })
  const greet = await startGreeter(run)

  expect(await greet(42)).toBe('Hello, whoever you are')
})

test('a call outside the contract is found, although the answer looks right', async () => {
  const run = await mock.createRun({ provider: 'users' })
  const greet = await startGreeter(run)

  expect(await greet('ada')).toBe('Hello, stranger')

  await expect(run.assertNoMisses()).rejects.toThrow('GET /users/ada got 404')
})

async function startGreeter(run) {
  const server = createGreeter({ usersUrl: run.url, token: 'dummy' }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(async () => {
    server.close()
    await run.delete()
  })
  return async (id) => (await fetch(`http://127.0.0.1:${server.address().port}/greeting/${id}`)).text()
}
