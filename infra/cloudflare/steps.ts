import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DATA_PREFIX, PACTS_PREFIX, SECRET_VARIABLES } from '../common/configuration.ts'
import type { Cloud, Deployment } from '../common/script.ts'
import { built, type Command, ROOT } from '../common/tools.ts'

const WRANGLER = join(ROOT, 'node_modules', 'wrangler', 'bin', 'wrangler.js')
const EXPIRY_RULE = 'pacthost-data-expiry'

type Wrangler = (args: readonly string[], options?: Pick<Command, 'env' | 'capture'>) => string

/** Deploys the Worker with its bucket, then does what a Wrangler configuration cannot say. */
export const cloudflare: Cloud = {
  id: 'cloudflare',
  flags: {},

  async deploy(deployment) {
    const { name, secrets, folder, write, run } = deployment
    const config = write('wrangler.json', await configOf(deployment))
    const wrangler: Wrangler = (args, options) =>
      run({ program: 'node', args: [WRANGLER, ...args, '--config', config], cwd: ROOT, ...options })

    const record = join(folder, 'record.ndjson')
    const secretsFile = Object.keys(secrets).length ? ['--secrets-file', write('secrets.json', secrets)] : []
    wrangler(['deploy', ...secretsFile], { env: { WRANGLER_OUTPUT_FILE_PATH: record } })
    const url = urlIn(record)
    removeOldSecrets(wrangler, deployment)
    setExpiry(wrangler, deployment)
    return { url, pacts: `${PACTS_PREFIX}/ in the R2 bucket ${name}` }
  },
}

/** wrangler.jsonc, with this deployment's name and settings. */
async function configOf({ name, open, variables }: Deployment): Promise<object> {
  const { experimental_readRawConfig } = await import('wrangler')
  const { rawConfig } = experimental_readRawConfig({ config: join(import.meta.dirname, 'wrangler.jsonc') })
  return {
    ...rawConfig,
    name,
    main: built('workers'),
    vars: { ...rawConfig.vars, ...variables },
    r2_buckets: [{ binding: 'PACTS', bucket_name: name }],
    ...(open && { secrets: undefined }),
  }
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
