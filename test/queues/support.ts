import { expect } from 'vitest'
import { appOver } from '../../src/http/app.ts'
import { createServices } from '../../src/http/services.ts'
import { memoryStore } from '../../src/index.ts'
import { QUEUES_ON_NODE } from '../../src/queues/on-node.ts'
import { bytesOf } from '../support/app.ts'
import { deploy, putAll, send } from '../support/bundles.ts'
import { pact } from '../support/pacts.ts'

export const TOKEN = 'token-0123456789abcdef'

const content = (contentType, value, metadata = {}, encoded = false) => ({
  contents: { contentType, content: value, encoded },
  metadata,
})
export const json = (value, metadata) => content('application/json', value, metadata)
export const text = (value, metadata) => content('text/plain', value, metadata)
export const IMAGE = content('image/png', 'AP8B', {}, 'base64')

/** A pact whose messages have these keys. A list stands for the responses of a synchronous message. */
export function pactOf(messages) {
  const interactions = Object.entries(messages).map(([key, one]) => ({
    key,
    description: key,
    ...(Array.isArray(one)
      ? { type: 'Synchronous/Messages', request: text('ask'), response: one }
      : { type: 'Asynchronous/Messages', ...one }),
  }))
  return pact(interactions, { version: '4.0' }).replaceAll('"HUGE"', '9007199254740993')
}

/** Triggers `message` on a mock whose target `q` has this address. No answer or log line may hold the password. */
export async function sendTo(address, message, { body = { target: 'q' }, token = TOKEN, ...settings } = {}) {
  const store = memoryStore()
  await store.put('m.json', bytesOf(pactOf({ m: message })))
  const logs = []
  const options = { store, adminToken: TOKEN, messageTarget: [`q=${address}`], log: (entry) => logs.push(entry) }
  const app = appOver(createServices({ ...options, ...settings }, QUEUES_ON_NODE))
  const init = { method: 'POST', body: JSON.stringify(body), headers: { Authorization: `Bearer ${token}` } }
  const response = await app.fetch(new Request('http://localhost/__admin/messages/m/trigger', init))
  const answer = await response.json()
  expect(JSON.stringify([answer, logs])).not.toMatch(/SESAME|127\.0\.0/)
  return { ...answer, status: response.status, logs }
}

export const refusal = (status, detail) => ({ status, detail: expect.stringContaining(detail) })

/** The same through a cloud's built bundle. */
export async function sendFromBundle(cloud, address, message, env = {}) {
  const variables = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_MESSAGE_TARGET: `q=${address}`, ...env }
  const { urls, pacts, stop } = await deploy(cloud, { instances: 1, watched: false, env: variables })
  try {
    await putAll(pacts, [['m.json', pactOf({ m: message })]])
    const headers = { authorization: `Bearer ${TOKEN}` }
    return JSON.parse((await send(urls[0], '/__admin/messages/m/trigger?target=q', { method: 'POST', headers })).text)
  } finally {
    await stop()
  }
}
