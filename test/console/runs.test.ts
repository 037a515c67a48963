import { StorageError } from '../../src/index.ts'
import { intercepted, LAMPS } from '../runs/support.ts'
import { browserTest, click, consoleOf, region, sees } from './browser.ts'

browserTest('Try names what was passed over', async () => {
  const { page } = await consoleOf(LAMPS, { hash: '#/try' })
  await page.getByLabel('Path and query').fill('/__state/withdrawn/lamp')
  await page.getByLabel('Headers').fill('Authorization: Bearer a.b')
  await click(page, 'Send')
  await sees(page, 'Answered by a lamp in stock')
  await sees(page, 'Passed over a withdrawn lamp')
})

browserTest('a run shows what was passed over and what was lost', async () => {
  let down = false
  const data = intercepted((method) => {
    if (down && method === 'put') throw new StorageError('The store is down')
  })
  const { page, call, url } = await consoleOf(LAMPS, { data })
  await call('PUT /__admin/runs/r', { json: { states: ['withdrawn'] } })
  await call('GET /__run/r/lamp', { headers: { Authorization: 'Bearer a.b' } })
  down = true
  await call('GET /__run/r/lamp', { headers: { Authorization: 'Bearer abc' } })
  down = false

  await page.goto(`${url}/__admin/#/runs/r`)
  await sees(page, 'these counts are unsure')
  await sees(region(page, 'Passed over'), 'a withdrawn lamp is in a chosen state')
  await sees(region(page, 'Passed over'), 'Bearer ***')
  await click(page, 'passed over a state', 'link')
  await sees(page, 'Matched a lamp in stock')
  await sees(region(page, 'Passed over'), 'Authorization')
  await click(page, 'could not be stored', 'link')
  await sees(page.getByRole('alert'), 'The store is down')
})

browserTest('a stub that is left out is explained in Try and in the journal', async () => {
  const stub = { request: { method: 'GET', url: '/case' }, response: { body: 'x', transformers: ['house-signer'] } }
  const other = { request: { method: 'GET', url: '/other' }, response: { body: 'y' } }
  const { page, call, url } = await consoleOf(
    { 'mappings/a.json': JSON.stringify({ mappings: [stub, other] }) },
    { hash: '#/try' },
  )
  await call('PUT /__admin/runs/r')
  await page.getByLabel('Path and query').fill('/__run/r/case')
  await click(page, 'Send')
  await sees(page.getByRole('alert'), /left out: .*house-signer/)
  await page.goto(`${url}/__admin/#/runs/r`)
  await click(page, 'GET /case', 'link')
  await sees(page.getByRole('alert'), /left out: .*house-signer/)
})
