export const BRANCHES = '_branches/'

/** A branch's name as one path segment. Git allows no `~` in a name, so it can stand for the slash. */
export const branchSegment = (name: string): string => name.replace(/^refs\/heads\//, '').replaceAll('/', '~')

/** The folder of the store that holds a branch's files. */
export const branchPrefix = (name: string): string => `${BRANCHES}${branchSegment(name)}/`

/** The branch that a key belongs to, as a segment; undefined for the main pacts. */
export function branchOf(key: string): string | undefined {
  if (!key.startsWith(BRANCHES)) return undefined
  const end = key.indexOf('/', BRANCHES.length)
  return end < 0 ? '' : key.slice(BRANCHES.length, end)
}

/** The key that the file would have among the main pacts. */
export function withoutBranch(key: string): string {
  const branch = branchOf(key)
  return branch ? key.slice(BRANCHES.length + branch.length + 1) : key
}
