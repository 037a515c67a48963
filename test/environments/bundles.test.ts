// The ledger's place, an environment and a webhook in each cloud's built bundle, over an emulator of its store.
import { expect, onTestFinished, test } from 'vitest'
import { listAll } from '../../src/storage/blob-store.ts'
import { CLOUDS, deploy, send } from '../support/bundles.ts'
import { interaction, pact } from '../support/pacts.ts'
import { hook, receiver, slot } from '../webhooks/support.ts'
import { pipelineOver } from './support.ts'

test.each(CLOUDS)('%s announces on one instance, and serves what is deployed on another', async (cloud) => {
  const { url, received } = await receiver((response, _, count) => response.writeHead(count === 1 ? 401 : 204).end())
  const env = {
    PACTHOST_ADMIN_TOKEN: 'admin-token',
    PACTHOST_REFRESH_SECONDS: '0',
    PACTHOST_WEBHOOKS: JSON.stringify(hook({ url, body: { version: slot('consumerVersionNumber') } })),
  }
  const { urls, bucket, stop } = await deploy(cloud, { env, watched: false })
  onTestFinished(stop)
  const callerOf = (instance) => async (line, json) => {
    const [method, path] = line.split(' ')
    const headers = { authorization: 'Bearer admin-token', 'content-type': 'application/json' }
    const { status, text } = await send(instance, path, { method, headers, body: json && JSON.stringify(json) })
    return { status, json: JSON.parse(text) }
  }
  const [pipeline, other] = [pipelineOver(callerOf(urls[0])), callerOf(urls[1])]

  await pipeline.publish(pact([interaction('GET /a', { response: 'one' })]), '1')
  // These two may be frozen from the moment that they reply.
  if (cloud !== 'workers') expect(received).toHaveLength(1)
  const failed = async () => (await other('GET /__admin/webhooks/deliveries?result=failed')).json.deliveries
  await expect.poll(failed, { timeout: 20_000 }).toHaveLength(1)
  const resent = await other(`POST /__admin/webhooks/deliveries/${(await failed())[0].id}/resend`, {})
  expect([resent.json.result, received[1].body]).toEqual(['delivered', '{"version":"1"}'])

  await pipeline.createEnvironment('prod')
  await pipeline.deploy('web', '1', 'prod')
  await pipeline.publish(pact([interaction('GET /a', { response: 'two' })]), '2')
  for (const { key } of await listAll(bucket, 'pacthost-data/')) await bucket.delete(key)
  expect((await send(urls[1], '/__environment/prod/a')).text).toBe('one')
  expect((await send(urls[1], '/a')).text).toBe('two')
  expect(await listAll(bucket, 'pacthost-ledger/')).not.toEqual([])
})
