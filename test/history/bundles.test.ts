import { expect, onTestFinished, test } from 'vitest'
import { CLOUDS, deploy, send } from '../support/bundles.ts'
import { interaction, pact } from '../support/pacts.ts'

const says = (response) => pact([interaction('GET /a', { response })])
const TOKEN = 'token-0123456789abcdef'

test.each(CLOUDS)('on %s, two instances that write at once lose no version, and either restores one', async (cloud) => {
  const { urls, stop } = await deploy(cloud, { watched: false, env: { PACTHOST_ADMIN_TOKEN: TOKEN } })
  onTestFinished(stop)
  const admin = (at, method, path, body) =>
    send(urls[at % 2], `/__admin${path}`, { method, body, headers: { authorization: `Bearer ${TOKEN}` } })
  const key = 'shop/a%20%231.json'
  const sent = ['first', 'b', 'c', 'd', 'e'].map(says)
  await admin(0, 'PUT', `/pacts/${key}`, sent[0])
  await Promise.all(sent.slice(1).map((text, at) => admin(at, 'PUT', `/pacts/${key}`, text)))
  await admin(0, 'DELETE', `/pacts/${key}`)

  const { versions } = JSON.parse((await admin(1, 'GET', `/history/${key}`)).text)
  const kept = await Promise.all(
    versions.map(async ({ id }) => (await admin(1, 'GET', `/pacts/${key}?version=${id}`)).text),
  )
  expect(kept.toSorted()).toEqual(sent.toSorted())
  await admin(1, 'POST', `/history/${key}`, JSON.stringify({ restore: versions[kept.indexOf(sent[0])].id }))
  expect((await send(urls[1], '/a')).text).toBe('first')
})
