// /__broker in each cloud's built bundle, over an emulator of its store.
import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { bundleOf, deploy, send } from '../support/bundles.ts'
import { interaction, pact } from '../support/pacts.ts'
import { publication } from './support.ts'

test.each(['workers', 'lambda', 'azure'])('%s loses no merge between two instances', async (cloud) => {
  const { urls, stop } = await deploy(cloud, {
    env: { PACTHOST_ADMIN_TOKEN: 'admin-token', PACTHOST_REFRESH_SECONDS: '0' },
    watched: false,
  })
  onTestFinished(stop)
  const headers = { authorization: 'Bearer admin-token', 'content-type': 'application/json' }
  const publish = (n) => {
    const body = JSON.stringify(publication(pact([interaction(`GET /${n}`)]), { onConflict: 'merge' }))
    return send(urls[n % 2], '/__broker/contracts/publish', { method: 'POST', headers, body })
  }
  expect((await Promise.all([0, 1, 2, 3].map(publish))).map(({ status }) => status)).toEqual([200, 200, 200, 200])
  for (const servedOrRecorded of ['latest', 'version/1']) {
    const { text } = await send(urls[0], `/__broker/pacts/provider/api/consumer/web/${servedOrRecorded}`, { headers })
    expect(JSON.parse(text).interactions).toHaveLength(4)
  }
  expect(readFileSync(bundleOf(cloud), 'utf8').includes('x-opc-config')).toBe(false)
})
