import type { Command } from 'commander'
import { counted } from '../../base/words.ts'
import { branchSegment } from '../../storage/branch.ts'
import { printChanges } from '../changes.ts'
import { addDestinationFlags, type DestinationFlags, openArchive } from '../destination.ts'
import { notEmpty, settingsOf } from '../flags.ts'
import { printLine } from '../output.ts'

async function list(flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  const { branches } = await archive.branches()
  for (const { name, files } of branches) printLine(`${name}  ${counted(files, 'file')}`)
  if (!branches.length) printLine('No branch has files.')
}

async function compare(name: string, flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  printChanges(await archive.compareBranch(name))
}

/** A branch without files is no failure, since a clean-up job cannot know whether it ever had any. */
async function remove(name: string, flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  const branch = (await archive.branches()).branches.find((one) => one.name === branchSegment(name))
  if (!branch) return printLine(`The branch ${branchSegment(name)} has no files, so nothing was deleted.`)
  let isGone = false
  while (!isGone) isGone = await archive.deleteBranch(name)
  printLine(`Deleted the branch ${branch.name}, with ${counted(branch.files, 'file')}.`)
}

export function define(command: Command): void {
  const add = (name: string, summary: string): Command =>
    addDestinationFlags(command.command(name, { isDefault: name === 'list' }).description(summary))
  add('list', 'List the branches that have files (the default)').action(list)
  add('compare', 'Show how a branch differs from the main pacts').argument('<NAME>', '', notEmpty).action(compare)
  add('delete', "Delete a branch's files").argument('<NAME>', '', notEmpty).action(remove)
}
