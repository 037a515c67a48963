import { expect } from 'vitest'
import { listAll } from '../../src/storage/blob-store.ts'
import { interaction, pact } from '../support/pacts.ts'
import { browserTest, click, consoleOf, region, sees, signIn } from './browser.ts'

const THREE = pact(['GET /a', 'GET /b', 'GET /c'].map((line) => interaction(line)))
const ONE = pact([interaction('GET /a', { response: 'new' })])

const pick = (page, name, text) =>
  page.locator('[type=file]').setInputFiles({ name, mimeType: '', buffer: Buffer.from(text) })
const keysIn = async (store) => (await listAll(store)).map(({ key }) => key)

browserTest('an upload replaces the pact in its subfolder, says what changes, and is undone', async () => {
  const files = { 'a/shop.json': pact([], { provider: 'other' }), 'b/shop.json': THREE }
  const { page, call, store } = await consoleOf(files, { hash: '#/contracts' })
  await pick(page, 'shop.json', ONE)
  await sees(page, '0 added, 2 removed, 1 changed')
  await click(page, 'Replace the file')
  await sees(page, 'Replaced')
  expect([await keysIn(store), (await call('GET /a')).text]).toEqual([Object.keys(files), 'new'])

  await click(page, 'Close')
  await click(page, 'History of b/shop.json', 'link')
  await sees(region(page, 'Changes since the chosen version'), 'response body')
  await click(page, 'Restore')
  await sees(page.getByRole('dialog'), '2 added, 0 removed, 1 changed')
  await click(page.getByRole('dialog'), 'Restore')
  await sees(page, 'Restored the version')
  expect((await call('GET /a')).text).toBe('ok')
})

browserTest('a pact under another name becomes a second file only by choice', async () => {
  const { page, store } = await consoleOf({ 'published.json': THREE }, { hash: '#/contracts' })
  await pick(page, 'mine.json', ONE)
  await page.getByLabel('Store as').selectOption('mine.json')
  await click(page, 'Store the file')
  await sees(page, /^Added$/)
  expect(await keysIn(store)).toEqual(['mine.json', 'published.json'])
})

browserTest('a branch is compared and deleted', async () => {
  const { page, store } = await consoleOf({ 'a.json': THREE, '_branches/x~y/a.json': ONE }, { hash: '#/changes' })
  await click(page, 'x~y', 'link')
  await sees(page, '0 added, 2 removed, 1 changed')
  await click(page, 'Delete branch')
  await click(page.getByRole('dialog'), 'Delete')
  await sees(page, '_branches/x~y/a.json')
  expect(await keysIn(store)).toEqual(['a.json'])
})

browserTest('the read token looks and previews, and is forgotten by a reload', async () => {
  const tokens = { adminToken: 'the-admin-token', readToken: 'the-read-token' }
  const { page, store } = await consoleOf({ 'a.json': THREE }, { ...tokens, hash: '#/contracts' })
  await signIn(page, tokens.readToken)
  await sees(page, 'Read only')
  await pick(page, 'a.json', ONE)
  await sees(page, '0 added, 2 removed, 1 changed')
  expect(await page.getByRole('button', { name: /Replace|Delete/ }).count()).toBe(0)
  expect(Buffer.from((await store.get('a.json')).bytes).toString()).toBe(THREE)
  await page.reload()
  await page.getByLabel('Admin token').waitFor()
})
