import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { aws } from '../../src/cli/deploy/aws/steps.ts'
import { azure } from '../../src/cli/deploy/azure/steps.ts'
import type { Cloud } from '../../src/cli/deploy/cloud.ts'
import { cloudflare } from '../../src/cli/deploy/cloudflare/steps.ts'
import { invocationOf, runInTerminal } from '../../src/cli/deploy/tools.ts'
import { HISTORY_DAYS } from '../../src/history/history.ts'
import { configurationOf } from '../../src/settings/deployed.ts'
import { folderOf, pacthost } from '../support/cli.ts'
import { KEY, rehearse, SECRETS, TARGET, TOKEN } from './terminal.ts'

describe.each([aws, azure, cloudflare])('deploy $id', (cloud) => {
  test.each([
    [[], {}, 'Set PACTHOST_ACCESS_KEY and PACTHOST_ADMIN_TOKEN, or pass --open'],
    [[], { PACTHOST_ACCESS_KEY: KEY }, 'Set PACTHOST_ADMIN_TOKEN,'],
    [[], { ...SECRETS, PACTHOST_ACCESS_KEY: ' \r\n' }, 'Set PACTHOST_ACCESS_KEY,'],
    [[], { ...SECRETS, PACTHOST_ACCESS_KEY: 'short' }, 'PACTHOST_ACCESS_KEY must have at least 16'],
    [[], { ...SECRETS, PACTHOST_ACCESS_KEY: TOKEN }, 'must differ'],
    [[], { ...SECRETS, PACTHOST_ADMIN_TOKEN: `${TOKEN} é` }, 'PACTHOST_ADMIN_TOKEN must be printable ASCII'],
    [[], { ...SECRETS, PACTHOST_MISS_STATUS: '200' }, 'PACTHOST_MISS_STATUS must be a whole number from 400'],
    [[], { ...SECRETS, PACTHOST_READ_TOKEN: 'short' }, 'PACTHOST_READ_TOKEN must have at least 16'],
    [[], { ...SECRETS, PACTHOST_READ_TOKEN: KEY }, 'must differ'],
    [['--open'], SECRETS, 'but PACTHOST_ACCESS_KEY is set'],
    [['--open'], { PACTHOST_ADMIN_TOKEN: 'short' }, 'PACTHOST_ADMIN_TOKEN must have at least 16'],
    [['--open=false'], {}, "unknown option '--open=false'"],
    [['--name', 'My Mock'], SECRETS, '--name must be 3 to 32'],
    [['--nmae', 'mock'], SECRETS, "unknown option '--nmae'"],
    [['staging'], SECRETS, 'too many arguments'],
  ])('runs nothing when refused: %j %#', async (args, env, message) => {
    const location = cloud === azure ? ['--location', 'westeurope'] : []
    const { error, commands, visible } = await rehearse(cloud, [...location, ...args], env)
    expect(error).toContain(message)
    expect(commands).toEqual([])
    expect(visible).not.toContain(KEY)
    expect(visible).not.toContain(TOKEN)
  })

  test('lists its flags', async () => {
    const { stdout: help } = await pacthost(['deploy', cloud.id, '--help'])
    for (const flag of ['name', 'open', 'dry-run', ...Object.keys(cloud.flags)]) expect(help).toContain(`--${flag} `)
  })
})

describe('configuration', () => {
  test('parts settings from secrets, and leaves out what is local or unknown', () => {
    const env = { PACTHOST_ECHO: 'true\r', PACTHOST_SEED: '', PACTHOST_PORT: 'x', PACTHOST_ECOH: '1', HOME: '/home/a' }
    const { variables, secrets, ignored } = configurationOf({ ...SECRETS, PACTHOST_MESSAGE_TARGET: TARGET, ...env })
    expect(variables).toEqual({ PACTHOST_ECHO: 'true' })
    expect(secrets).toEqual({ ...SECRETS, PACTHOST_MESSAGE_TARGET: TARGET })
    expect(ignored).toEqual(['PACTHOST_PORT', 'PACTHOST_ECOH'])
  })

  test('never lets storage expire a replaced contract that the mock still offers', () => {
    expect(configurationOf({ PACTHOST_RETENTION_HOURS: '1' }).expiryDays).toBeGreaterThanOrEqual(HISTORY_DAYS)
  })

  test.each([
    ['', 7],
    ['144', 7],
    ['145', 8],
    ['8760', 366],
  ])('with a retention of %j hours, storage expires after %i days', (hours, days) => {
    expect(configurationOf({ PACTHOST_RETENTION_HOURS: hours }).expiryDays).toBe(days)
  })
})

describe('a deployment', () => {
  const cloudThat = (deploy: Cloud['deploy']): Cloud => ({ ...cloudflare, deploy })
  const working = cloudThat(async () => ({ url: 'https://mock.example', pacts: 'a bucket' }))

  test('keeps its files private, and removes them when it fails', async () => {
    const modes: number[] = []
    const failing = cloudThat(async ({ write, folder, secrets }) => {
      modes.push(statSync(write('secrets.json', secrets)).mode & 0o777, statSync(folder).mode & 0o777)
      throw new Error('no luck')
    })
    const { error, folder } = await rehearse(failing, [], SECRETS)
    expect(error).toBe('no luck')
    if (process.platform !== 'win32') expect(modes).toEqual([0o600, 0o700])
    expect(existsSync(folder)).toBe(false)
  })

  test('ends with URLs that include the base path', async () => {
    const { said } = await rehearse(working, [], { ...SECRETS, PACTHOST_BASE_PATH: 'mock/', PACTHOST_STORE: './pacts' })
    expect(said).toContain('Ignoring PACTHOST_STORE')
    expect(said).toContain('Console: https://mock.example/mock/__admin/')
  })

  test('says when the mock is open and its admin routes are closed', async () => {
    const { said } = await rehearse(working, ['--open'], {})
    expect(said).toMatch(/open to anyone.*admin routes are closed/s)
  })
})

describe('commands', () => {
  const node = (script: string) => ({ program: process.execPath, args: ['-e', script], capture: true })

  test('run with added variables, and fail with their cause', () => {
    expect(runInTerminal({ ...node('process.stdout.write(process.env.ADDED)'), env: { ADDED: 'yes' } })).toBe('yes')
    expect(() => runInTerminal(node('process.exit(3)'))).toThrow('exit code 3')
    const complaining = { ...node('console.error("no such app"); process.exit(3)'), captureErrors: true }
    expect(() => runInTerminal(complaining)).toThrow('(exit code 3):\nno such app')
    expect(() => runInTerminal({ program: 'pacthost-no-such-tool', args: [] })).toThrow(/installed|failed/)
  })

  test('need a shell only for a batch file on Windows, and then take only plain words', () => {
    const az = { program: 'az', args: ['--parameters', '@parameters.json'] }
    expect(invocationOf(az, 'linux')).toEqual(['az', az.args, false])
    expect(invocationOf(az, 'win32')).toEqual(['az --parameters @parameters.json', [], true])
    expect(() => invocationOf({ ...az, args: ['a & b'] }, 'win32')).toThrow('Cannot pass')
  })

  test.each([
    ['node_modules/.bin', 'a project'],
    ['.', 'the global folder'],
  ])('need none for a tool that npm has put in %s of %s', (bin) => {
    const script = 'node_modules/wrangler/bin/wrangler.js'
    const folder = folderOf({ [`${bin}/wrangler.cmd`]: '', [script]: '' })
    const invocation = invocationOf({ program: 'wrangler', args: ['a & b'] }, 'win32', join(folder, bin))
    expect(invocation).toEqual([process.execPath, [join(folder, script), 'a & b'], false])
  })
})
