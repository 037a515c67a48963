import { expect } from 'vitest'
import { answering, documentOf } from '../formats/openapi/support.ts'
import { browserTest, click, consoleOf, sees } from './browser.ts'

const paths = Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`/things${n}/{id}`, { get: answering(n) }]))

browserTest('hundreds of operations are listed and found, and their answers are marked', async () => {
  const { page, call } = await consoleOf({ 'api.json': documentOf(paths) }, { hash: '#/contracts' })
  await sees(page, 'from OpenAPI alone')
  const rows = page.getByRole('list', { name: 'Interactions' }).getByRole('listitem')
  expect(await rows.count()).toBeLessThan(60)
  await page.getByLabel('Search interactions').fill('things599')
  await click(page, /things599/, 'link')
  await sees(page, 'This rests on an OpenAPI document alone')

  await call('GET /things7/x')
  await page.evaluate(() => location.assign('#/traffic'))
  await click(page, /OpenAPI alone/, 'link')
  await sees(page, 'no contract covers it')
})
