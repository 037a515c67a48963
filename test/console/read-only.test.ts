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
