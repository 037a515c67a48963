import { expect, test } from 'vitest'
import { createHandler } from '../../src/adapters/workers/index.ts'
import { memoryStore } from '../../src/storage/memory.ts'

test('a replaced key stops working in an isolate that lives on', async () => {
  const worker = createHandler({ store: memoryStore(), loglevel: 'none' })
  const statusWith = async (key) =>
    (await worker.fetch(new Request('https://mock.test/__key/the-first-key/a'), { PACTHOST_ACCESS_KEY: key })).status
  expect([await statusWith('the-first-key'), await statusWith('the-second-key')]).toEqual([404, 401])
})

test.each([
  [{ PACTHOST_STORE: 'r2://PACTS/pacts' }, 'no R2 binding named PACTS'],
  [{ PACTHOST_STORE: 'r2://PACTS', PACTS: { get() {}, list() {} } }, 'no R2 binding named PACTS'],
  [{ PACTHOST_STORE: './pacts' }, 'use r2://'],
])('%j gives callers the cause', async (env, cause) => {
  const response = await createHandler({ log() {} }).fetch(new Request('https://mock.test/'), env)
  expect([response.status, (await response.json()).detail]).toEqual([503, expect.stringContaining(cause)])
})
