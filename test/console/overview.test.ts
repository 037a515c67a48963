import { expect } from 'vitest'
import { interaction, pact, TYPE } from '../support/pacts.ts'
import { browserTest, click, consoleOf, copied, region, sees } from './browser.ts'

const providers = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `${n}.json`,
      pact([interaction('GET /health', { states: [`s${n}`, 'up'], response: `p${n}` })], {
        provider: `p${n}`,
        consumer: `c${count - n}`,
      }),
    ]),
  )
const idle = interaction('POST /a', { body: { a: 1 }, matchingRules: { body: { '$.b': TYPE } } })
const partiesOf = (page, role) => page.getByRole('list', { name: role }).getByRole('link')

browserTest.each([1280, 360])('the base URL leads at a width of %i, and rows show their states', async (width) => {
  const { page } = await consoleOf(providers(25), { viewport: { width, height: 700 } })
  await sees(page.getByRole('list', { name: 'Interactions' }), 'given s0 and up')
  expect((await region(page, 'Base URL').boundingBox()).y).toBeLessThan(130)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
})

browserTest('warnings are grouped by kind, and those that change no answer are folded away', async () => {
  const { page } = await consoleOf({ ...providers(12), 'idle.json': pact([idle]) })
  const problems = region(page, 'Problems')
  await problems.getByText('shared-request').click()
  await sees(problems, 'is also answered by')
  expect(await problems.getByText('is also answered by').count()).toBe(10)
  await click(problems, 'Show more of the 12')
  await expect.poll(() => problems.getByText('is also answered by').count()).toBe(12)
  expect(await problems.getByText('unused-rule').isVisible()).toBe(false)
  await problems.getByText('1 warning that cannot change an answer').click()
  await sees(problems, 'unused-rule')
})

browserTest('a silenced kind is only counted', async () => {
  const { page } = await consoleOf({ 'idle.json': pact([idle]) }, { silence: ['unused-rule'] })
  await sees(region(page, 'Problems'), '1 warning silenced')
  expect(await region(page, 'Files').getByText('warning').count()).toBe(0)
})

browserTest('every provider can be reached, beside its consumer, and gives its own base URL', async () => {
  const { page } = await consoleOf(providers(40))
  await sees(page, '10 more providers')
  await click(page, 'Show more parties')
  await expect.poll(() => partiesOf(page, 'providers').count()).toBe(40)
  expect(await partiesOf(page, 'consumers').last().getAttribute('title')).toBe('c1')
  await partiesOf(page, 'providers').last().click()
  await sees(page, 'Only p39 answers here')
  expect(await (await fetch(`${await copied(page, 'the base URL')}/health`)).text()).toBe('p39')
})
