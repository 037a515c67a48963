import { scopeOf } from '../broker/branches.ts'
import type { Settings } from '../settings/table.ts'
import { branchOf, branchSegment } from '../storage/branch.ts'
import type { Destination } from '../upload/destination.ts'
import type { TransferOptions } from '../upload/transfer.ts'
import { printWarning } from './output.ts'

type Target = Pick<TransferOptions, 'branch' | 'prune'>

/** Where files go, in turn. The name of a main branch means the main pacts, as it does when a pact is published. */
export async function targetsOf(asked: Target, to: Destination, settings: Settings): Promise<Target[]> {
  const { branch, prune } = asked
  if (branch === undefined || scopeOf(branch, settings) !== undefined) return [asked]
  printWarning(`${branch} is a main branch, so the files go to the main pacts`)
  // The main pacts may come from many repositories, so pruning them must be asked for outright.
  if (prune) printWarning('the main pacts are not pruned while a branch is named; to prune them, name none')
  const main = { branch: undefined, prune: undefined }
  const hasOwnFiles = (await to.files()).some(({ key }) => branchOf(key) === branchSegment(branch))
  if (!hasOwnFiles) return [main]
  const remedy = `"pacthost branches delete ${branch}" removes them`
  printWarning(`/__branch/${branch} has files of its own that hide the main pacts, so they are updated too; ${remedy}`)
  return [main, asked]
}
