import type { Command } from 'commander'
import { lightProblems } from '../../lint/lint-catalog.ts'
import { reportOf } from '../../lint/report.ts'
import { chooseFiles } from '../../upload/choose-files.ts'
import { transfer } from '../../upload/transfer.ts'
import { addDestinationFlags, type DestinationFlags, openDestination } from '../destination.ts'
import { addSettings, notEmpty, settingsOf } from '../flags.ts'
import { readLocalFiles } from '../local-files.ts'
import { targetsOf } from '../main-branch.ts'
import { printLine } from '../output.ts'
import { printReport } from '../print-report.ts'

const MOST_OF_A_KIND = 3

async function push(paths: string[], flags: DestinationFlags & { branch?: string; dryRun?: boolean }): Promise<void> {
  const settings = settingsOf(flags)
  const local = await readLocalFiles(paths, settings.extension)
  const { catalog, pathOf } = local
  const found = catalog.files.map((state) => ({ file: pathOf(state.key), problems: lightProblems(catalog, state) }))
  printReport(reportOf(found, settings), MOST_OF_A_KIND)
  const uploads = await chooseFiles(local, flags.branch)
  const { branch, dryRun } = flags
  const to = await openDestination(flags.to, settings, dryRun)
  for (const target of await targetsOf({ branch, prune: flags.prune ? 'contracts' : undefined }, to, settings)) {
    await transfer(uploads, to, { ...target, dryRun, report: printLine })
  }
}

export const define = (command: Command): Command =>
  addSettings(addDestinationFlags(command), ['mainBranch', 'silence', 'globalResponseTemplating'])
    .option('--branch <NAME>', 'Upload as this branch, served at /__branch/NAME', notEmpty)
    .option('--prune', 'Then delete the other contracts of the same branch, or the other main ones')
    .option('--dry-run', 'Print what would change, and change nothing')
    .argument('<PATH...>')
    .action(push)
