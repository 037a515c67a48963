import type { Catalog } from '../catalog/catalog.ts'
import { branchOf } from '../storage/branch.ts'
import { platformProblems } from './checks/platforms.ts'
import { shadowProblems } from './checks/shadowed.ts'
import { type Review, reviewFile } from './review.ts'

/** Each file's own problems, and those that it has beside the other files or on a platform. */
export function lintCatalog(catalog: Catalog): (Review & { readonly key: string })[] {
  return catalog.files.map((state) => {
    const view = catalog.view(branchOf(state.key))
    const interactions = state.served?.contract.interactions ?? []
    const review = reviewFile(state)
    const others = interactions.flatMap((one) => [...shadowProblems(view, one), ...platformProblems(one)])
    return { ...review, key: state.key, problems: [...review.problems, ...others] }
  })
}
