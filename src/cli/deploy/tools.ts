// Runs the clouds' own command-line tools, on any operating system.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { messageOf } from '../../base/log.ts'
import type { Command, Terminal } from './cloud.ts'

/** The script behind each tool that npm installs. */
const NPM_SCRIPTS: Readonly<Record<string, string>> = { cdk: 'aws-cdk/bin/cdk', wrangler: 'wrangler/bin/wrangler.js' }

const foldersOn = (path = ''): string[] => path.split(delimiter).filter(Boolean)

export function isOnPath(program: string): boolean {
  const endings = process.platform === 'win32' ? ['.cmd', '.bat', '.exe'] : ['']
  return foldersOn(process.env.PATH).some((folder) => endings.some((end) => existsSync(join(folder, program + end))))
}

/** npm keeps a package beside a project's `.bin`, or below the folder of a global batch file. */
function npmScriptOf(program: string, path: string | undefined): string | undefined {
  const script = NPM_SCRIPTS[program]
  const folder = foldersOn(path).find((one) => existsSync(join(one, `${program}.cmd`)))
  if (!script || !folder) return undefined
  return [join(folder, '..', script), join(folder, 'node_modules', script)].find((file) => existsSync(file))
}

/**
 * How a command is started: the file, its arguments, and whether through a shell. On Windows the tools are batch
 * files, which only a shell can start, and no quoting survives both the shell and the batch file. So a tool from npm
 * is started as the script that it is, and any other may have only plain words as arguments.
 */
export function invocationOf({ program, args }: Command, platform: string, path?: string): [string, string[], boolean] {
  if (platform !== 'win32') return [program, [...args], false]
  const script = npmScriptOf(program, path)
  if (script) return [process.execPath, [script, ...args], false]
  const unsafe = args.find((arg) => !/^[\w@.-]+$/.test(arg))
  if (unsafe !== undefined) throw new Error(`Cannot pass ${JSON.stringify(unsafe)} to ${program} on Windows.`)
  return [[program, ...args].join(' '), [], true]
}

/** Runs the command in this terminal, so that a tool can ask its questions. */
export function runInTerminal(command: Command): string {
  const [file, args, shell] = invocationOf(command, process.platform, process.env.PATH)
  const { error, status, signal, stdout, stderr } = spawnSync(file, args, {
    shell,
    cwd: command.cwd,
    env: { ...process.env, ...command.env },
    stdio: ['inherit', command.capture ? 'pipe' : 'inherit', command.captureErrors ? 'pipe' : 'inherit'],
    encoding: 'utf8',
  })
  if (error) throw new Error(`Cannot start ${command.program}: is it installed and on the PATH? (${error.message})`)
  if (status === 0) return stdout ?? ''
  const ending = signal ?? `exit code ${status}`
  if (command.captureErrors) throw new Error(`${command.program} failed (${ending}):\n${stderr.trim()}`)
  throw new Error(`The step above failed (${ending}).`)
}

/** Runs a command that changes nothing, and that fails for a user who is not signed in. */
export function checkSignIn({ run }: Terminal, command: Command, advice: string): void {
  try {
    run({ ...command, capture: true, captureErrors: true })
  } catch (error) {
    throw new Error(`${messageOf(error).trim()}\nNothing was changed. ${advice}`)
  }
}

/** The command as a POSIX shell would take it, without its variables, which may hold secrets. */
export function commandLineOf({ program, args }: Command): string {
  const quoted = (word: string): string => (/^[\w@=:./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
  return [program, ...args].map(quoted).join(' ')
}
