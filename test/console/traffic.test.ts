import { expect, onTestFinished } from 'vitest'
import { FILES } from '../runs/support.ts'
import { CLOUDS, deploy, putAll, send } from '../support/bundles.ts'
import { browserTest, click, consoleOf, newPage, region, sees, signIn } from './browser.ts'

const PATIENT = { timeout: 30_000 }
const rows = (page) => page.getByRole('list', { name: 'Requests', exact: true }).locator('code').allInnerTexts()
const shows = (page, wanted) => expect.poll(() => rows(page), PATIENT).toEqual(wanted)
const focused = (page) => page.evaluate(() => document.activeElement.textContent)

browserTest.for(CLOUDS)('%s: a miss sent to one instance is explained and steered from the other', async (cloud) => {
  const env = { PACTHOST_ADMIN_TOKEN: 'the-admin-token', PACTHOST_REFRESH_SECONDS: '1' }
  const { urls, pacts, stop } = await deploy(cloud, { env, watched: false })
  onTestFinished(stop)
  await putAll(pacts, Object.entries(FILES))
  const page = await newPage()
  await page.goto(`${urls[1]}/__admin/#/traffic`)
  await signIn(page, env.PACTHOST_ADMIN_TOKEN)
  await sees(page, 'No requests yet')

  const post = (body) =>
    send(urls[0], '/cart', { method: 'POST', headers: { 'content-type': 'application/json' }, body })
  expect([(await post('{"item": "pear"}')).status, (await post('{"item": 4711}')).status]).toEqual([201, 404])
  await shows(page, ['POST /cart', 'POST /cart'])
  await click(page, 'miss POST /cart', 'link')
  await sees(page.getByRole('alert'), /The closest is "add an item".*\$\.item/)
  await sees(page.locator('.differences'), '4711')

  const headers = { authorization: `Bearer ${env.PACTHOST_ADMIN_TOKEN}` }
  await send(urls[1], '/__admin/runs/r', { method: 'PUT', headers, body: '{"states": ["full"]}' })
  await page.evaluate(() => location.assign('#/runs/r'))
  await page.getByRole('switch').click()
  await sees(page, 'A default run is on')
  await expect.poll(async () => (await send(urls[0], '/cart')).text, PATIENT).toBe('apples')
  await shows(page, ['GET /cart'])
})

browserTest('traffic is live and filtered, and a request can be sent again', async () => {
  const { page, call } = await consoleOf(FILES, { hash: '#/traffic' })
  await sees(page, 'No requests yet')
  await call('GET /user')
  await call('POST /__provider/api/cart', { json: { item: 1 }, headers: { Authorization: 'Bearer abc' } })
  await shows(page, ['POST /cart', 'GET /user'])
  await click(page, 'Hits')
  await shows(page, ['GET /user'])
  await click(page, 'All')
  await page.getByLabel('Time').selectOption('5m')
  await page.getByLabel('Search requests').fill('post')
  await shows(page, ['POST /cart'])

  await click(page, 'POST /cart', 'link')
  await click(page, 'Send again', 'link')
  await sees(page, 'Credentials were recorded as ***')
  expect(await page.getByLabel('Path and query').inputValue()).toBe('/__provider/api/cart')
  await expect.poll(() => focused(page), PATIENT).toBe('Send')
  await page.getByLabel('Body').fill('{"item": "pear"}')
  await click(page, 'Send')
  await sees(page, 'Answered by add an item')
})

browserTest("a run's request is sent again in that run", async () => {
  const { page, call, url } = await consoleOf(FILES)
  await call('PUT /__admin/runs/r', { json: { states: ['full'] } })
  await call('GET /__run/r/cart')
  await page.goto(`${url}/__admin/#/runs/r`)
  await click(page, 'GET /cart', 'link')
  await click(page, 'Send again', 'link')
  await click(page, 'Send')
  await sees(page, 'Answered by a full cart')
})

browserTest('a run shows its active states first, and every view shows while it is the default', async () => {
  const { page, call, url } = await consoleOf(FILES)
  await call('PUT /__admin/runs/r', { json: { states: ['full'] } })
  await page.goto(`${url}/__admin/#/runs/r`)
  const states = () => region(page, 'States').locator('.entry').allInnerTexts()
  await expect.poll(async () => (await states()).slice(0, 3), PATIENT).toEqual(['full', 'a user', 'empty'])
  await page.getByLabel('empty').check()
  await sees(page, '2 active')
  expect((await states()).slice(0, 3)).toEqual(['full', 'a user', 'empty'])

  await page.getByRole('switch').click()
  await click(page, 'Messages', 'link')
  await sees(page, 'A default run is on')
  await click(page, 'Turn off')
  await page.getByText('A default run is on').waitFor({ state: 'detached' })
  expect((await call('GET /__admin/default-run')).json).toEqual({ run: null })
})

browserTest('after "Try it" the focus is on Send, and a row of the list keeps it', async () => {
  const { page } = await consoleOf(FILES)
  await click(page, 'a full cart', 'link')
  await page.getByRole('link', { name: 'Try it' }).press('Enter')
  await expect.poll(() => focused(page), PATIENT).toBe('Send')
  await page.keyboard.press('Enter')
  await sees(page, 'Answered by a full cart')
  await click(page, 'an empty cart', 'link')
  await page.getByRole('heading', { name: 'an empty cart' }).waitFor()
  expect(await focused(page)).toContain('an empty cart')
})

browserTest('the view says when recent traffic is off', async () => {
  const { page } = await consoleOf(FILES, { hash: '#/traffic', noTraffic: true })
  await sees(page, 'Recent traffic is off')
})
