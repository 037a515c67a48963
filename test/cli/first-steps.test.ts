// What a newcomer is likely to type first.
import { afterEach, expect, test, vi } from 'vitest'
import { welcome } from '../../src/cli/serve/welcome.ts'
import { createServices } from '../../src/http/services.ts'
import { createApp, memoryStore } from '../../src/index.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

const FILES = { 'mine/a.json': pact([interaction('GET /a')]), 'b.json': pact([interaction('GET /b')]) }

afterEach(() => vi.restoreAllMocks())

test('serve takes folders and files as lint does', async () => {
  const { url } = await serve(['mine', 'b.json'], { cwd: folderOf(FILES) })
  for (const path of ['/a', '/b']) expect((await fetch(url + path)).status).toBe(200)
})

test.each([
  [['gone'], 'gone does not exist'],
  [['s3://bucket/pacts'], 'a bucket is given with --store'],
  [['mine', '--store', 'mine'], '--store cannot be combined'],
])('serve %j is refused with the cause', async (words, cause) => {
  const result = await pacthost(['serve', ...words], { cwd: folderOf(FILES) })
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) })
})

test('serve names a misspelt variable, and not its value', async () => {
  const { output } = await serve(['mine'], { cwd: folderOf(FILES), env: { PACTHOST_ACESS_KEY: 'not-for-the-log' } })
  await expect.poll(() => output.stdout).toMatch(/PACTHOST_ACESS_KEY.*The mock is open/)
  expect(output.stdout + output.stderr).not.toContain('not-for-the-log')
})

test.each([
  ['127.0.0.1', {}, /^The console is at/],
  ['::1', {}, /^The console is at/],
  ['0.0.0.0', { readToken: 'a-token' }, /^The console is at/],
  ['0.0.0.0', { adminToken: 'a-token' }, /^The console is at/],
  ['0.0.0.0', {}, /are closed.*--admin-token/],
  ['::', {}, /are closed.*--admin-token/],
])('bound to %s with %j, the console is offered only if it answers', async (address, tokens, line) => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => undefined)
  await welcome(createServices({ store: memoryStore(), ...tokens }), undefined, 'http://localhost', address)
  expect(printed.mock.calls).toEqual([[expect.stringMatching(line)]])
})

test('createApp says what a store must be', () => {
  expect(() => createApp({ store: './pacts' })).toThrow(/"store" .* must be a BlobStore.*not a string.*startServer/)
  expect(() => createApp({ store: memoryStore(), data: './data' })).toThrow(/"data" .* must be a BlobStore/)
  expect(() => createApp({})).toThrow(/"store" .* must be a BlobStore/)
  expect(() => createApp({ store: Promise.resolve(memoryStore()) })).toThrow(/must be a BlobStore/)
})
