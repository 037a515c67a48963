import { expect } from '@playwright/test'
import { test } from './fixtures.mjs'

test('lists the items', async ({ page, run }) => {
  await run.setStates('the basket has items')
  await page.goto('/')
  await expect(page.getByRole('status')).toHaveText('Tea, Honey')
  await run.assertCalled('a basket with items', 1)
})

test('says when the basket is empty', async ({ page, run }) => {
  await run.setStates('the basket is empty')
  await page.goto('/')
  await expect(page.getByRole('status')).toHaveText('Your basket is empty')
})

test('apologises while the basket service fails', async ({ page, run }) => {
  await run.update({ faults: [{ path: '/basket', status: 503 }] })
  await page.goto('/')
  await expect(page.getByRole('status')).toHaveText('Please try again later')
})
