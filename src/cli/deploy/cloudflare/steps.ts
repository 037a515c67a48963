import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundleOf, packageFile } from '../../../adapters/package-files.ts'
import { messageOf } from '../../../base/log.ts'
import { DATA_PREFIX, PACTS_PREFIX, queueAddresses, SECRET_VARIABLES } from '../../../settings/deployed.ts'
import { queueBindingOf } from '../../../settings/message-target.ts'
import { toStrictJson } from '../../../syntax/json/loose.ts'
import type { Cloud, Command, Deployed, Deployment } from '../cloud.ts'
import { checkSignIn } from '../tools.ts'

const SIGN_IN =
  'Sign in to Cloudflare: run "npx wrangler login", or set CLOUDFLARE_API_TOKEN and CLOUDFLARE_ACCOUNT_ID.'
const EXPIRY_RULE = 'pacthost-data-expiry'

type Producer = { readonly binding: string; readonly queue: string }
type Wrangler = (args: readonly string[], options?: Pick<Command, 'env' | 'capture'>) => string

/** Deploys the Worker with its bucket, then does what a Wrangler configuration cannot say. */
export const cloudflare: Cloud = {
  id: 'cloudflare',
  summary: 'A Worker and an R2 bucket',
  targets: ['http', 'cfqueue'],
  tool: { program: 'wrangler', install: 'Install Wrangler, which needs Node 22: npm install --save-dev wrangler' },
  flags: {},

  async deploy(deployment): Promise<Deployed | undefined> {
    const { name, dryRun, secrets, folder, write, run } = deployment
    write('index.mjs', readFileSync(bundleOf('workers')))
    const config = write('wrangler.json', configOf(deployment))
    const command = (args: readonly string[]): Command => ({ program: 'wrangler', args: [...args, '--config', config] })
    const wrangler: Wrangler = (args, options) => run({ ...command(args), ...options })

    // Without --json it ends well for a user who is not signed in.
    checkSignIn(deployment, command(['whoami', '--json']), SIGN_IN)
    const record = join(folder, 'record.ndjson')
    const secretsFile = Object.keys(secrets).length ? ['--secrets-file', write('secrets.json', secrets)] : []
    wrangler(['deploy', ...secretsFile], { env: { WRANGLER_OUTPUT_FILE_PATH: record } })
    const url = dryRun ? undefined : urlIn(record)
    removeOldSecrets(wrangler, deployment)
    setExpiry(wrangler, deployment)
    return dryRun ? undefined : { url, pacts: `${PACTS_PREFIX}/ in the R2 bucket ${name}` }
  },
}

/** wrangler.jsonc, which the user of a checkout may have edited. */
function readConfig(): { readonly vars?: object; readonly queues?: { readonly producers?: readonly Producer[] } } {
  const path = packageFile('infra/cloudflare/wrangler.jsonc')
  const { json } = toStrictJson(readFileSync(path, 'utf8').trim())
  const withoutTrailingCommas = json.replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, '$1')
  try {
    return JSON.parse(withoutTrailingCommas)
  } catch (error) {
    throw new Error(`${path} is not valid: ${messageOf(error)}`)
  }
}

/** wrangler.jsonc, with this deployment's name and settings. */
function configOf({ name, open, variables, queues }: Deployment): object {
  const rawConfig = readConfig()
  const named = queueAddresses({ queues }).map(producerOf)
  const own = rawConfig.queues?.producers?.filter(({ binding }) => named.every((one) => one.binding !== binding))
  return {
    ...rawConfig,
    $schema: undefined,
    name,
    main: 'index.mjs',
    vars: { ...rawConfig.vars, ...variables },
    r2_buckets: [{ binding: 'PACTS', bucket_name: name }],
    ...(named.length > 0 && { queues: { ...rawConfig.queues, producers: [...(own ?? []), ...named] } }),
    ...(open && { secrets: undefined }),
  }
}

function producerOf(address: string): Producer {
  const queue = new URL(address).hostname
  return { binding: queueBindingOf(queue), queue }
}

/** Wrangler ends well, but records no version, when the user declines one of its questions. */
function urlIn(record: string): string | undefined {
  const lines = existsSync(record) ? readFileSync(record, 'utf8').split('\n').filter(Boolean) : []
  const deployed = lines.map((line) => JSON.parse(line)).find((entry) => entry.type === 'deploy' && entry.version_id)
  if (!deployed) throw new Error('Wrangler deployed nothing.')
  return deployed.targets?.find((target: string) => target.startsWith('https://'))
}

/** A deployment never deletes a secret, so an old key would go on closing a mock that is now meant to be open. */
function removeOldSecrets(wrangler: Wrangler, { secrets, write }: Deployment): void {
  const present = wrangler(['secret', 'list', '--format', 'json'], { capture: true })
  const old = SECRET_VARIABLES.filter((name) => !secrets[name] && present.includes(`"${name}"`))
  if (!old.length) return
  wrangler(['secret', 'bulk', write('old-secrets.json', Object.fromEntries(old.map((name) => [name, null])))])
}

/** Replaces only our own rule: the bucket may have others. */
function setExpiry(wrangler: Wrangler, { name, expiryDays }: Deployment): void {
  const lifecycle = ['r2', 'bucket', 'lifecycle']
  if (wrangler([...lifecycle, 'list', name], { capture: true }).includes(EXPIRY_RULE)) {
    wrangler([...lifecycle, 'remove', name, '--name', EXPIRY_RULE])
  }
  wrangler([...lifecycle, 'add', name, EXPIRY_RULE, `${DATA_PREFIX}/`, '--expire-days', String(expiryDays), '--force'])
}
