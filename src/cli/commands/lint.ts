import type { Command } from 'commander'
import { counted } from '../../base/words.ts'
import { isError } from '../../catalog/problems.ts'
import { lintCatalog } from '../../lint/lint-catalog.ts'
import { addSettings, type SettingFlags, settingsOf } from '../flags.ts'
import { readLocalFiles } from '../local-files.ts'
import { printLine, printProblems } from '../output.ts'

async function lint(paths: string[], flags: SettingFlags): Promise<void> {
  const { catalog, pathOf } = await readLocalFiles(paths, settingsOf(flags).extension)
  const total = { interaction: 0, message: 0, error: 0, warning: 0 }
  for (const { key, problems, interactions, messages } of lintCatalog(catalog)) {
    printProblems(pathOf(key), problems)
    total.interaction += interactions
    total.message += messages
    for (const problem of problems) total[isError(problem) ? 'error' : 'warning']++
  }
  const counts = Object.entries(total).map(([noun, count]) => counted(count, noun))
  printLine(`${counted(catalog.files.length, 'file')}: ${counts.join(', ')}`)
  if (total.error) process.exitCode = 1
}

export const define = (command: Command): Command =>
  addSettings(command, ['extension']).argument('<PATH...>').action(lint)
