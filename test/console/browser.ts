// A real server and a real Chromium. Without Chromium these tests are skipped, except in CI.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { listen } from '../../src/adapters/node/server.ts'
import { mockOf } from '../support/app.ts'

export const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync)

const OFFLINE = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic']

export const browserTest = test.skipIf(!executablePath && !process.env.CI)

let launched: ReturnType<typeof chromium.launch> | undefined
afterAll(async () => (await launched)?.close())

/** A tab in a profile of its own. A script error or a breach of the content security policy fails the test. */
export async function newPage(options = {}) {
  if (!executablePath) throw new Error('Chromium was not found: put it on the PATH, or name it in CHROMIUM')
  launched ??= chromium.launch({ executablePath, args: [...OFFLINE, '--disable-gpu'] })
  const context = await (await launched).newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options })
  context.setDefaultTimeout(30_000)
  const page = await context.newPage()
  const faults = []
  page.on('pageerror', (error) => faults.push(error.message))
  page.on(
    'console',
    (line) =>
      page.url().includes('/__admin') && /Security Policy|Trusted/.test(line.text()) && faults.push(line.text()),
  )
  onTestFinished(async () => {
    await context.close()
    expect(faults).toEqual([])
  })
  return page
}

/** Serves an app on loopback until the test ends, and gives its URL. */
export async function served(app) {
  const { server, url } = await listen(app, '127.0.0.1', 0)
  onTestFinished(() => {
    server.close().closeAllConnections()
  })
  return url
}

/** The console of a mock over `files`, at the link `hash`. */
export async function consoleOf(files, { hash = '', viewport, ...settings } = {}) {
  const mock = await mockOf(files, settings)
  const url = await served(mock.app)
  const page = await newPage({ viewport })
  await page.goto(`${url}${settings.basePath ?? ''}/__admin/${hash}`)
  return { ...mock, url, page }
}

export const click = (scope, name, role = 'button') => scope.getByRole(role, { name }).first().click()

export const region = (page, name) => page.getByRole('region', { name, exact: true })

/** Waits for the text to be shown. */
export const sees = (scope, text) => scope.getByText(text).first().waitFor()

export async function signIn(page, token) {
  await page.getByLabel('Admin token').fill(token)
  await page.keyboard.press('Enter')
}

export async function copied(page, what) {
  await click(page, `Copy ${what}`)
  await page.getByRole('button', { name: `Copied ${what}` }).waitFor()
  return page.evaluate(() => navigator.clipboard.readText())
}
