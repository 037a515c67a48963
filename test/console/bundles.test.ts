// The console from each cloud's built bundle, on its emulator.
import { expect, onTestFinished } from 'vitest'
import { publication } from '../broker/support.ts'
import { CLOUDS, deploy } from '../support/bundles.ts'
import { interaction, pact } from '../support/pacts.ts'
import { browserTest, click, newPage, region, sees, signIn } from './browser.ts'

browserTest.for(CLOUDS)('%s serves the page, takes an upload, answers a try and shows releases', async (cloud) => {
  const env = { PACTHOST_ADMIN_TOKEN: 'the-admin-token', PACTHOST_ACCESS_KEY: 'the-access-key' }
  const { urls, stop } = await deploy(cloud, { instances: 1, env, watched: false })
  onTestFinished(stop)
  const page = await newPage()
  await page.goto(`${urls[0]}/__admin`)
  await signIn(page, env.PACTHOST_ADMIN_TOKEN)
  const buffer = Buffer.from(pact([interaction('GET /greeting', { response: 'héllo' })]))
  await page.locator('[type=file]').setInputFiles({ name: 'a.json', mimeType: 'application/json', buffer })
  await sees(page, 'Added')
  await click(page, 'Close')
  await click(page, 'GET /greeting', 'link')
  await click(page, 'Try it', 'link')
  await click(page, 'Send')
  await page.getByLabel('Access key').fill(env.PACTHOST_ACCESS_KEY)
  await page.keyboard.press('Enter')
  expect(await region(page, 'Response').innerText()).toContain('héllo')

  const headers = { Authorization: `Bearer ${env.PACTHOST_ADMIN_TOKEN}`, 'Content-Type': 'application/json' }
  const post = (path, json) =>
    fetch(`${urls[0]}/__broker${path}`, { method: 'POST', headers, body: JSON.stringify(json) })
  const published = publication([pact([interaction('GET /a')], { consumer: 'app' })], { version: 'v7' })
  expect((await post('/contracts/publish', published)).ok).toBe(true)
  expect((await post('/environments', { name: 'prod' })).ok).toBe(true)
  await click(page, 'Releases', 'link')
  await sees(page.getByRole('table', { name: 'Matrix' }), 'No version has verified it')
  await click(page, 'v7', 'link')
  await sees(region(page, 'Verdict'), 'This is not a yes')
})
