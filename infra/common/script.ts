// What the deploy scripts share: flags, the guard, a private folder for secrets, and the closing summary.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { messageOf } from '../../src/base/log.ts'
import { type Configuration, checkAccess, configurationOf, type Environment } from './configuration.ts'
import { type Run, runInTerminal } from './tools.ts'

/** A flag with a value, or a switch if it has no `value`. */
export interface Flag {
  readonly help: string
  readonly value?: { readonly placeholder: string; readonly pattern: RegExp; readonly expected: string }
  readonly default?: string
}

/** The world outside the script. */
export interface Terminal {
  readonly run: Run
  readonly say: (line: string) => void
  readonly wait: (milliseconds: number) => Promise<void>
}

export interface Deployment extends Configuration, Terminal {
  readonly name: string
  readonly open: boolean
  readonly flags: Readonly<Record<string, string | boolean | undefined>>
  /** A folder that only this user can read, removed when the script ends. */
  readonly folder: string
  /** Writes bytes, or a value as JSON, into `folder`, and returns the path. */
  readonly write: (file: string, content: object) => string
}

export interface Deployed {
  /** Absent if the platform gave the mock no address of its own. */
  readonly url: string | undefined
  /** Where the pacts are kept, for a person to read. */
  readonly pacts: string
}

export interface Cloud {
  readonly id: string
  readonly flags: Readonly<Record<string, Flag>>
  deploy(deployment: Deployment): Promise<Deployed>
}

const COMMON_FLAGS: Cloud['flags'] = {
  name: {
    help: 'Names this deployment; the same name updates it',
    default: 'pacthost',
    value: {
      placeholder: 'NAME',
      pattern: /^[a-z][a-z0-9-]{1,30}[a-z0-9]$/,
      expected: '3 to 32 lower-case letters, digits and inner hyphens, starting with a letter',
    },
  },
  open: { help: 'Deploy without an access key: anyone with the URL can call the mock' },
  help: { help: 'Show this text' },
}

function readFlags(flags: Cloud['flags'], args: readonly string[]): Deployment['flags'] {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value }]) => [name, { type: value ? 'string' : 'boolean' } as const]),
  )
  const given: Record<string, string | boolean | undefined> = parseArgs({ args: [...args], options }).values
  for (const [name, flag] of Object.entries(flags)) {
    given[name] ??= flag.default
    if (flag.value && given[name] !== undefined && !flag.value.pattern.test(String(given[name]))) {
      throw new Error(`--${name} must be ${flag.value.expected}, not ${JSON.stringify(given[name])}.`)
    }
  }
  return given
}

function usageOf(cloud: Cloud, flags: Cloud['flags']): string {
  const rows = Object.entries(flags).map(([name, flag]) => {
    const spelling = `--${name} ${flag.value?.placeholder ?? ''}`
    return `  ${spelling.padEnd(26)}${flag.help}${flag.default ? ` (default ${flag.default})` : ''}`
  })
  return [
    `Usage: npm run deploy:${cloud.id} -- [flags]\n`,
    ...rows,
    '\nPACTHOST_ACCESS_KEY and PACTHOST_ADMIN_TOKEN protect the mock; other PACTHOST_* settings are passed on.',
    `See docs/${cloud.id}.md.`,
  ].join('\n')
}

function summaryOf({ url, pacts }: Deployed, { open, secrets, basePath }: Deployment): string {
  const base = `${url ?? 'https://YOUR-DOMAIN'}${basePath}`
  const admin = secrets.PACTHOST_ADMIN_TOKEN
    ? [`Console: ${base}/__admin/`, `Upload:  node dist/cli.js push pacts --to ${base}`]
    : ['There is no admin token, so the admin routes are closed: put pacts straight into the store.']
  return [`\nURL:     ${base}${open ? ' (open to anyone)' : ''}`, `Pacts:   ${pacts}`, ...admin].join('\n')
}

/** Checks everything that can be checked here, and only then deploys. */
export async function deploy(
  cloud: Cloud,
  args: readonly string[],
  env: Environment,
  terminal: Terminal,
): Promise<void> {
  const known = { ...cloud.flags, ...COMMON_FLAGS }
  const flags = readFlags(known, args)
  if (flags.help) return terminal.say(usageOf(cloud, known))
  const configuration = configurationOf(env)
  const open = flags.open === true
  checkAccess(configuration.secrets, open)
  for (const name of configuration.ignored) terminal.say(`Ignoring ${name}: it is no setting of a deployed mock.`)
  for (const [name, value] of Object.entries(configuration.variables)) terminal.say(`With ${name}=${value}`)

  const folder = mkdtempSync(join(tmpdir(), 'pacthost-deploy-'))
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  const write = (file: string, content: object): string => {
    const path = join(folder, file)
    writeFileSync(path, content instanceof Uint8Array ? content : JSON.stringify(content), { mode: 0o600 })
    return path
  }
  process.once('exit', remove)
  try {
    const deployment = { ...configuration, ...terminal, name: String(flags.name), open, flags, folder, write }
    terminal.say(summaryOf(await cloud.deploy(deployment), deployment))
  } finally {
    process.off('exit', remove)
    remove()
  }
}

/** Runs `deploy` as this process's whole job. */
export async function main(cloud: Cloud): Promise<void> {
  // Left alone, a signal would end the process without removing the folder that holds the secrets.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130))
  try {
    await deploy(cloud, process.argv.slice(2), process.env, { run: runInTerminal, say: console.log, wait: setTimeout })
  } catch (error) {
    console.error(`deploy:${cloud.id}: ${messageOf(error)}`)
    process.exitCode = 1
  }
}
