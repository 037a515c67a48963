import { existsSync } from 'node:fs'
import { type Command, InvalidArgumentError } from 'commander'
import { utf8Bytes } from '../../base/bytes.ts'
import { UsageError } from '../../base/usage-error.ts'
import { counted, quoted } from '../../base/words.ts'
import { type CleanUp, type CleanUpStep, cleanUpStep } from '../../ledger/clean-up.ts'
import { ledgerInside } from '../../storage/ledger-place.ts'
import { parseLocation } from '../../storage/location.ts'
import { openStores } from '../../storage/open.ts'
import { addDestinationFlags, type DestinationFlags, mockAt } from '../destination.ts'
import { settingsOf } from '../flags.ts'
import { printLine } from '../output.ts'

type Flags = DestinationFlags & Omit<CleanUp, 'cursor'>

function days(text: string): number {
  if (!/^\d{1,4}$/.test(text)) throw new InvalidArgumentError('It must be a whole number of days, up to 9999.')
  return Number(text)
}

async function stepsAt(flags: Flags): Promise<(given: CleanUp) => Promise<CleanUpStep>> {
  const { to } = flags
  const settings = settingsOf(flags)
  const mock = mockAt(to, settings)
  // The broker's routes lie beside the admin routes.
  if (mock) return (given) => mock.call('POST', '../__broker/clean-up', utf8Bytes(JSON.stringify(given)))
  if (!parseLocation(to) && !existsSync(to)) throw new UsageError(`the folder ${to} does not exist`)
  const { store, ledger = ledgerInside(store) } = await openStores({
    store: to,
    data: settings.data,
    ledger: settings.ledger,
  })
  return (given) => cleanUpStep(ledger, given)
}

async function cleanUp(flags: Flags): Promise<void> {
  const { keepDays, dryRun } = flags
  const step = await stepsAt(flags)
  let count = 0
  let cursor: string | undefined
  do {
    const done = await step({ keepDays, dryRun, cursor })
    for (const { application, number } of done.pruned) printLine(`${quoted(application)} ${quoted(number)}`)
    count += done.pruned.length
    cursor = done.cursor
  } while (cursor)
  printLine(`${dryRun ? 'Would prune' : 'Pruned'} ${counted(count, 'version')}.`)
}

export function define(command: Command): void {
  command
    .option('--keep-days <DAYS>', 'Keep versions that were made, published or live this recently', days, 90)
    .option('--dry-run', 'Print what would be pruned, and change nothing')
  addDestinationFlags(command).action(cleanUp)
}
