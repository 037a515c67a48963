import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { describe, expect } from 'vitest'
import { casesOf, pactFiles } from '../../bench/workload.mjs'
import { MESSAGE_FILES } from '../messages/support.ts'
import { interaction, JSON_TYPE, pact, rules } from '../support/pacts.ts'
import { browserTest, click, consoleOf, copied, region, sees, served, signIn } from './browser.ts'

const ORDER = interaction('POST /orders', {
  description: 'a new order',
  headers: JSON_TYPE,
  body: { sku: "it's $HOME `id`", count: 2, price: 'EXACT' },
  matchingRules: { body: { '$.count': rules({ match: 'integer' }) } },
  response: { status: 201, headers: JSON_TYPE, body: { id: 'HUGE', price: 'EXACT' } },
})
const FILES = {
  'shop.json': pact([
    ORDER,
    interaction('GET /cart', { description: 'an empty cart', states: ['empty'], response: 'nothing' }),
    interaction('GET /cart', { description: 'a full cart', states: ['füll, 満'], response: 'pears' }),
  ])
    .replaceAll('"EXACT"', '10.0')
    .replace('"HUGE"', '9007199254740993'),
}

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer()
    for (const [name, text] of entries) transfer.items.add(new File([text], name))
    return transfer
  }, Object.entries(files))
  await page.dispatchEvent('body', 'dragover', { dataTransfer })
  await sees(page, 'Drop to store in')
  await page.dispatchEvent('body', 'drop', { dataTransfer })
}

async function tryOut(page, description) {
  await click(page, 'Try', 'link')
  await page.getByRole('heading', { name: 'Try a request' }).waitFor()
  await click(page, description, 'link')
  await page.getByRole('heading', { name: description }).waitFor()
}

describe('contracts', () => {
  browserTest('files are uploaded by dropping, replaced and deleted after a yes, and downloaded', async () => {
    const { page, call } = await consoleOf({})
    await sees(page, 'No contracts yet')
    await drop(page, { 'a #1.json': FILES['shop.json'], 'bad.json': '{' })
    await sees(page, 'Added')
    await sees(page, /Nothing was stored.*line 1/)
    await click(page, 'Close')
    await sees(page, 'a full cart')
    expect((await call('GET /cart')).text).toBe('nothing')

    const next = pact([interaction('GET /cart', { response: 'new' })])
    await page.locator('[type=file]').setInputFiles({ name: 'a #1.json', mimeType: '', buffer: Buffer.from(next) })
    await sees(page, 'Already in the store')
    expect((await call('GET /cart')).text).toBe('nothing')
    await click(page, 'Replace the file')
    await sees(page, 'Replaced')
    await click(page, 'Close')
    const [download] = await Promise.all([page.waitForEvent('download'), click(page, 'Download')])
    expect(readFileSync(await download.path(), 'utf8')).toBe(next)

    await click(page, 'Delete a #1.json')
    await click(page, 'Cancel')
    expect((await call('GET /cart')).text).toBe('new')
    await click(page, 'Delete a #1.json')
    await click(page.getByRole('dialog'), 'Delete')
    await sees(page, 'No contracts yet')
    expect((await call('GET /cart')).result).toBe('miss')
  })

  browserTest('errors stand out, and a branch is read, tried and uploaded to', async () => {
    const next = pact([interaction('GET /cart', { description: 'an empty cart', states: ['empty'], response: 'soon' })])
    const { page, store } = await consoleOf({ ...FILES, 'broken.json': '[', '_branches/a~b/shop.json': next })
    await sees(region(page, 'Problems'), 'Error in broken.json')
    await page.getByLabel('Branch').selectOption('a~b')
    await sees(page, 'Contracts on a~b')
    expect(await page.getByText('a full cart').count()).toBe(0)
    await drop(page, { 'more.json': pact([], { provider: 'more' }) })
    await sees(page, 'Added')
    expect(await store.get('_branches/a~b/more.json')).toBeDefined()
    await click(page, 'Close')
    await tryOut(page, 'an empty cart')
    await click(page, 'Send')
    await sees(region(page, 'Response'), 'soon')
  })

  browserTest('the copied curl lines run as they are, and hold no secret', async () => {
    const secrets = { adminToken: 'the-admin-token', accessKey: 'the-access-key' }
    const { page } = await consoleOf(FILES, { ...secrets, basePath: '/mock' })
    const env = { PATH: process.env.PATH, PACTHOST_ACCESS_KEY: secrets.accessKey }
    async function output() {
      const line = await copied(page, 'the curl line')
      expect(line).not.toMatch(/the-admin-token|the-access-key/)
      return (await promisify(execFile)('sh', ['-c', line], { env })).stdout
    }
    await signIn(page, secrets.adminToken)
    await click(page, 'a new order', 'link')
    await sees(page, 'body $.count is an integer')
    expect(await output()).toBe('{"id":9007199254740993,"price":10.0}')

    await tryOut(page, 'a full cart')
    await click(page, 'Send')
    await page.getByLabel('Access key').fill('wrong')
    await page.keyboard.press('Enter')
    await sees(page, 'That is not the access key')
    await page.getByLabel('Access key').fill(secrets.accessKey)
    await page.keyboard.press('Enter')
    await sees(region(page, 'Response'), 'pears')
    await page.getByLabel('Path and query').fill('/__key/the-access-key/cart?code=the-access-key')
    expect(await output()).toBe('pears')
  })

  browserTest('10,000 interactions are searched and walked by keyboard, with few rows in the page', async () => {
    const { page } = await consoleOf(Object.fromEntries(pactFiles(casesOf(10_000))), { refreshSeconds: 600 })
    await sees(page, '970 more providers')
    expect(await page.locator('li').count()).toBeLessThan(150)
    for (const key of ['/', 'ArrowDown', 'End']) await page.keyboard.press(key)
    await page.locator('a:focus', { hasText: 'request 9999' }).waitFor()
    for (const key of ['ArrowUp', 'Enter']) await page.keyboard.press(key)
    await page.getByRole('heading', { name: 'request 9998' }).waitFor()
    await page.reload()
    await page.locator('[aria-current=true]', { hasText: 'request 9998' }).waitFor()
    await page.getByRole('searchbox').fill('post SERVICE123/')
    await sees(page, '3 of 10,000 interactions')
  })
})

describe('try', () => {
  browserTest('shows a hit with its number literals, and a miss with the difference marked', async () => {
    const { page } = await consoleOf(FILES)
    await tryOut(page, 'a new order')
    await click(page, 'Send')
    await sees(page, 'Answered by a new order')
    expect(await region(page, 'Response').innerText()).toMatch(/201.*"id": 9007199254740993,\s+"price": 10\.0\b/s)

    const body = page.getByLabel('Body')
    await body.fill((await body.inputValue()).replace('"count": 2', '"count": 2.50'))
    await body.press('Control+Enter')
    await sees(page.getByRole('table'), 'is not an integer')
    expect(await region(page, 'Received').locator('mark').allTextContents()).toEqual(['  "count": 2.50,'])
  })

  browserTest('sends multipart and binary bodies exactly, and says what a browser cannot do', async () => {
    const multipart = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\nx\r\n--b--\r\n'
    const { page, logs } = await consoleOf({
      'a.json': pact([
        interaction('POST /form', { headers: { 'Content-Type': 'multipart/form-data; boundary=b' }, body: multipart }),
        interaction('PUT /image', { headers: { 'Content-Type': 'image/png' }, body: 'AP8B' }),
        interaction('GET /search', { headers: { ...JSON_TYPE, Cookie: 'a=1' }, body: { q: 1 } }),
        interaction('GET /away', { response: { status: 302, headers: { Location: '/followed' } } }),
      ]),
    })
    for (const description of ['POST /form', 'PUT /image']) {
      await tryOut(page, description)
      await click(page, 'Send')
      await sees(page, `Answered by ${description}`)
    }
    await tryOut(page, 'GET /search')
    await sees(page, /cannot send a body with GET.*does not let a page set Cookie/)
    await tryOut(page, 'GET /away')
    await click(page, 'Send')
    await sees(page, 'The answer is a redirect')
    expect(JSON.stringify(logs)).not.toContain('/followed')
    await page.getByLabel('Path and query').fill('/a/%2e%2E/../b')
    await sees(page, 'would rewrite the dots')
    expect(await page.getByRole('button', { name: 'Send' }).isDisabled()).toBe(true)
  })
})

describe('runs', () => {
  browserTest('a run is created and steered, and its miss is shown beside the closest interaction', async () => {
    const { page, call, url } = await consoleOf(FILES, { hash: '#/runs' })
    await page.getByLabel('Run id').fill('r1')
    await click(page, 'Create run')
    expect(await copied(page, 'the base URL')).toBe(`${url}/__run/r1`)
    await page.getByLabel('füll, 満').check()
    await sees(page, '1 active')
    await click(page, 'Add a fault')
    await page.getByLabel('Interaction or path').fill('a full cart')
    await page.getByLabel('Times').fill('1')
    await page.keyboard.press('Enter')
    await sees(page, 'answer 503, for the first call')
    expect((await call('GET /__run/r1/cart')).status).toBe(503)
    expect((await call('GET /__run/r1/cart')).text).toBe('pears')
    await call('POST /__run/r1/orders?x=1', { json: { sku: ORDER.request.body.sku, count: '3', extra: [true] } })

    await sees(page, '3 requests')
    await sees(region(page, 'Never used'), '2 interactions')
    expect(await region(page, 'Never used').innerText()).not.toContain('a full cart')
    await click(page, 'Remove the fault')
    await sees(page, 'None. A fault')
    await click(page, 'Misses')
    await sees(page, /^1 request$/)
    await click(page, /miss POST \/orders/, 'link')
    await sees(region(page, 'Expected'), '"price"')
    const marks = async (side) => (await region(page, side).locator('mark').allTextContents()).map((one) => one.trim())
    expect(await marks('Received')).toEqual(['?x=1', '"count": "3",', '"extra": [', 'true', ']'])
    expect(await marks('Expected')).toEqual(['"count": 2,', '"price": 10.0'])

    await click(page, 'Runs', 'link')
    await page.getByLabel('Run id').fill('r1')
    await click(page, 'Create run')
    await sees(page, 'There is already a run')
    await click(page, /^r1/, 'link')
    await click(page, 'Delete run')
    await click(page.getByRole('dialog'), 'Delete')
    await sees(page, 'No runs yet')
  })

  browserTest("a link opens an old request of a long journal, against its own branch's contract", async () => {
    const next = pact([{ ...ORDER, request: { ...ORDER.request, body: { soon: 1 } } }])
    const { page, call, url } = await consoleOf({ ...FILES, '_branches/next/shop.json': next })
    await call('PUT /__admin/runs/r')
    await call('POST /__run/r/__branch/next/orders', { json: {} })
    for (let count = 0; count < 120; count++) await call('GET /__run/r/cart')
    const [{ id }] = (await call('GET /__admin/runs/r/requests')).json.requests
    await page.goto(`${url}/__admin/#/runs/r/${id}`)
    await sees(region(page, 'Expected').locator('mark'), '"soon": 1')
    await click(page, 'Load older (21)')
    await page.locator('[aria-current=true]', { hasText: 'is missing' }).waitFor()
    await call('GET /__run/r/cart')
    await sees(page, '122 requests')
    expect(await page.locator('[aria-setsize="122"]').count()).toBeGreaterThan(0)
  })
})

browserTest('messages are listed, triggered and posted', async () => {
  const received = []
  const target = await served({
    async fetch(request) {
      received.push(await request.text())
      return new Response(null, { status: 202 })
    },
  })
  const { page } = await consoleOf(MESSAGE_FILES, { hash: '#/messages', messageTarget: [`inbox=${target}`] })
  await click(page, /an order.*sent/, 'link')
  await page.getByLabel('State parameters').fill('{"id": 77}')
  await page.getByLabel('Post to').selectOption('inbox')
  await click(page, 'Trigger')
  await sees(page, 'Posted to inbox, which answered 202')
  expect(await region(page, 'Produced').innerText()).toMatch(/"id": 77,.*"total": 10\.0/s)
  expect(received).toEqual([expect.stringContaining('"id":77,"status":"sent"')])

  await click(page, 'a quote', 'link')
  await page.getByLabel('Request').fill('{"name": 5}')
  await click(page, 'Trigger')
  await sees(page.getByRole('table'), 'is a number, not a string')
})

browserTest('every view fits a narrow screen, and a stale link says what is gone', async () => {
  const long = pact([interaction(`GET /${'x'.repeat(300)}`, { states: ['y'.repeat(300)] })], {
    provider: 'z'.repeat(300),
  })
  const { page, call, url } = await consoleOf(
    { ...MESSAGE_FILES, 'long.json': long },
    { viewport: { width: 340, height: 700 } },
  )
  await call('PUT /__admin/runs/r')
  await call('GET /__run/r/xxx')
  const [{ id }] = (await call('GET /__admin/interactions')).json.interactions
  const [entry] = (await call('GET /__admin/runs/r/requests')).json.requests
  const views = {
    contracts: 'Who calls whom',
    [`contracts/${id}`]: 'From a terminal',
    [`try/${id}`]: 'Path and query',
    runs: 'New run',
    'runs/r': 'Base URL',
    [`runs/r/${entry.id}`]: 'Answered 404',
    'messages/image': 'No message has this id',
    'contracts/gone': 'Unknown interaction',
    'runs/gone': 'Unknown run',
    nowhere: 'no such view',
  }
  for (const [link, text] of Object.entries(views)) {
    await page.goto(`${url}/__admin/#/${link}`)
    await sees(page, text)
    expect(await page.evaluate(() => document.documentElement.scrollWidth), link).toBe(340)
  }
})
