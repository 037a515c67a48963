import { randomUUID } from 'node:crypto'
import { accessSync, constants, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'

const ABANDONED_MILLISECONDS = 500
const GIVE_UP_MILLISECONDS = 10_000
// The lock is held (Windows says EPERM), was taken away, or its folder was removed for being empty.
const CONTENDED = new Set(['ENOTEMPTY', 'EEXIST', 'ENOENT', ...(process.platform === 'win32' ? ['EPERM'] : [])])

/** The `code` of an error from `node:fs`. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? ''
}

/**
 * Runs `change` while no other process changes a file in the folder of `path`.
 *
 * The lock is a folder that holds its owner's private workspace. `change` must take effect by one rename into or out
 * of that workspace. Removing a workspace therefore both frees the lock of a killed process and stops a merely slow
 * one, whose rename fails and which starts again: no guess about time can let two writers through.
 */
export async function exclusively<T>(path: string, change: (workspace: string) => T): Promise<T> {
  const lock = join(dirname(path), '.pacthost-lock')
  const started = performance.now()
  let seen = { owner: '', at: started }
  for (;;) {
    try {
      return attempt(lock, change)
    } catch (error) {
      if (!CONTENDED.has(codeOf(error)) || performance.now() - started > GIVE_UP_MILLISECONDS) throw error
    }
    const owner = ownerOf(lock)
    if (owner !== seen.owner) seen = { owner, at: performance.now() }
    else if (performance.now() - seen.at > ABANDONED_MILLISECONDS) release(lock, owner)
    await pause(Math.random() * 4)
  }
}

function attempt<T>(lock: string, change: (workspace: string) => T): T {
  const owner = randomUUID()
  const claim = `${lock}-${owner}`
  makeFolders(join(claim, owner))
  try {
    // Renaming a folder fails when the target has anything in it.
    renameSync(claim, lock)
  } catch (error) {
    release(claim, owner)
    throw error
  }
  try {
    return change(join(lock, owner))
  } finally {
    release(lock, owner)
  }
}

/** On a read-only file system Node reports ENOENT, which would pass for a lost race. */
function makeFolders(path: string): void {
  try {
    mkdirSync(path, { recursive: true })
  } catch (error) {
    let existing = path
    while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing)
    if (codeOf(error) === 'ENOENT') accessSync(existing, constants.W_OK)
    throw error
  }
}

function ownerOf(lock: string): string {
  try {
    return readdirSync(lock)[0] ?? ''
  } catch {
    return ''
  }
}

function release(lock: string, owner: string): void {
  try {
    if (owner) rmSync(join(lock, owner), { recursive: true, force: true })
    rmdirSync(lock)
  } catch {
    // Another process has taken the lock already.
  }
}
