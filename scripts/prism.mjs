// Prism is large and only the benchmark compares against it, so it is installed for that alone.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const PRISM_VERSION = '5.16.0'
const FOLDER = fileURLToPath(new URL('../node_modules/.cache/prism', import.meta.url))
export const PRISM = `${FOLDER}/node_modules/@stoplight/prism-cli/dist/index.js`

export function installPrism() {
  if (existsSync(PRISM)) return
  const flags = ['--prefix', FOLDER, '--no-save', '--ignore-scripts', '--prefer-offline', '--loglevel=error']
  const env = { ...process.env, SCARF_ANALYTICS: 'false' }
  execFileSync('npm', ['install', ...flags, `@stoplight/prism-cli@${PRISM_VERSION}`], { stdio: 'inherit', env })
}

if (process.argv[1] === fileURLToPath(import.meta.url)) installPrism()
