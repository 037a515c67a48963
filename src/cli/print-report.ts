import { describeProblem } from '../catalog/problems.ts'
import { groupByKind, type Report, tallyOf } from '../lint/report.ts'
import { printLine } from './output.ts'

/** Errors, then warnings under a heading for each kind, of which at most `mostOfAKind` are listed. */
export function printReport({ errors, warnings }: Report, mostOfAKind = Number.POSITIVE_INFINITY): void {
  for (const error of errors) printLine(`error   ${describeProblem(error.file, error)}`)
  if (errors.length) printLine('')
  const groups = groupByKind(warnings)
  for (const { kind, changesAnswer, explanation, warnings: own } of groups) {
    printLine(`${kind} (${own.length}${changesAnswer ? ', can change an answer' : ''}): ${explanation}`)
    for (const warning of own.slice(0, mostOfAKind)) printLine(`warning ${describeProblem(warning.file, warning)}`)
    if (own.length > mostOfAKind)
      printLine(`        and ${own.length - mostOfAKind} more; pacthost lint lists them all`)
    printLine('')
  }
  // The end is what stays on the screen.
  const serious = groups.filter(({ changesAnswer }) => changesAnswer)
  if (groups.length > 1 && serious.length) printLine(`Can change an answer: ${tallyOf(serious)}`)
}
