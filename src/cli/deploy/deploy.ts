// What all clouds share: the guards, a folder for the files, the dry run, and the closing summary.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { UsageError } from '../../base/usage-error.ts'
import { checkAccess, configurationOf, type Environment, type Variables } from '../../settings/deployed.ts'
import { targetsOf } from '../../settings/message-target.ts'
import { settingsFromEnv } from '../../settings/resolve.ts'
import type { Cloud, Command, Deployed, Deployment, Flags, Terminal } from './cloud.ts'
import { awaitHealth } from './health.ts'
import { commandLineOf } from './tools.ts'

/** Where a dry run leaves its files, in a folder for each cloud. */
export const DRY_RUN_FOLDER = 'pacthost-deploy'

type Plan = Omit<Deployment, 'folder' | 'write'>

/** Checks everything that can be checked here, and only then deploys. */
export async function deploy(cloud: Cloud, flags: Flags, env: Environment, terminal: Terminal): Promise<void> {
  cloud.checkFlags?.(flags)
  const configuration = configurationOf(env)
  const open = flags.open === true
  checkAccess(configuration.secrets, open)
  checkTargets(cloud, configuration.secrets)
  for (const name of configuration.ignored) terminal.say(`Ignoring ${name}: it is no setting of a deployed mock.`)
  for (const [name, value] of Object.entries(configuration.variables)) terminal.say(`With ${name}=${value}`)

  const plan = { ...configuration, ...terminal, name: String(flags.name), open, dryRun: flags.dryRun === true, flags }
  if (plan.dryRun) return rehearse(cloud, plan)
  const { program, install } = cloud.tool
  if (!terminal.has(program)) throw new Error(`${program} is not on the PATH. ${install}`)
  const deployed = await inPrivateFolder((folder) => cloud.deploy({ ...plan, folder, write: writerTo(folder) }))
  if (deployed) await conclude(deployed, plan)
}

function checkTargets({ id, targets }: Cloud, secrets: Variables): void {
  for (const { name, kind } of targetsOf(settingsFromEnv(secrets).messageTarget ?? []).values()) {
    if (targets.includes(kind)) continue
    throw new UsageError(
      `The message target "${name}" is ${kind}, but a mock on ${id} sends only to ${targets.join(', ')}.`,
    )
  }
}

function writerTo(folder: string): Deployment['write'] {
  return (file, content) => {
    const path = join(folder, file)
    const bytes = content instanceof Uint8Array ? content : `${JSON.stringify(content, null, 2)}\n`
    writeFileSync(path, bytes, { mode: 0o600 })
    return path
  }
}

async function inPrivateFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'pacthost-deploy-'))
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  process.once('exit', remove)
  try {
    return await work(folder)
  } finally {
    process.off('exit', remove)
    remove()
  }
}

/** The cloud's steps never see a secret here, so they cannot write or print one. */
async function rehearse(cloud: Cloud, plan: Plan): Promise<void> {
  const folder = resolve(DRY_RUN_FOLDER, cloud.id)
  mkdirSync(folder, { recursive: true })
  // The mock refuses a secret with a space, so a placeholder that is deployed by mistake opens nothing.
  const secrets = Object.fromEntries(Object.keys(plan.secrets).map((name) => [name, `<your ${name}>`]))
  const write: Deployment['write'] = (file, content) => {
    plan.say(`write  ${file}`)
    return writerTo(folder)(file, content)
  }
  const run = (command: Command): string => {
    plan.say(`run    ${commandLineOf(command)}`)
    return ''
  }
  plan.say(`The steps of a first deployment, in ${folder}:`)
  await cloud.deploy({ ...plan, secrets, folder, write, run })
  plan.say(`check  GET URL${plan.basePath}/__admin/health`)
  plan.say('This was a dry run: the files are written, without secrets, and no command was run.')
}

/** The URL comes before the health check, so that the user has it whatever that finds. */
async function conclude({ url, pacts }: Deployed, plan: Plan): Promise<void> {
  const { open, secrets, basePath, say } = plan
  const token = secrets.PACTHOST_ADMIN_TOKEN
  const base = `${url ?? 'https://YOUR-DOMAIN'}${basePath}`
  say('')
  say(`URL:     ${base}${open ? ' (open to anyone)' : ''}`)
  say(`Pacts:   ${pacts}`)
  say(`Health:  ${url ? await awaitHealth(base, token, plan) : 'not checked, since the platform gave no address'}`)
  say(`Try:     curl ${base}/__admin/health`)
  if (token) {
    say(`Console: ${base}/__admin/`)
    say(`Upload:  npx pacthost push pacts --to ${base}`)
  } else {
    say('There is no admin token, so the admin routes are closed: put pacts straight into the store.')
  }
  say(`Call:    curl ${open ? '' : '-H "X-Pact-Key: $PACTHOST_ACCESS_KEY" '}${base}/PATH-IN-A-PACT`)
}
