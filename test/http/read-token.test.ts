import { expect, test } from 'vitest'
import { createAdminApp } from '../../src/http/admin/app.ts'
import { createServices } from '../../src/http/services.ts'
import { createApp, memoryStore } from '../../src/index.ts'
import { mockOf } from '../support/app.ts'
import { interaction, pact } from '../support/pacts.ts'

const [adminToken, readToken] = ['admin-5e1f-77aa', 'reader-5e1f-77aa']
const FILES = {
  'a.json': pact([interaction('GET /a')]),
  'm.json': pact(undefined, { provider: 'events', messages: [{ description: 'm', contents: { id: 1 } }] }),
}
const asReader = { loopback: false, headers: { Authorization: `Bearer ${readToken}` } }
const mock = await mockOf(FILES, { adminToken, readToken, messageTarget: ['queue=http://127.0.0.1:9/'] })
const statusOf = async (line, rest) => (await mock.call(line, { ...asReader, ...rest })).status

test('of all admin routes, it may use the GETs and two POSTs that only read', async () => {
  const allowed = []
  for (const { method, path } of createAdminApp(createServices({ store: memoryStore() })).routes) {
    if (method === 'ALL') continue
    const status = await statusOf(`${method} ${path.replace(/:\w+(\{.*?\})?/g, 'a.json')}`)
    if (method === 'GET') expect([401, 403], path).not.toContain(status)
    else if (status !== 403) allowed.push(`${method} ${path}`)
  }
  expect(allowed.sort()).toEqual(['POST /__admin/changes/:key{.+}', 'POST /__admin/messages/:label{.+}/trigger'])
})

test('it may produce a message, but not send it', async () => {
  const trigger = 'POST /__admin/messages/m/trigger'
  expect(await statusOf(trigger)).toBe(200)
  expect(await statusOf(`${trigger}?target=queue`)).toBe(403)
  expect(await statusOf(trigger, { json: { target: 'queue' } })).toBe(403)
})

test('a verifier may fetch pacts with it, also as a password, but nobody may publish', async () => {
  const headers = { Authorization: `Basic ${btoa(`user:${readToken}`)}` }
  expect(await statusOf('POST /__broker/pacts/provider/api/for-verification', { headers, json: {} })).toBe(200)
  expect(await statusOf('GET /__broker/pacts/latest')).toBe(200)
  expect(await statusOf('POST /__broker/contracts/publish', { headers, json: {} })).toBe(403)
})

test('it is masked in logs, journals and refusals', async () => {
  await mock.call('PUT /__admin/runs/r', { headers: { Authorization: `Bearer ${adminToken}` } })
  await mock.call(`POST /__run/r/${readToken}?x=${readToken}`, { body: readToken })
  const journal = await mock.call('GET /__admin/runs/r/requests', asReader)
  const refusal = await mock.call(`GET /__admin/pacts/${readToken}`, asReader)
  expect(journal.json.requests).toHaveLength(1)
  expect(journal.text + refusal.text + JSON.stringify(mock.logs)).not.toContain(readToken)
})

test('without an admin token it opens reading alone', async () => {
  const { call } = await mockOf(FILES, { readToken })
  expect((await call('GET /__admin/pacts', asReader)).json.readOnly).toBe(true)
  expect((await call('GET /__admin/pacts', { loopback: false })).status).toBe(401)
  expect((await call('DELETE /__admin/pacts/a.json', { loopback: false })).status).toBe(403)
  expect((await call('DELETE /__admin/pacts/a.json', { ...asReader, loopback: true })).status).toBe(403)
})

test('it must differ from the admin token', () => {
  expect(() => createApp({ store: memoryStore(), adminToken, readToken: adminToken })).toThrow('must differ')
})
