import { expect } from 'vitest'
import { memoryStore } from '../../src/index.ts'
import { recordResult } from '../../src/ledger/results.ts'
import { readVersion } from '../../src/ledger/versions.ts'
import { StorageError } from '../../src/storage/blob-store.ts'
import { noLedger } from '../../src/storage/ledger-place.ts'
import { gateOf, pactOf, runningGate, watched } from '../ledger/support.ts'
import { hook, receiver } from '../webhooks/support.ts'
import { browserTest, click, copied, newPage, region, sees, served, signIn } from './browser.ts'

const MARKUP = '<img src=x onerror=alert(1)>'

async function open({ mock }, hash, viewport) {
  const page = await newPage({ viewport })
  await page.goto(`${await served(mock.app)}/__admin/#/${hash}`)
  return page
}

const rowsOf = (page, name) => page.getByRole('table', { name }).locator('tbody tr')
const answerOf = (page) => region(page, 'Verdict').getByRole('heading').innerText()

/** web@1 is live and has passed. web@2 has failed with api@1, and passed the document of shop. web@3 has no result. */
async function busyGate(options) {
  const gate = await runningGate({}, options)
  await gate.publish('web@2', 'api shop', { branch: 'main', paths: 'ab', tags: [MARKUP] })
  await gate.verify('web@2', 'api@1', false)
  const { hash } = (await readVersion(gate.ledger, 'web', '2')).pacts.find(({ provider }) => provider === 'shop')
  const compared = { consumer: 'web', provider: 'shop', hash, providerVersion: 's1', detail: MARKUP }
  await recordResult(gate.ledger, { ...compared, outcome: 'passed', method: 'comparison' })
  await gate.deploy('shop@s1', MARKUP)
  await gate.publish('web@3', 'api', { branch: 'next', paths: 'abc' })
  return gate
}

browserTest('the matrix is filtered and paged, marks a comparison, and fits a narrow screen', async () => {
  const gate = await busyGate()
  const page = await open(gate, 'releases', { width: 360, height: 700 })
  const rows = rowsOf(page, 'Matrix')
  await sees(rows.filter({ hasText: 'shop' }), 'by document')
  await sees(rows.filter({ hasText: 'api' }), 'No version has verified it')
  await sees(page, `tag ${MARKUP}`)
  expect(await page.locator('img').count()).toBe(0)
  expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(360)

  for (let number = 4; number <= 27; number++) await gate.publish(`web@${number}`, 'api', { branch: 'next' })
  await page.getByLabel('Consumer', { exact: true }).selectOption('web')
  await page.getByLabel('Provider', { exact: true }).selectOption('api')
  await click(page, 'Next page', 'link')
  await sees(rows.first(), 'failed')
  expect(await rows.count()).toBe(2)
  await page.getByLabel('Consumer version').fill('3')
  await page.keyboard.press('Enter')
  await sees(rows, 'No version has verified it')
  expect(await rows.count()).toBe(1)
})

browserTest('a verdict is explained, and goes when an input changes or the ledger fails', async () => {
  let isDown = false
  const ledger = watched(memoryStore(), () => isDown && Promise.reject(new StorageError('Access denied', 'denied')))
  const page = await open(await busyGate({ ledger }), 'releases/can-i-deploy?application=web&version=1')
  expect(await answerOf(page)).toBe('Yes')
  for (const [version, answer, words] of [
    ['2', 'No', 'The verification of the pact of version "2" of "web" by version "1" of "api" failed.'],
    ['3', 'Unknown', 'This is not a yes'],
    [MARKUP, 'No', `has the number "${MARKUP}"`],
    ['1', 'Yes', 'Every verification that is needed has passed.'],
  ]) {
    await page.getByLabel('Version').fill(version)
    expect(await region(page, 'Verdict').count()).toBe(0)
    await click(page, 'Ask')
    expect(await answerOf(page)).toBe(answer)
    await sees(region(page, 'Verdict'), words)
  }
  isDown = true
  await click(page, 'Ask')
  await sees(page, 'Ledger unavailable')
  expect(await region(page, 'Verdict').count()).toBe(0)

  await click(page, 'Contracts', 'link')
  await sees(region(page, 'Who calls whom'), 'Verification is not shown')
  await click(page, 'Releases', 'link')
  await sees(page, 'pacthost deploy')
})

browserTest(
  'a link to another question is answered, and a commit hash is shown short but asked about whole',
  async () => {
    const gate = await busyGate()
    const hash = '0123456789abcdef'.repeat(3).slice(0, 40)
    await gate.publish(`web@${hash}`, 'api')
    const page = await open(gate, 'releases/matrix')
    await click(page, '0123456789…', 'link')
    expect([await answerOf(page), await page.getByLabel('Version').inputValue()]).toEqual(['Yes', hash])
    await page.getByLabel('Version').fill('half typed')
    await page.evaluate(() => location.assign('#/releases/can-i-deploy?application=web&version=3'))
    await sees(region(page, 'Verdict'), 'Where a result is missing')
    expect([await answerOf(page), await page.getByLabel('Version').inputValue()]).toEqual(['Unknown', '3'])
  },
)

browserTest('a mock without a ledger says how to give it one', async () => {
  const page = await open(await gateOf({}, { ledger: noLedger('The pacts are given as files') }), 'releases')
  await sees(page, 'set --ledger')
})

browserTest('an environment shows what is live, and its URL and a run serve that', async () => {
  const page = await open(await busyGate(), 'releases/environments')
  await sees(rowsOf(page, 'Live versions').filter({ hasText: 'shop' }), `on ${MARKUP}`)
  const statuses = async (url) => [(await fetch(`${url}/a`)).status, (await fetch(`${url}/b`)).status]
  expect(await statuses(await copied(page, 'the mock URL of prod'))).toEqual([200, 404])
  await click(page, 'Runs', 'link')
  await page.getByLabel('Environment').selectOption('prod')
  await click(page, 'Create run')
  await sees(page, 'Serves environment prod')
  expect(await statuses(await copied(page, 'the base URL'))).toEqual([200, 404])
})

browserTest('the diagram marks each party by its worst pact, and says it in words', async () => {
  const page = await open(await busyGate(), 'contracts')
  const diagram = region(page, 'Who calls whom')
  const markOf = (name) => diagram.getByTitle(name, { exact: true }).getByRole('img').getAttribute('aria-label')
  expect([await markOf('web'), await markOf('api'), await markOf('shop')]).toEqual(['failed', 'failed', 'passed'])
  await diagram.getByText('1 failed').click()
  await sees(rowsOf(page, 'Checks').last(), 'by document')
  await page.getByLabel('Branch').selectOption('next')
  await sees(diagram, '1 unknown')
  expect(await markOf('api')).toBe('unknown')
})

browserTest('a team that has never published is told how, and the diagram calls no ledger', async () => {
  const calls = []
  const ledger = watched(memoryStore(), (method) => calls.push(method))
  const page = await open(await gateOf({ 'a.json': pactOf('web', 'api') }, { ledger }), 'contracts')
  await region(page, 'Who calls whom').waitFor()
  await page.waitForLoadState('networkidle')
  expect(calls).toEqual([])
  await click(page, 'Releases', 'link')
  await sees(page, 'Nothing has been published yet')
  expect(await copied(page, 'the command')).toMatch(/^pact broker publish .* http:\/\/127.0.0.1:\d+\/__broker$/)
  await click(page, 'Webhooks', 'link')
  await sees(page, 'No webhooks are defined')
})

browserTest('a failed delivery is sent again, but not with the read token', async () => {
  const { url, received } = await receiver((response, _, count) => response.writeHead(count < 3 ? 403 : 200).end())
  const options = { data: memoryStore(), webhooks: JSON.stringify(hook({ url })) }
  const gate = await gateOf({}, options)
  await gate.publish('web@1', 'api')

  const guarded = await gateOf({}, { ...options, adminToken: 'admin-token', readToken: 'read-token' })
  const reading = await open(guarded, 'releases/webhooks')
  await signIn(reading, 'read-token')
  await sees(rowsOf(reading, 'Deliveries'), 'failed')
  expect(await reading.getByRole('button', { name: 'Send again' }).count()).toBe(0)

  const page = await open(gate, 'releases/webhooks')
  await click(page, 'Send again')
  await sees(page, 'Delivery failed')
  await click(page, 'Send again')
  await sees(rowsOf(page, 'Deliveries'), 'delivered')
  expect(received).toHaveLength(3)
})
