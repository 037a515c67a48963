// One mock for each worker, and one run for each test, so that tests in parallel do not steer each other.
import { once } from 'node:events'
import { test as base } from '@playwright/test'
import { startServer } from 'pacthost/node'
import { createShop } from './app.mjs'

export const test = base.extend({
  mock: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { client, close } = await startServer({ dir: new URL('pacts', import.meta.url) })
      await use(client)
      await close()
    },
    { scope: 'worker' },
  ],

  /** A test fails if the page made a call that the contract does not allow. */
  run: async ({ mock }, use) => {
    const run = await mock.createRun()
    await use(run)
    await run.assertNoMisses()
  },

  baseURL: async ({ run }, use) => {
    const shop = createShop({ basketUrl: run.url }).listen(0, '127.0.0.1')
    await once(shop, 'listening')
    await use(`http://127.0.0.1:${shop.address().port}`)
    shop.close()
  },
})
