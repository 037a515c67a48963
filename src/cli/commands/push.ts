import type { Command } from 'commander'
import { reviewFile } from '../../lint/review.ts'
import { chooseFiles } from '../../upload/choose-files.ts'
import { transfer } from '../../upload/transfer.ts'
import { addDestinationFlags, type DestinationFlags, openDestination } from '../destination.ts'
import { addSettings, notEmpty, settingsOf } from '../flags.ts'
import { readLocalFiles } from '../local-files.ts'
import { targetsOf } from '../main-branch.ts'
import { printLine, printProblems } from '../output.ts'

async function push(paths: string[], flags: DestinationFlags & { branch?: string; dryRun?: boolean }): Promise<void> {
  const settings = settingsOf(flags)
  const local = await readLocalFiles(paths, settings.extension)
  for (const state of local.catalog.files) printProblems(local.pathOf(state.key), reviewFile(state).problems)
  const uploads = await chooseFiles(local, flags.branch)
  const { branch, dryRun } = flags
  const to = await openDestination(flags.to, settings, dryRun)
  for (const target of await targetsOf({ branch, prune: flags.prune ? 'contracts' : undefined }, to, settings)) {
    await transfer(uploads, to, { ...target, dryRun, report: printLine })
  }
}

export const define = (command: Command): Command =>
  addSettings(addDestinationFlags(command), ['mainBranch'])
    .option('--branch <NAME>', 'Upload as this branch, served at /__branch/NAME', notEmpty)
    .option('--prune', 'Then delete the other contracts of the same branch, or the other main ones')
    .option('--dry-run', 'Print what would change, and change nothing')
    .argument('<PATH...>')
    .action(push)
