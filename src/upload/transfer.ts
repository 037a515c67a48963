import { mapConcurrently } from '../base/async.ts'
import { messageOf } from '../base/log.ts'
import { counted } from '../base/words.ts'
import { branchPrefix, branchSegment } from '../storage/branch.ts'
import type { Destination } from './destination.ts'
import { type Prunable, planPruning } from './prune.ts'
import { type Change, pactKeyFault } from './store-file.ts'

export interface Upload {
  /** Without the branch's prefix. */
  readonly key: string
  readonly bytes: Uint8Array
  /** A file that contracts refer to. */
  readonly isBody?: boolean
}

export interface TransferOptions {
  readonly branch: string | undefined
  /** What else to delete from that branch, or from the main files. */
  readonly prune: Prunable | undefined
  /** Takes a line for each file, and then a summary. */
  report(line: string): void
}

const CONCURRENT_WRITES = 8

export const inBranch = <File extends Upload>(files: readonly File[], branch: string | undefined): File[] =>
  files.map((file) => (branch === undefined ? file : { ...file, key: branchPrefix(branch) + file.key }))

/** Uploads files that are known to be valid. */
export async function transfer(uploads: readonly Upload[], to: Destination, options: TransferOptions): Promise<void> {
  const { branch, prune, report } = options
  const files = inBranch(uploads, branch)
  for (const { key } of files) {
    const fault = pactKeyFault(key)
    if (fault) throw new Error(`nothing was uploaded, because the key ${JSON.stringify(key)} ${fault}`)
  }
  const kept = new Set(files.map(({ key }) => key))
  const scope = branch === undefined ? undefined : branchSegment(branch)
  const pruning = prune && (await planPruning(to, scope, kept, prune))
  const surplus = pruning?.surplus ?? []

  const tally: Record<Change | 'deleted', number> = { created: 0, updated: 0, unchanged: 0, deleted: 0 }
  let total = files.length + surplus.length
  let done = 0
  const note = (change: keyof typeof tally, key: string): void => {
    tally[change]++
    report(`[${++done}/${total}] ${change.padEnd(9)} ${key}`)
  }
  const put = (group: readonly Upload[]): Promise<unknown> =>
    mapConcurrently(group, CONCURRENT_WRITES, async ({ key, bytes, isBody }) =>
      note(await to.put(key, bytes, isBody), key),
    )
  const remove = (group: readonly string[]): Promise<unknown> =>
    mapConcurrently(group, CONCURRENT_WRITES, (key) => to.delete(key).then(() => note('deleted', key)))
  try {
    // First, since a contract is not valid without them.
    await put(files.filter(({ isBody }) => isBody))
    await put(files.filter(({ isBody }) => !isBody))
    // Last, so that a failed upload deletes nothing.
    await remove(surplus)
    const orphans = (await pruning?.orphans()) ?? []
    total += orphans.length
    await remove(orphans)
  } catch (error) {
    throw new Error(`stopped after ${done} of ${total} files: ${messageOf(error)}`)
  }
  await to.finish()
  const summary = Object.entries(tally).map(([change, count]) => `${count} ${change}`)
  report(`${counted(files.length, 'file')} at ${to.name}${scope ? ` on branch ${scope}` : ''}: ${summary.join(', ')}`)
}
