import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { browserTest, click, consoleOf, sees } from '../console/browser.ts'
import { disagreements, lacksWireMock, startWireMock } from '../formats/wiremock/real-wiremock.ts'
import { CLOUDS, deploy, putAll } from '../support/bundles.ts'
import { LOAF, OVEN, TICKETS } from './files.ts'

test.each(CLOUDS)('two instances on %s share their scenarios', async (cloud) => {
  const deployment = await deploy(cloud, { watched: false })
  onTestFinished(() => deployment.stop())
  await putAll(deployment.pacts, Object.entries({ ...TICKETS, ...LOAF }))
  const textOf = async (n, path, method) => (await fetch(deployment.urls[n % 2] + path, { method })).text()
  expect([await textOf(0, '/loaf'), await textOf(1, '/loaf'), await textOf(0, '/loaf')]).toEqual([
    'dough',
    'risen',
    'baked',
  ])
  const tickets = await Promise.all(Array.from({ length: 8 }, (_, n) => textOf(n, '/ticket', 'POST')))
  expect(tickets.sort()).toEqual([...'01234567'])
})

test.skipIf(lacksWireMock)('real WireMock goes through the same states', async () => {
  const wiremock = await startWireMock()
  onTestFinished(() => wiremock.stop())
  const lines = fc.sample(fc.constantFrom('GET /oven', 'POST /oven', 'DELETE /oven', 'GET /door'), {
    seed: 1,
    numRuns: 60,
  })
  const answers = await wiremock.compare(
    { 'mappings/oven.json': Object.values(OVEN)[0] },
    lines.map((line) => [line]),
  )
  expect(disagreements(answers)).toEqual([])
  expect(new Set(answers.map(({ theirs }) => theirs.body ?? theirs)).size).toBe(6)
})

browserTest('the console shows, sets and resets a scenario', async () => {
  const { page, call } = await consoleOf({ ...OVEN, ...LOAF })
  await click(page, 'Scenarios', 'link')
  await sees(page, 'bakery/loaf')
  await page.getByLabel('oven (bakery)').selectOption('hot')
  await expect.poll(async () => (await call('GET /oven')).text).toBe('hot')
  await click(page, 'Reset all')
  await expect.poll(() => page.getByLabel('oven (bakery)').inputValue()).toBe('Started')
  expect((await call('GET /oven')).text).toBe('cold')
})
