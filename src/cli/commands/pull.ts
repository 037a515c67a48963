import type { Command } from 'commander'
import { storePacts } from '../../broker/client/store-pacts.ts'
import { describeDisplaced } from '../../broker/rivals.ts'
import { addDestinationFlags, type DestinationFlags, openDestination } from '../destination.ts'
import { fromBroker } from '../fetching/fetch.ts'
import { addFetchFlags, type FetchFlags } from '../fetching/flags.ts'
import { addSettings, notEmpty, settingsOf } from '../flags.ts'
import { targetsOf } from '../main-branch.ts'
import { printLine, printWarning } from '../output.ts'

async function pull(flags: FetchFlags & DestinationFlags & { toBranch?: string }): Promise<void> {
  const settings = settingsOf(flags)
  const pacts = await fromBroker(flags, settings.extension, printLine)
  const to = await openDestination(flags.to, settings)
  const prune = flags.prune ? 'pacts' : undefined
  for (const target of await targetsOf({ branch: flags.toBranch, prune }, to, settings)) {
    const displaced = await storePacts(pacts, to, { ...target, report: printLine })
    for (const one of displaced) printWarning(describeDisplaced(one))
  }
}

export const define = (command: Command): Command =>
  addSettings(addDestinationFlags(addFetchFlags(command)), ['mainBranch'])
    .option('--to-branch <NAME>', 'Store the pacts as this branch, served at /__branch/NAME', notEmpty)
    .option('--prune', 'Then delete the other pacts of the same branch, or the other main ones')
    .action(pull)
