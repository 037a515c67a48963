import { mapConcurrently } from '../base/async.ts'
import { messageOf } from '../base/log.ts'
import { counted } from '../base/words.ts'
import { branchPrefix, branchSegment } from '../storage/branch.ts'
import type { Destination } from './destination.ts'
import { type PlannedChange, planChanges, type Upload } from './plan.ts'
import { Progress } from './progress.ts'
import { type Prunable, planPruning } from './prune.ts'
import { pactKeyFault } from './store-file.ts'

export interface TransferOptions {
  readonly branch: string | undefined
  /** What else to delete from that branch, or from the main files. */
  readonly prune: Prunable | undefined
  /** Only says what would change. */
  readonly dryRun?: boolean | undefined
  /** Takes the lines about each file, and then a summary. */
  report(line: string): void
}

const CONCURRENT_WRITES = 8

export const inBranch = <File extends Upload>(files: readonly File[], branch: string | undefined): File[] =>
  files.map((file) => (branch === undefined ? file : { ...file, key: branchPrefix(branch) + file.key }))

/** Uploads files that are known to be valid. Their keys lack the branch's prefix. */
export async function transfer(uploads: readonly Upload[], to: Destination, options: TransferOptions): Promise<void> {
  const { branch, prune, dryRun, report } = options
  const files = inBranch(uploads, branch)
  for (const { key } of files) {
    const fault = pactKeyFault(key)
    if (fault) throw new Error(`nothing was uploaded, because the key ${JSON.stringify(key)} ${fault}`)
  }
  const kept = new Set(files.map(({ key }) => key))
  const scope = branch === undefined ? undefined : branchSegment(branch)
  const pruning = prune && (await planPruning(to, scope, kept, prune))
  const surplus = pruning?.surplus ?? []
  const progress = new Progress(files.length + surplus.length, report)
  const subject = `${counted(files.length, 'file')} at ${to.name}${scope ? ` on branch ${scope}` : ''}`
  if (dryRun) {
    for (const [key, planned] of await planChanges(files, surplus, to)) progress.note(key, planned)
    progress.summarise(subject)
    return report('This was a dry run: nothing was changed.')
  }

  // A platform may be unable to give back a large file, which is no reason to leave it in place.
  const plan = await planChanges(files, surplus, to).catch((error: unknown) => progress.cannotCompare(messageOf(error)))
  const note = (key: string, change: PlannedChange['change']): void =>
    progress.note(key, { change, interactions: plan?.get(key)?.interactions ?? [] })
  const put = (group: readonly Upload[]): Promise<unknown> =>
    mapConcurrently(group, CONCURRENT_WRITES, async ({ key, bytes, isBody }) =>
      note(key, await to.put(key, bytes, isBody)),
    )
  const remove = (group: readonly string[]): Promise<unknown> =>
    mapConcurrently(group, CONCURRENT_WRITES, (key) => to.delete(key).then(() => note(key, 'deleted')))
  try {
    // First, since a contract is not valid without them.
    await put(files.filter(({ isBody }) => isBody))
    await put(files.filter(({ isBody }) => !isBody))
    // Last, so that a failed upload deletes nothing.
    await remove(surplus)
    const orphans = (await pruning?.orphans()) ?? []
    progress.total += orphans.length
    await remove(orphans)
  } catch (error) {
    throw new Error(`stopped after ${progress.done} of ${progress.total} files: ${messageOf(error)}`)
  }
  await to.finish()
  progress.summarise(subject)
}
