import { counted } from '../../base/words.ts'
import { isError } from '../../catalog/problems.ts'
import { platformProblems } from '../../lint/checks/platforms.ts'
import { shadowProblems } from '../../lint/checks/shadowed.ts'
import { reviewFile } from '../../lint/review.ts'
import { branchOf } from '../../storage/branch.ts'
import { printLine } from '../output.ts'
import type { Command, Input } from '../support/command.ts'
import { readLocalFiles } from '../support/local-files.ts'
import { printProblems } from '../support/report-problems.ts'

async function run({ paths, settings }: Input): Promise<number> {
  const { catalog, pathOf } = await readLocalFiles(paths, settings.extension)
  const total = { interaction: 0, message: 0, error: 0, warning: 0 }
  for (const state of catalog.files) {
    const view = catalog.view(branchOf(state.key))
    const interactions = state.served?.contract.interactions ?? []
    const review = reviewFile(state)
    const problems = [
      ...review.problems,
      ...interactions.flatMap((interaction) => [
        ...shadowProblems(view, interaction),
        ...platformProblems(interaction),
      ]),
    ]
    printProblems(pathOf(state.key), problems)
    total.interaction += review.interactions
    total.message += review.messages
    for (const problem of problems) total[isError(problem) ? 'error' : 'warning']++
  }
  const counts = Object.entries(total).map(([noun, count]) => counted(count, noun))
  printLine(`${counted(catalog.files.length, 'file')}: ${counts.join(', ')}`)
  return total.error ? 1 : 0
}

export const command: Command = { usage: 'PATH…', options: {}, settings: ['extension'], run }
