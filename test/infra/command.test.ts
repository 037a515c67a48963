// Runs the built command with a PATH that holds only stand-ins for the clouds' tools.
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { SECRET_SETTINGS } from '../../src/settings/deployed.ts'
import { variableOf } from '../../src/settings/table.ts'
import { folderOf, pacthost, serve } from '../support/cli.ts'
import { KEY, SECRETS, TARGET, TOKEN, WEBHOOKS } from './terminal.ts'

/** Records its arguments, and answers as the tool does for a first deployment at MOCK_URL. */
const STAND_IN = `#!${process.execPath}
const { appendFileSync, writeFileSync } = require('node:fs')
const { CALLS, MOCK_URL, SIGNED_OUT, INTERRUPT, WRANGLER_OUTPUT_FILE_PATH } = process.env
const args = process.argv.slice(2)
appendFileSync(CALLS, JSON.stringify(args) + '\\n')
if (INTERRUPT) process.kill(process.ppid, 'SIGINT')
if (SIGNED_OUT) {
  console.error('Who are you?\\r\\nNobody.')
  process.exit(1)
}
if (args.includes('--outputs-file')) writeFileSync('outputs.json', JSON.stringify({ pacthost: { Url: MOCK_URL, Store: 's3://b/pacts' } }))
if (args[0] === 'deployment') {
  const outputs = Object.entries({ url: MOCK_URL, functionApp: 'app', storageAccount: 'account', store: 'azblob://pacthost/pacts' })
  console.log(JSON.stringify(Object.fromEntries(outputs.map(([name, value]) => [name, { value }]))))
}
// Only an https address would be checked, so this Worker is given none.
if (WRANGLER_OUTPUT_FILE_PATH) writeFileSync(WRANGLER_OUTPUT_FILE_PATH, '{"type":"deploy","version_id":"v1","targets":[]}')
`

const CLOUDS = [
  { words: ['aws'], tool: 'cdk', signIn: 'AWS_PROFILE', files: ['lambda.zip', 'manifest.json', 'template.json'] },
  { words: ['azure', '--location', 'westeurope'], tool: 'az', signIn: 'az login', files: ['app.zip', 'template.json'] },
  { words: ['cloudflare'], tool: 'wrangler', signIn: 'wrangler login', files: ['index.mjs', 'wrangler.json'] },
]

async function deploy(words: string[], { tool = '', bin = 'bin', env = {} } = {}) {
  const cwd = folderOf({ calls: '', 'tmp/.keep': '', ...(tool && { [`${bin}/${tool}`]: STAND_IN }) })
  if (tool) chmodSync(join(cwd, bin, tool), 0o755)
  const own = { PATH: join(cwd, 'bin'), TMPDIR: join(cwd, 'tmp'), CALLS: join(cwd, 'calls') }
  const result = await pacthost(['deploy', ...words], { cwd, env: { ...SECRETS, ...env, ...own } })
  const calls = readFileSync(own.CALLS, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line))
  const leftovers = readdirSync(own.TMPDIR).filter((name) => name.startsWith('pacthost-'))
  return { ...result, cwd, calls, leftovers }
}

describe.skipIf(process.platform === 'win32').each(CLOUDS)(
  'pacthost deploy $words.0',
  ({ words, tool, signIn, files }) => {
    test('has a dry run that starts no tool and gives no secret away', async () => {
      const secretOf = (name) => ({ messageTarget: TARGET, webhooks: WEBHOOKS })[name] ?? `${name}-hunter2-hunter2`
      const env = Object.fromEntries(SECRET_SETTINGS.map((name) => [variableOf(name), secretOf(name)]))
      const { code, stdout, stderr, cwd, calls } = await deploy([...words, '--dry-run'], { tool, env })
      expect([code, stderr, calls]).toEqual([0, '', []])
      expect(stdout).toContain(`run    ${tool} `)
      const folder = join(cwd, 'pacthost-deploy', words[0])
      expect(readdirSync(folder)).toEqual(expect.arrayContaining(files))
      const written = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'utf8'))
      expect([stdout, ...written].some((text) => text.includes('hunter2'))).toBe(false)
    })

    test('names a missing tool', async () => {
      const { code, stderr, cwd } = await deploy(words)
      expect([code, stderr]).toEqual([1, expect.stringContaining(`${tool} is not on the PATH. Install`)])
      expect(existsSync(join(cwd, 'pacthost-deploy'))).toBe(false)
    })

    test("stops at a missing sign-in, with the tool's own words", async () => {
      const { code, stderr, calls, leftovers } = await deploy(words, { tool, env: { SIGNED_OUT: '1' } })
      expect([code, calls.length, leftovers]).toEqual([1, 1, []])
      expect(stderr).toContain('Who are you?\nNobody.\npacthost: Nothing was changed.')
      expect(stderr).toContain(signIn)
    })

    test('deploys with a tool of the project, checks health, and prints a first curl', async () => {
      const { url } = await serve(['--dir', 'pacts'], { env: SECRETS })
      const { code, stdout, stderr, leftovers } = await deploy(words, {
        tool,
        bin: 'node_modules/.bin',
        env: { MOCK_URL: url },
      })
      expect([code, stderr, leftovers]).toEqual([0, '', []])
      expect(stdout).toContain(
        tool === 'wrangler' ? 'Health:  not checked' : `Health:  ok\nTry:     curl ${url}/__admin/health\n`,
      )
      expect(stdout).not.toContain('0123456789abcdef')
    })
  },
)

test.skipIf(process.platform === 'win32')('CDK gets the secrets inside its process, and only to deploy', async () => {
  const { url } = await serve(['--dir', 'pacts'])
  const { calls } = await deploy(['aws'], { tool: 'cdk', env: { MOCK_URL: url } })
  expect(calls[0]).not.toContain('--parameters')
  expect(calls[1].slice(-4)).toEqual(['--parameters', `AccessKey=${KEY}`, '--parameters', `AdminToken=${TOKEN}`])
})

test.skipIf(process.platform === 'win32')('an interrupted deployment removes its files', async () => {
  const { url } = await serve(['--dir', 'pacts'])
  const { code, leftovers } = await deploy(CLOUDS[1].words, { tool: 'az', env: { INTERRUPT: '1', MOCK_URL: url } })
  expect([code, leftovers]).toEqual([130, []])
})

test("the template for other tools needs nothing of CDK's, and only parameters that it declares", async () => {
  const { cwd } = await deploy(['aws', '--dry-run'])
  const text = readFileSync(join(cwd, 'pacthost-deploy/aws/template.json'), 'utf8')
  const { Parameters, Resources } = JSON.parse(text)
  expect(text).not.toMatch(/hnb659fds|Bootstrap/)
  const referred = new Set([...text.matchAll(/"Ref": "(\w+)"/g)].map(([, name]) => name))
  expect([...referred].filter((name) => !Resources[name]).sort()).toEqual(Object.keys(Parameters).sort())
})

test.each([[[]], [['gcp']], [['aws', '--name', '--open']], [['aws', '--max-concurrency', '0']]])(
  '%j is misuse',
  async (words) => {
    expect((await deploy(words)).code).toBe(2)
  },
)
