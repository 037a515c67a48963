import { describeProblem, isError } from '../../catalog/problems.ts'
import type { Problem } from '../../contract/interaction.ts'
import { printLine } from '../output.ts'

/** Prints a file's problems, errors first, one to a line. */
export function printProblems(path: string, problems: readonly Problem[]): void {
  for (const problem of problems.toSorted((a, b) => Number(isError(b)) - Number(isError(a)))) {
    printLine(`${problem.severity.padEnd(7)} ${describeProblem(path, problem)}`)
  }
}
