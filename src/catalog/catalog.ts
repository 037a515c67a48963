import { isOtherCode } from '../formats/spring/neighbouring-files.ts'
import { branchOf, branchSegment } from '../storage/branch.ts'
import type { FileState } from './file-state.ts'
import { openAll } from './opening.ts'
import { View } from './view.ts'
import { holdsDocument } from './without-documents.ts'

export interface CatalogScope {
  /** The catalog of the main pacts, when the states are those of branches alone. Its index is shared. */
  readonly over?: Catalog
  /** The segments of the branches that were looked for, when that is not all of them. */
  readonly only?: readonly string[]
}

const byKey = (a: FileState, b: FileState): number => (a.key < b.key ? -1 : 1)

/** The files of a store at one moment. */
export class Catalog {
  readonly main: View
  /** The files that do not come from the catalog beneath, in key order. */
  readonly own: readonly FileState[]
  private readonly scope: CatalogScope
  private readonly branchViews = new Map<string, View>()
  private all: readonly FileState[] | undefined
  private isOpen = false

  constructor(states: ReadonlyMap<string, FileState>, scope: CatalogScope = {}) {
    const referred = new Set<string>()
    for (const state of states.values()) {
      if (!state.refers) continue
      for (const key of state.refers.keys()) {
        // Documents may borrow schemas from one another, and each still has its own operations.
        const isBorrowed = holdsDocument(state) && states.get(key)?.served?.outline.format.isDocument
        if (key !== state.key && !isBorrowed) referred.add(key)
      }
    }
    // A file that a contract refers to is a body, even if it looks like a mapping, and not a broken contract.
    this.own = [...states.values()]
      .filter(({ key, served }) => !referred.has(key) || (served && !served.outline.format.mayBeBody))
      .filter(({ key, served, error }) => served || !isOtherCode(key, error))
      .sort(byKey)
    this.scope = scope

    const groups = new Map<string | undefined, FileState[]>()
    for (const state of this.own) {
      const branch = branchOf(state.key) || undefined
      if (!groups.get(branch)?.push(state)) groups.set(branch, [state])
    }
    this.main = scope.over?.main ?? new View(groups.get(undefined) ?? [])
    for (const [branch, group] of groups) if (branch) this.branchViews.set(branch, new View(group, this.main))
  }

  /** In key order. */
  get files(): readonly FileState[] {
    this.all ??= this.scope.over ? [...this.scope.over.files, ...this.own].sort(byKey) : this.own
    return this.all
  }

  get branches(): string[] {
    return [...this.branchViews.keys()]
  }

  /** What a branch serves. One with no files serves the main pacts. */
  view(branch: string | undefined): View {
    const segment = branch && branchSegment(branch)
    if (!segment) return this.main
    if (this.scope.only?.includes(segment) === false) throw new Error(`The branch ${segment} was not loaded`)
    return this.branchViews.get(segment) ?? this.main
  }

  /** Opens every file, so that any contract can be had without waiting. */
  async open(): Promise<void> {
    if (this.isOpen) return
    await this.scope.over?.open()
    await openAll(this.own.flatMap(({ served }) => served ?? []))
    this.isOpen = true
  }
}
