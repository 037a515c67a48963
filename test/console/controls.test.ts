import { expect } from 'vitest'
import { interaction, pact } from '../support/pacts.ts'
import { browserTest, click, consoleOf, sees, signIn } from './browser.ts'

const [adminToken, readToken] = ['the-admin-token', 'the-read-token']
const FILES = {
  'a.json': pact([interaction('GET /a', { states: ['ready'] })]),
  'm.json': pact(undefined, { provider: 'events', messages: [{ description: 'placed', contents: { id: 1 } }] }),
  'mappings/cart.json': JSON.stringify({
    scenarioName: 'cart',
    requiredScenarioState: 'Started',
    newScenarioState: 'full',
    request: { method: 'POST', url: '/cart' },
    response: { status: 201 },
  }),
}

browserTest('the read token is offered nothing that it would be refused', async () => {
  const messageTarget = ['queue=http://127.0.0.1:9/']
  const { page, call } = await consoleOf(FILES, { adminToken, readToken, messageTarget, hash: '#/runs' })
  const headers = { Authorization: `Bearer ${adminToken}` }
  await call('PUT /__admin/runs/r1', { headers, json: { states: ['ready'], faults: [{ path: '/a', status: 500 }] } })
  await call('PUT /__admin/default-run', { headers, json: { run: 'r1' } })
  const offered = (name) => page.getByRole('button', { name }).count()

  await signIn(page, readToken)
  await sees(page, 'A default run is on')
  await sees(page, 'all main pacts')
  expect(await offered(/Create run|Turn off/)).toBe(0)

  await click(page, 'r1', 'link')
  await sees(page, 'answer 500')
  expect(await offered(/Delete run|Add a fault|Remove the fault/)).toBe(0)
  expect(await page.getByRole('switch').isDisabled()).toBe(true)
  expect(await page.getByRole('checkbox', { name: 'ready' }).isDisabled()).toBe(true)

  await click(page, 'Scenarios', 'link')
  expect(await page.getByLabel(/^cart/).isDisabled()).toBe(true)
  expect(await offered('Reset all')).toBe(0)

  await click(page, 'Messages', 'link')
  await click(page, /placed/, 'link')
  await page.getByRole('button', { name: 'Trigger' }).waitFor()
  expect(await page.getByLabel('Post to').count()).toBe(0)
})

browserTest('scenarios open on the default run, and those outside runs can still be chosen', async () => {
  const { page, call } = await consoleOf(FILES)
  await call('PUT /__admin/runs/r1', { json: {} })
  await call('PUT /__admin/default-run', { json: { run: 'r1' } })
  await call('POST /cart')
  await click(page, 'Reload')
  await sees(page, 'A default run is on')
  await click(page, 'Scenarios', 'link')
  expect(await page.getByLabel(/^cart/).inputValue()).toBe('full')
  expect(await page.getByLabel('Run', { exact: true }).inputValue()).toBe('r1')
  await page.getByLabel('Run', { exact: true }).selectOption('outside runs')
  await expect.poll(() => page.getByLabel(/^cart/).inputValue()).toBe('Started')
})

browserTest('on a narrow screen no tab breaks inside its word, and the page does not scroll sideways', async () => {
  const { page } = await consoleOf(FILES, { hash: '#/scenarios', viewport: { width: 360, height: 600 } })
  await page.getByLabel(/^cart/).waitFor()
  const lines = await page.locator('nav[aria-label=Views] a').evaluateAll((tabs) =>
    tabs.map((tab) => {
      const range = tab.ownerDocument.createRange()
      range.selectNodeContents(tab.firstChild)
      return range.getClientRects().length
    }),
  )
  expect(lines).toEqual(Array(8).fill(1))
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(360)
})

browserTest('at no width do the tools cover a tab or leave the page', async () => {
  const { page } = await consoleOf(FILES, {
    hash: '#/scenarios?branch=next',
    adminToken: 'admin-token',
    readToken: 'read-token',
  })
  await signIn(page, 'read-token')
  await sees(page, 'Read only')
  for (const width of [360, 600, 770, 900, 1100, 1200]) {
    await page.setViewportSize({ width, height: 600 })
    await page.getByRole('link', { name: 'Releases' }).click({ trial: true })
    expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(width)
    expect((await page.getByLabel('Branch').boundingBox()).width).toBeGreaterThan(60)
  }
})
