import { messageOf } from '../base/log.ts'
import type { Problem } from '../contract/interaction.ts'
import { ContractError } from '../formats/place.ts'
import { StorageError } from '../storage/blob-store.ts'
import type { FileState } from './loading/load.ts'

export const isError = ({ severity }: Problem): boolean => severity === 'error'

/** What reading one file threw, as that file's problem: even a fault of a reader must spare the other files. */
export function faultOfFile(error: unknown): Problem {
  if (error instanceof ContractError) return error.problem
  const lead = error instanceof StorageError ? '' : 'pacthost failed while reading it: '
  return { severity: 'error', place: '', message: lead + messageOf(error) }
}

/** The file's own error, saying so when an earlier version is served in its place. */
export function fileError({ error, served }: FileState): Problem[] {
  if (!error) return []
  return [served ? { ...error, message: `${error.message}; its last good version is still served` } : error]
}

/** The errors that are known without reading the whole contract. */
export const quickErrors = (state: FileState): readonly Problem[] =>
  state.error ? fileError(state) : (state.served?.outline.problems.filter(isError) ?? [])

export const describeProblem = (file: string, { place, message }: Problem): string =>
  place ? `${file}: ${place}: ${message}` : `${file}: ${message}`

export interface Unserved {
  readonly file: string
  readonly problem: Problem
}

export const unservedIn = ({ key, served, error }: FileState): Unserved[] =>
  (served?.outline.problems ?? (error ? [error] : []))
    .filter((problem) => isError(problem) || problem.leavesOut)
    .map((problem) => ({ file: key, problem }))
