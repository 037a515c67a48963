// Refuses an import that points upward in src/. docs/internals/development.md says what each folder is for.
import { readdirSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'

/** From the top down. A folder may import from those after it. */
const LAYERS = [
  ...['cli', 'adapters', 'index.ts', 'http', 'console', 'client'],
  ...['environments', 'webhooks', 'verify', 'broker', 'ledger'],
  ...['upload', 'history', 'lint', 'messages', 'scenarios', 'traffic', 'runs', 'catalog', 'api'],
  ...['queues', 'formats', 'responding', 'matching', 'secrets', 'contract'],
  ...['syntax', 'storage', 'settings', 'base'],
]
const RELATIVE_IMPORT = /(?:from |import\(?\s*)'(\.[^']*\.tsx?)'/g

const folderOf = (file) => relative('src', file).split(sep)[0]

function faultsIn(file) {
  const layer = LAYERS.indexOf(folderOf(file))
  if (layer < 0) return [`${file} lies in a folder that scripts/check-layers.mjs does not list`]
  return [...readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)]
    .map(([, path]) => join(file, '..', path))
    .filter((imported) => LAYERS.indexOf(folderOf(imported)) < layer)
    .map((imported) => `${file} imports upward, from ${imported}`)
}

const files = readdirSync('src', { recursive: true }).filter((name) => /(?<!\.d)\.tsx?$/.test(name))
const faults = files.flatMap((name) => faultsIn(join('src', name)))
for (const fault of faults) console.error(fault)
process.exitCode = faults.length ? 1 : 0
