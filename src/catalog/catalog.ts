import { branchOf, branchSegment } from '../storage/branch.ts'
import type { FileState } from './file-state.ts'
import { View } from './view.ts'

/** The files of a store at one moment. */
export class Catalog {
  /** In key order. */
  readonly files: readonly FileState[]
  readonly main: View
  private readonly branchViews = new Map<string, View>()

  constructor(states: ReadonlyMap<string, FileState>) {
    const referred = new Set<string>()
    for (const { key, refers } of states.values()) {
      for (const other of refers?.keys() ?? []) if (other !== key) referred.add(other)
    }
    // A file that a contract refers to is a body, even if it looks like a mapping, and not a broken contract.
    this.files = [...states.values()]
      .filter(({ key, served }) => !referred.has(key) || (served && !served.outline.format.mayBeBody))
      .sort((a, b) => (a.key < b.key ? -1 : 1))

    const groups = new Map<string | undefined, FileState[]>()
    for (const state of this.files) {
      const branch = branchOf(state.key) || undefined
      if (!groups.get(branch)?.push(state)) groups.set(branch, [state])
    }
    this.main = new View(groups.get(undefined) ?? [])
    for (const [branch, group] of groups) if (branch) this.branchViews.set(branch, new View(group, this.main))
  }

  get branches(): string[] {
    return [...this.branchViews.keys()]
  }

  /** What a branch serves. One with no files serves the main pacts. */
  view(branch: string | undefined): View {
    return (branch !== undefined && this.branchViews.get(branchSegment(branch))) || this.main
  }
}
