import type { Settings } from '../settings/table.ts'
import { branchSegment } from '../storage/branch.ts'

/** The folder under `_branches/` that holds a branch's pacts; undefined for a main branch. */
export function scopeOf(branch: string, { mainBranch }: Settings): string | undefined {
  const segment = branchSegment(branch)
  return mainBranch.some((name) => branchSegment(name) === segment) ? undefined : segment
}
