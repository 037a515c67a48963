// The files that pacthost ships for deployment, in a checkout or in an installed package.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** The depth of this code differs between the source and each bundle, so the root is searched for. */
function rootAbove(folder: string): string {
  if (existsSync(join(folder, 'host.json')) && existsSync(join(folder, 'infra'))) return folder
  if (dirname(folder) === folder) throw new Error("pacthost's own files are missing: do not bundle it into an app.")
  return rootAbove(dirname(folder))
}

export const packageFile = (path: string): string => join(rootAbove(import.meta.dirname), path)

/** The path of a platform's bundle. Throws if it has not been built. */
export function bundleOf(platform: 'lambda' | 'azure' | 'workers'): string {
  const path = packageFile(`dist/${platform}/index.mjs`)
  if (!existsSync(path)) throw new Error(`${path} is missing: run "npm run build" first.`)
  return path
}
