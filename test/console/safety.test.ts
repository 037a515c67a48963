// A contract can put any page or script on the console's own origin.
import { expect } from 'vitest'
import { mockOf } from '../support/app.ts'
import { interaction, JSON_TYPE, pact, regex } from '../support/pacts.ts'
import { browserTest, click, consoleOf, copied, newPage, region, sees, served, signIn } from './browser.ts'

const adminToken = 'the-admin-token'
const html = (path, headers) =>
  interaction(`GET ${path}`, { response: { headers: { 'Content-Type': 'text/html', ...headers }, body: '<p>mocked' } })
const POLICIES = ['unsafe-none', 'same-origin', 'same-origin-allow-popups', 'noopener-allow-popups']
const FILES = {
  'pages.json': pact([
    html('/page'),
    ...POLICIES.map((policy) => html(`/${policy}`, { 'Cross-Origin-Opener-Policy': policy })),
    interaction('GET /worker.js', {
      response: { headers: { 'Content-Type': 'text/javascript', 'Service-Worker-Allowed': '/' }, body: '0' },
    }),
  ]),
}

/** Runs in a mocked page: what it can read of the window that it holds. */
function readHeld() {
  try {
    return window.held.document.querySelector('input').value
  } catch {
    return 'nothing'
  }
}

browserTest('markup in contracts, requests and responses stays text in every view', async () => {
  const markup = '<img src=/loaded onerror=alert(1)><b>x</b>'
  const hostile = interaction('GET /a', {
    description: `d ${markup}`,
    states: [`s ${markup}`],
    headers: { 'X-A': markup },
    matchingRules: { header: { 'X-A': regex(markup) } },
    response: { headers: { 'Content-Type': 'text/html' }, body: `r ${markup}` },
  })
  const messages = [{ description: `m ${markup}`, contents: { [markup]: markup } }]
  const files = { 'a.json': pact([hostile], { consumer: markup, provider: markup, messages }) }
  const { page, call, logs } = await consoleOf(files)
  await call('PUT /__admin/runs/r')
  await call('GET /__run/r/a', { headers: { 'X-A': `q ${markup}` } })
  async function showsAsText(scope, text) {
    await sees(scope, text)
    expect(await page.locator('img, b, iframe').count()).toBe(0)
  }
  await showsAsText(region(page, 'Who calls whom'), markup)
  await click(page, `d ${markup}`, 'link')
  await showsAsText(page, `matches the regex ${markup}`)
  await click(page, 'Try it', 'link')
  await click(page, 'Send')
  await showsAsText(region(page, 'Response'), `r ${markup}`)
  await click(page, 'Runs', 'link')
  await click(page, /^r /, 'link')
  await showsAsText(region(page, 'States'), `s ${markup}`)
  await click(page, /^miss/, 'link')
  await showsAsText(region(page, 'Received'), `q ${markup}`)
  await click(page, 'Messages', 'link')
  await click(page, `m ${markup}`, 'link')
  await showsAsText(region(page, 'Example'), markup)
  expect(logs.filter(({ path }) => path === '/loaded')).toEqual([])
})

browserTest('the token is asked for in a field that no browser saves, and is kept in memory alone', async () => {
  const { page, url, logs } = await consoleOf(FILES, { adminToken })
  await signIn(page, 'wrong')
  await sees(page, 'The admin token is wrong')
  expect(await page.locator('form, [type=password], input[name], input:not([autocomplete=off])').count()).toBe(0)
  const sent = []
  page.on('request', (request) => request.headers().authorization && sent.push(request.url()))
  await signIn(page, adminToken)
  await click(page, 'GET /page', 'link')
  await click(page, 'Try it', 'link')
  await click(page, 'Send')
  await sees(page, 'Answered by')
  expect(sent.length).toBeGreaterThan(0)
  expect(sent.filter((one) => !one.startsWith(`${url}/__admin/`))).toEqual([])
  expect(logs.filter(({ result }) => result === 'miss')).toEqual([])

  // The same tab, so that session storage and the window's name would carry over.
  await page.goto(`${url}/page`)
  const found = await page.evaluate(async () => [
    document.cookie + window.name,
    localStorage.length + sessionStorage.length,
    [...(await indexedDB.databases()), ...(await caches.keys())],
    (await fetch('/__admin/pacts')).status,
    JSON.stringify(navigation.entries().map((entry) => [entry.url, entry.getState()])),
  ])
  expect(found).toEqual(['', 0, [], 401, expect.not.stringContaining(adminToken)])
})

browserTest('a mocked page cannot read a console that it opens, frames, or was opened from', async () => {
  const { page, url } = await consoleOf(FILES, { adminToken })
  const open = async (from, path) =>
    (
      await Promise.all([
        page.context().waitForEvent('page'),
        from.evaluate((to) => void Object.assign(window, { held: window.open(to) }), path),
      ])
    )[0]

  await page.goto(`${url}/page`)
  const ordinary = await open(page, '/page')
  await sees(ordinary, 'mocked')
  await ordinary.evaluate(() => document.body.append(Object.assign(document.createElement('input'), { value: 'read' })))
  expect(await page.evaluate(readHeld)).toBe('read')

  await ordinary.evaluate(() => void Object.assign(window, { held: window.opener }))
  await page.goto(`${url}/__admin/`)
  await page.getByLabel('Admin token').fill(adminToken)
  expect(await ordinary.evaluate(readHeld)).toBe('nothing')

  for (const policy of POLICIES) {
    await page.goto(`${url}/${policy}`)
    const opened = await open(page, '/__admin/')
    await opened.getByLabel('Admin token').fill(adminToken)
    expect(await page.evaluate(readHeld), policy).toBe('nothing')
    await opened.close()
  }

  const framed = await page.evaluate(async () => {
    const frame = Object.assign(document.createElement('iframe'), { src: '/__admin/' })
    await new Promise((onload) => document.body.append(Object.assign(frame, { onload })))
    return frame.contentDocument?.title ?? 'nothing'
  })
  expect(framed).toBe('nothing')
})

browserTest('a mocked script is served, but cannot become a service worker', async () => {
  const { page, url } = await consoleOf(FILES, { adminToken })
  await page.goto(`${url}/page`)
  expect(await page.evaluate(async () => (await fetch('/worker.js')).status)).toBe(200)
  const registered = page.evaluate(() => navigator.serviceWorker.register('/worker.js', { scope: '/__admin/' }))
  await expect(registered).rejects.toThrow('403')
})

browserTest('a page of another origin calls the mock with credentials, but not the admin routes', async () => {
  const put = interaction('PUT /me', {
    headers: { ...JSON_TYPE, Authorization: 'Bearer a', Cookie: 'session=1' },
    body: { name: 'a' },
    response: { headers: { ...JSON_TYPE, 'X-Version': '2' }, body: { saved: true } },
  })
  const mock = await served((await mockOf({ 'a.json': pact([put]) }, { accessKey: 'the-key' })).app)
  const site = await served((await mockOf(FILES)).app)
  const page = await newPage()
  await page.context().addCookies([{ name: 'session', value: '1', url: mock }])
  await page.goto(`${site}/page`)
  const answers = await page.evaluate(async (base) => {
    const headers = { 'Content-Type': 'application/json', Authorization: 'Bearer a', 'X-Pact-Key': 'the-key' }
    async function call(credentials) {
      const response = await fetch(`${base}/me`, { method: 'PUT', headers, body: '{"name":"a"}', credentials })
      return [response.headers.get('X-Pact-Result'), response.headers.get('X-Version'), await response.json()]
    }
    return [await call('include'), await call('omit'), await fetch(`${base}/__admin/pacts`).catch(() => 'blocked')]
  }, mock)
  expect(answers).toEqual([
    ['hit', '2', { saved: true }],
    ['miss', null, expect.objectContaining({ detail: expect.stringMatching(/header cookie/i) })],
    'blocked',
  ])
})

browserTest('the page works behind a stage that the mock never sees, with or without its slash', async () => {
  const { app } = await mockOf(FILES, { basePath: '/mock' })
  const gateway = await served({
    fetch({ url, method, headers }, delivery) {
      if (!url.includes('/stage/')) return new Response(null, { status: 403 })
      return app.fetch(new Request(url.replace('/stage', '').replace(/\/$/, ''), { method, headers }), delivery)
    },
  })
  const page = await newPage()
  for (const end of ['', '/']) {
    await page.goto(`${gateway}/stage/mock/__admin${end}`)
    await sees(page, '6 interactions')
    expect(await copied(page, 'the base URL')).toBe(`${gateway}/stage/mock`)
  }
})
