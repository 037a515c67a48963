import { groupBy } from '../base/groups.ts'
import { memo } from '../base/memo.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { FileState } from '../catalog/file-state.ts'
import { View } from '../catalog/view.ts'
import type { Problem } from '../contract/interaction.ts'
import { branchOf } from '../storage/branch.ts'
import { documentProblems } from './checks/documents.ts'
import { equalPriorityProblems } from './checks/equal-priority.ts'
import { platformProblems } from './checks/platforms.ts'
import { shadowProblems } from './checks/shadowed.ts'
import { sharedRequestProblems } from './checks/shared-requests.ts'
import { reviewFile } from './review.ts'

const pairOf = ({ key, served }: FileState): string =>
  JSON.stringify([branchOf(key), served?.outline.consumer, served?.outline.provider])

/** Only a file of the same pair and branch can shadow another, so each pair is searched apart from the rest. */
const viewsByPair = memo(
  ({ files }: Catalog) => new Map([...groupBy(files, pairOf)].map(([pair, own]) => [pair, new View(own)])),
)

function stubProblems(catalog: Catalog, state: FileState): Problem[] {
  // A format that is read at once has no stubs, and its files should stay packed.
  if (!state.served || state.served.outline.format.readAtOnce) return []
  const view = viewsByPair(catalog).get(pairOf(state)) as View
  const stubs = state.served.contract.interactions.filter(({ request }) => request.conditions)
  return stubs.flatMap((stub) => equalPriorityProblems(view, stub))
}

/** The checks that leave a pact unopened afterwards, unless it shares a path with another provider's. */
export function lightProblems(catalog: Catalog, state: FileState): Problem[] {
  const shared = state.served ? sharedRequestProblems(catalog.view(branchOf(state.key)), state.served) : []
  return [...reviewFile(state).problems, ...shared, ...stubProblems(catalog, state)]
}

/** A file's own problems, and those that it has beside the other files or on a platform. */
export function allProblems(catalog: Catalog, state: FileState): Problem[] {
  const view = viewsByPair(catalog).get(pairOf(state)) as View
  const interactions = state.served?.contract.interactions ?? []
  const others = interactions.flatMap((one) =>
    one.documented
      ? documentProblems(catalog.view(branchOf(state.key)), one, one.documented)
      : [...shadowProblems(view, one), ...platformProblems(one)],
  )
  return [...lightProblems(catalog, state), ...others]
}
