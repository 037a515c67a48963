import { expect } from 'vitest'
import { answering, documentOf } from '../formats/openapi/support.ts'
import { interaction, pact } from '../support/pacts.ts'
import { browserTest, click, consoleOf, region, sees } from './browser.ts'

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

browserTest("a consumer's run, a miss and Try tell a document's answers from a contract's", async () => {
  const parameters = [{ name: 'size', in: 'query', required: true, schema: { type: 'integer' } }]
  const files = {
    'api.json': documentOf({ ...paths, '/sized': { get: { ...answering(1), parameters } } }),
    'web.json': pact([interaction('GET /a', { states: ['zebras exist'] })], { consumer: 'web' }),
  }
  const { page, call } = await consoleOf(files)
  await sees(region(page, 'Who calls whom'), 'any (OpenAPI alone)')
  await call('PUT /__admin/runs/r1', { json: { consumer: 'web' } })
  for (const path of ['/a', '/things7/x', '/things7/y', '/sized']) await call(`GET /__run/r1${path}`)
  await page.evaluate(() => location.assign('#/runs/r1'))
  await sees(region(page, 'From OpenAPI alone'), '2 of 3 hits')
  const states = await page.getByRole('list', { name: 'States' }).getByRole('listitem').allInnerTexts()
  expect(states.slice(0, 2)).toEqual(['zebras exist', expect.stringContaining('GET /sized')])

  await click(page, /sized/, 'link')
  await sees(page, 'Api, from OpenAPI alone')
  await sees(page.getByRole('table', { name: 'Differences' }), 'as in the document')
  await click(page, /things7\/x/, 'link')
  await sees(page, 'no contract covers it')
  await click(page, 'Send again', 'link')
  await click(page, /^Send/)
  await sees(page, /Answered by .*, from OpenAPI alone/)
})
