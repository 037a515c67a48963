import type { Command } from 'commander'
import { counted } from '../../base/words.ts'
import { allProblems } from '../../lint/lint-catalog.ts'
import { reportOf } from '../../lint/report.ts'
import { reviewFile } from '../../lint/review.ts'
import { addSettings, type SettingFlags, settingsOf } from '../flags.ts'
import { readLocalFiles } from '../local-files.ts'
import { printLine } from '../output.ts'
import { printReport } from '../print-report.ts'

const JSON_VERSION = 1

async function lint(paths: string[], flags: SettingFlags & { json?: true }): Promise<void> {
  const settings = settingsOf(flags)
  const { catalog, pathOf } = await readLocalFiles(paths, settings.extension)
  const found = catalog.files.map((state) => ({ file: pathOf(state.key), problems: allProblems(catalog, state) }))
  const report = reportOf(found, settings)
  const { errors, warnings, silenced } = report
  const total = (what: 'interactions' | 'messages'): number =>
    catalog.files.reduce((sum, state) => sum + reviewFile(state)[what], 0)
  const [files, interactions, messages] = [found.length, total('interactions'), total('messages')]
  if (errors.length) process.exitCode = 1

  if (flags.json) {
    const counts = { files, interactions, messages, errors: errors.length, warnings: warnings.length, silenced }
    const success = !errors.length
    return printLine(JSON.stringify({ version: JSON_VERSION, command: 'lint', success, counts, errors, warnings }))
  }
  printReport(report)
  const contents = `${counted(interactions, 'interaction')}, ${counted(messages, 'message')}`
  const problems = `${counted(errors.length, 'error')}, ${counted(warnings.length, 'warning')}`
  printLine(`${counted(files, 'file')}: ${contents}, ${problems}${silenced ? `, ${silenced} silenced` : ''}`)
}

export const define = (command: Command): Command =>
  addSettings(command.option('--json', 'Print a JSON report in place of the text'), [
    'extension',
    'silence',
    'globalResponseTemplating',
  ])
    .argument('<PATH...>')
    .action(lint)
