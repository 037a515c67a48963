// Runs the clouds' own command-line tools, on any operating system.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Environment } from './configuration.ts'

/** The root of the checkout. */
export const ROOT = join(import.meta.dirname, '..', '..')

export interface Command {
  /** `node`, or a program on the PATH. */
  readonly program: string
  readonly args: readonly string[]
  readonly cwd: string
  /** Added to this process's own variables. */
  readonly env?: Environment
  /** Return the standard output instead of showing it. */
  readonly capture?: boolean
  /** Put the standard error into the message of a failure instead of showing it. */
  readonly captureErrors?: boolean
}

/** Runs a command to its end, and throws if it fails. */
export type Run = (command: Command) => string

/** The path of a file that `npm run build` writes. Throws if it is not there. */
export function built(cloud: string): string {
  const path = join(ROOT, 'dist', cloud, 'index.mjs')
  if (!existsSync(path)) throw new Error(`${path} is missing: run "npm run build" first.`)
  return path
}

/**
 * How a command is started. On Windows `az` is a batch file, which only a shell can start, and no quoting
 * survives both the shell and the batch file; so such a command may have only plain words as arguments.
 */
export function invocationOf({ program, args }: Command, platform: string): [string, string[], boolean] {
  if (program === 'node') return [process.execPath, [...args], false]
  if (platform !== 'win32') return [program, [...args], false]
  const unsafe = args.find((arg) => !/^[\w@.-]+$/.test(arg))
  if (unsafe !== undefined) throw new Error(`Cannot pass ${JSON.stringify(unsafe)} to ${program} on Windows.`)
  return [[program, ...args].join(' '), [], true]
}

/** Runs the command in this terminal, so that a tool can ask its questions. */
export const runInTerminal: Run = (command) => {
  const [file, args, shell] = invocationOf(command, process.platform)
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
