import { mapConcurrently } from '../../base/async.ts'
import { messageOf } from '../../base/log.ts'
import { counted } from '../../base/words.ts'
import { branchPrefix, branchSegment } from '../../storage/branch.ts'
import { type Change, pactKeyFault } from '../../upload/store-file.ts'
import { printLine } from '../output.ts'
import type { Destination } from './destination.ts'
import { type Prunable, planPruning } from './prune.ts'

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
}

const CONCURRENT_WRITES = 8

/** Uploads files that are known to be valid, showing progress and a summary. */
export async function transfer(
  uploads: readonly Upload[],
  to: Destination,
  { branch, prune }: TransferOptions,
): Promise<void> {
  const files = uploads.map(({ key, ...rest }) => ({
    key: branch === undefined ? key : branchPrefix(branch) + key,
    ...rest,
  }))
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
    printLine(`[${++done}/${total}] ${change.padEnd(9)} ${key}`)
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
  printLine(
    `${counted(files.length, 'file')} at ${to.name}${scope ? ` on branch ${scope}` : ''}: ${summary.join(', ')}`,
  )
}
