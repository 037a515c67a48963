// Installs what only tests, checks and deploying need, so that `npm install` can leave it out.
//   node scripts/tools.mjs [quick] [full]
// Each set is a folder of tools/ with its own lock file. Its packages are linked into the root's node_modules, where
// imports and npm scripts look for them.
import { execSync } from 'node:child_process'
import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'

const ROOT = join(import.meta.dirname, '..')
const MODULES = join(ROOT, 'node_modules')
const SETS = ['quick', 'full']

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
const entryAt = (path) => lstatSync(path, { throwIfNoEntry: false })

/** The stamp is a copy of the lock file, written last, so an install that was interrupted or is outdated runs again. */
function install(folder) {
  const lock = readFileSync(join(folder, 'package-lock.json'), 'utf8')
  const stamp = join(folder, 'node_modules', '.installed')
  const isWhole = Object.keys(manifestIn(folder).dependencies).every((name) =>
    existsSync(join(folder, 'node_modules', name, 'package.json')),
  )
  if (isWhole && existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return
  console.error(`Installing ${relative(ROOT, folder)}…`)
  // npm would warn that the tools need Node 22, which is one of them.
  execSync('npm ci --prefer-offline --loglevel error', { cwd: folder, stdio: ['ignore', 2, 2] })
  writeFileSync(stamp, lock)
}

function link(target, path) {
  if (existsSync(path) && !entryAt(path).isSymbolicLink()) return
  rmSync(path, { force: true })
  mkdirSync(dirname(path), { recursive: true })
  symlinkSync(relative(dirname(path), target), path, 'junction')
}

function linkPackage(folder, name, version) {
  const source = join(folder, 'node_modules', name)
  link(source, join(MODULES, name))
  const found = manifestIn(join(MODULES, name)).version
  if (found !== version) {
    throw new Error(`node_modules holds ${name} ${found}, but the tools need ${version}. Run "npm install" first.`)
  }
  const { bin = {} } = manifestIn(source)
  for (const command of typeof bin === 'string' ? [name.split('/').at(-1)] : Object.keys(bin)) {
    const [from, to] = [join(folder, 'node_modules', '.bin', command), join(MODULES, '.bin', command)]
    if (process.platform === 'win32') writeFileSync(`${to}.cmd`, `@"${from}.cmd" %*\r\n`)
    else link(from, to)
  }
}

function provide(sets) {
  const unknown = sets.find((set) => !SETS.includes(set))
  if (unknown) throw new Error(`There is no set of tools called ${unknown}: choose ${SETS.join(' or ')}.`)
  // A node_modules that is itself a link is shared with other checkouts, and is not ours to change.
  if (entryAt(MODULES)?.isSymbolicLink()) return
  if (!existsSync(join(MODULES, 'esbuild'))) execSync('npm ci --prefer-offline', { cwd: ROOT, stdio: ['ignore', 2, 2] })
  for (const set of sets) {
    const folder = join(ROOT, 'tools', set)
    install(folder)
    for (const [name, version] of Object.entries(manifestIn(folder).dependencies)) linkPackage(folder, name, version)
  }
}

try {
  provide(process.argv.length > 2 ? process.argv.slice(2) : SETS)
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
}
