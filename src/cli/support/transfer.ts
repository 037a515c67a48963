import { mapConcurrently } from '../../async.ts'
import { type Change, pactKeyFault } from '../../catalog/upload.ts'
import { branchOf, branchPrefix, branchSegment } from '../../contract/branch.ts'
import { messageOf } from '../../log.ts'
import type { Destination } from './destination.ts'
import { counted, printLine } from './output.ts'

export interface Upload {
  /** Without the branch's prefix. */
  readonly key: string
  readonly bytes: Uint8Array
}

export interface TransferOptions {
  readonly branch: string | undefined
  /** Also deletes the other contracts of that branch, or the other main ones. */
  readonly prune: boolean
}

const CONCURRENT_WRITES = 8

/** Uploads files that are known to be valid, showing progress and a summary. */
export async function transfer(
  uploads: readonly Upload[],
  to: Destination,
  { branch, prune }: TransferOptions,
): Promise<void> {
  const files = uploads.map(({ key, bytes }) => ({
    key: branch === undefined ? key : branchPrefix(branch) + key,
    bytes,
  }))
  for (const { key } of files) {
    const fault = pactKeyFault(key)
    if (fault) throw new Error(`nothing was uploaded, because the key ${JSON.stringify(key)} ${fault}`)
  }
  const kept = new Set(files.map(({ key }) => key))
  const scope = branch === undefined ? undefined : branchSegment(branch)
  const surplus = prune ? (await to.keys()).filter((key) => branchOf(key) === scope && !kept.has(key)) : []

  const tally: Record<Change | 'deleted', number> = { created: 0, updated: 0, unchanged: 0, deleted: 0 }
  const total = files.length + surplus.length
  let done = 0
  const note = (change: keyof typeof tally, key: string): void => {
    tally[change]++
    printLine(`[${++done}/${total}] ${change.padEnd(9)} ${key}`)
  }
  try {
    await mapConcurrently(files, CONCURRENT_WRITES, async ({ key, bytes }) => note(await to.put(key, bytes), key))
    // Last, so that a failed upload deletes nothing.
    await mapConcurrently(surplus, CONCURRENT_WRITES, (key) => to.delete(key).then(() => note('deleted', key)))
  } catch (error) {
    throw new Error(`stopped after ${done} of ${total} files: ${messageOf(error)}`)
  }
  await to.finish()
  const summary = Object.entries(tally).map(([change, count]) => `${count} ${change}`)
  printLine(
    `${counted(files.length, 'file')} at ${to.name}${scope ? ` on branch ${scope}` : ''}: ${summary.join(', ')}`,
  )
}
