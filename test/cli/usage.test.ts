import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { folderOf, pacthost } from '../support/cli.ts'
import { interaction, pact } from '../support/pacts.ts'

test.each(['serve', 'lint', 'push', 'pull', 'verify', 'compare'])('the help of %s fits 100 columns', async (name) => {
  const { stdout } = await pacthost([name, '--help'])
  expect(stdout).toContain(`Usage: pacthost ${name}`)
  expect(stdout.split('\n').filter(({ length }) => length > 100)).toEqual([])
})

test.each([
  [[], 'Usage: pacthost'],
  [['push', '--version'], manifest.version],
])('%j succeeds', async (words, text) => {
  expect(await pacthost(words)).toMatchObject({ code: 0, stdout: expect.stringContaining(text) })
})

test.each([
  [['--simulate'], "unknown option '--simulate'"],
  [['--prun'], "unknown option '--prun' (Did you mean --prune?)"],
  [['-v'], "unknown option '-v'"],
  [['--key-of-admin=secret'], "unknown option '--key-of-admin=…'"],
  [['-Xsecret'], "unknown option '-X…'"],
  [['--branch', '--prune'], '--branch needs a value; write one that starts with a dash as --branch=VALUE'],
  [['--branch', ''], "option '--branch <NAME>' argument '' is invalid. It is empty."],
])('push with %j says why it is wrong, and uploads nothing', async (words, message) => {
  const [from, to] = [folderOf({ 'a.json': pact([interaction('GET /a')]) }), folderOf()]
  const { code, stderr } = await pacthost(['push', from, '--to', to, ...words])
  expect([code, stderr, readdirSync(to)]).toEqual([2, `pacthost: ${message}\n`, []])
})

test('a value may start with a dash after an equals sign', async () => {
  const [from, to] = [folderOf({ 'a.json': pact([interaction('GET /a')]) }), folderOf()]
  expect((await pacthost(['push', from, '--to', to, '--branch=-x'])).stdout).toContain('on branch -x')
})
