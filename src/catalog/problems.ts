import type { Problem } from '../contract/interaction.ts'
import type { FileState } from './file-state.ts'

export const isError = ({ severity }: Problem): boolean => severity === 'error'

/** The file's own error, saying so when an earlier version is served in its place. */
export function fileError({ error, served }: FileState): Problem[] {
  if (!error) return []
  return [served ? { ...error, message: `${error.message}; its last good version is still served` } : error]
}

/** The errors that are known without reading the whole contract. */
export const quickErrors = (state: FileState): readonly Problem[] =>
  state.error ? fileError(state) : (state.served?.outline.problems.filter(isError) ?? [])

export const describeProblem = (file: string, { place, message }: Pick<Problem, 'place' | 'message'>): string =>
  place ? `${file}: ${place}: ${message}` : `${file}: ${message}`

export interface Unserved {
  readonly file: string
  readonly problem: Problem
}

export const unservedIn = ({ key, served, error }: FileState): Unserved[] =>
  (served?.outline.problems ?? (error ? [error] : []))
    .filter((problem) => isError(problem) || problem.leavesOut)
    .map((problem) => ({ file: key, problem }))
