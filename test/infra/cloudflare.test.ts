import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Ajv } from 'ajv'
import { afterAll, describe, expect, test } from 'vitest'
import { experimental_readRawConfig } from 'wrangler'
import type { Command } from '../../src/cli/deploy/cloud.ts'
import { cloudflare } from '../../src/cli/deploy/cloudflare/steps.ts'
import { rehearse, SECRETS, TARGET, TOKEN, WEBHOOKS } from './terminal.ts'

const WRANGLER = 'node_modules/wrangler/bin/wrangler.js'
const CONFIG = 'infra/cloudflare/wrangler.jsonc'
const scratch = mkdtempSync(join(tmpdir(), 'pacthost-wrangler-'))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

/** The real Wrangler, offline, and with no user's login to find. */
function dryRun(args: readonly string[]): string {
  const env = {
    ...{ HOME: scratch, USERPROFILE: scratch, XDG_CONFIG_HOME: scratch, SystemRoot: process.env.SystemRoot },
    ...{ WRANGLER_SEND_METRICS: 'false', WRANGLER_SEND_ERROR_REPORTS: 'false', WRANGLER_HIDE_BANNER: 'true' },
    ...{ WRANGLER_WRITE_LOGS: 'false', WRANGLER_NO_SKILLS_UPDATE_PROMPTS: 'true', CI: 'true', NO_COLOR: '1' },
  }
  return execFileSync(process.execPath, [WRANGLER, ...args, '--dry-run'], { env, encoding: 'utf8', timeout: 100_000 })
}

describe('wrangler.jsonc', () => {
  const { rawConfig } = experimental_readRawConfig({ config: CONFIG })

  test("follows Wrangler's schema, which a misspelt name does not", () => {
    const schema = JSON.parse(readFileSync('node_modules/wrangler/config-schema.json', 'utf8'))
    const valid = new Ajv({ strict: false, logger: false }).compile(schema)
    expect(valid(rawConfig) || valid.errors).toBe(true)
    expect(valid({ ...rawConfig, secrets: { requried: [] } })).toBe(false)
  })

  test('requires both secrets, and stores no URLs', () => {
    expect(rawConfig.secrets).toEqual({ required: Object.keys(SECRETS) })
    expect(rawConfig.vars).toEqual({ PACTHOST_STORE: 'r2://PACTS/pacts' })
    expect(rawConfig).toMatchObject({ observability: { enabled: false }, preview_urls: false })
  })

  test('passes a dry run, which uploads the bundle unchanged', () => {
    const out = join(scratch, 'out')
    const output = dryRun(['deploy', '--config', CONFIG, '--outdir', out])
    expect(output).toMatch(/env\.PACTS \(pacthost\)\s+R2 Bucket/)
    expect(readFileSync(join(out, 'index.mjs')).equals(readFileSync('dist/workers/index.mjs'))).toBe(true)
  })
})

describe('the steps', () => {
  const wordsOf = ({ args }: Command) => args.slice(0, -2).join(' ')
  const wrangler =
    ({ secrets = [] as string[], rules = '', version = 'v1' as string | null } = {}) =>
    (command: Command) => {
      const record = { type: 'deploy', version_id: version, targets: ['https://demo.team.workers.dev'] }
      const path = command.env?.WRANGLER_OUTPUT_FILE_PATH
      if (path) writeFileSync(path, `{"type":"wrangler-session"}\n${JSON.stringify(record)}\n`)
      return wordsOf(command).startsWith('secret list') ? JSON.stringify(secrets.map((name) => ({ name }))) : rules
    }

  test('makes a first deployment that Wrangler accepts, with no secret in sight', async () => {
    const env = { ...SECRETS, PACTHOST_MESSAGE_TARGET: TARGET, PACTHOST_WEBHOOKS: WEBHOOKS, PACTHOST_ECHO: 'true' }
    let output = ''
    const { commands, json, said, visible, error } = await rehearse(cloudflare, ['--name', 'demo'], env, (command) => {
      if (command.args[0] === 'deploy') output = dryRun(command.args)
      return wrangler({ secrets: Object.keys(SECRETS) })(command)
    })
    expect(error).toBeUndefined()
    expect(commands.map(wordsOf)).toEqual([
      'whoami --json',
      expect.stringMatching(/^deploy --secrets-file .*secrets\.json$/),
      'secret list --format json',
      'r2 bucket lifecycle list demo',
      'r2 bucket lifecycle add demo pacthost-data-expiry pacthost-data/ --expire-days 7 --force',
    ])
    expect(output).toMatch(/env\.PACTS \(demo\)\s+R2 Bucket/)
    expect(output).toContain('env.PACTHOST_ECHO ("true")')
    expect(json('secrets.json')).toEqual({ ...SECRETS, PACTHOST_MESSAGE_TARGET: TARGET, PACTHOST_WEBHOOKS: WEBHOOKS })
    expect(json('wrangler.json')).toMatchObject({ name: 'demo', secrets: { required: Object.keys(SECRETS) } })
    expect(said).toContain('URL:     https://demo.team.workers.dev\n')
    expect(visible + output + JSON.stringify(json('wrangler.json'))).not.toMatch(/0123456789abcdef|hunter2/)
  })

  test('opens a closed mock by deleting its key, and replaces its own expiry rule', async () => {
    const env = { PACTHOST_ADMIN_TOKEN: TOKEN, PACTHOST_RETENTION_HOURS: '720' }
    const before = wrangler({ secrets: [...Object.keys(SECRETS), 'OTHER'], rules: 'name: pacthost-data-expiry' })
    const { commands, json } = await rehearse(cloudflare, ['--open'], env, before)
    expect(json('wrangler.json').secrets).toBeUndefined()
    expect(json('old-secrets.json')).toEqual({ PACTHOST_ACCESS_KEY: null })
    expect(commands.slice(3).map(wordsOf)).toEqual([
      expect.stringMatching(/^secret bulk .*old-secrets\.json$/),
      'r2 bucket lifecycle list pacthost',
      'r2 bucket lifecycle remove pacthost --name pacthost-data-expiry',
      'r2 bucket lifecycle add pacthost pacthost-data-expiry pacthost-data/ --expire-days 31 --force',
    ])
  })

  test('read wrangler.jsonc as Wrangler does, and put the bundle where their configuration names it', async () => {
    const { json, files } = await rehearse(cloudflare, [], SECRETS, wrangler())
    const { $schema, ...rawConfig } = experimental_readRawConfig({ config: CONFIG }).rawConfig as Record<
      string,
      unknown
    >
    expect(json('wrangler.json')).toEqual({ ...rawConfig, main: 'index.mjs' })
    expect(files['index.mjs']?.equals(readFileSync('dist/workers/index.mjs'))).toBe(true)
  })

  test('goes no further when the user declines', async () => {
    const { commands, error } = await rehearse(cloudflare, ['--open'], {}, wrangler({ version: null }))
    expect(commands.map(wordsOf)).toEqual(['whoami --json', 'deploy'])
    expect(error).toBe('Wrangler deployed nothing.')
  })
})
