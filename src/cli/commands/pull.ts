import { counted } from '../../base/words.ts'
import { describeDisplaced, rivalsOf, setAside } from '../../broker/rivals.ts'
import { branchPrefix } from '../../storage/branch.ts'
import { fetchPacts } from '../broker/fetch-pacts.ts'
import { BROKER_FILTERS, FETCH_OPTIONS } from '../broker/options.ts'
import { printError, printLine } from '../output.ts'
import { type Command, type Input, UsageError } from '../support/command.ts'
import { openDestination } from '../support/destination.ts'
import { transfer } from '../support/transfer.ts'

async function run(input: Input): Promise<number> {
  const [to, branch, prune] = [input.one('to'), input.one('to-branch'), input.has('prune')]
  if (!to) throw new UsageError('pull needs --to, with the URL of a mock or a store')
  if (branch?.trim() === '') throw new UsageError('--to-branch is empty')
  const { pacts, from } = await fetchPacts(input)
  printLine(`Fetched ${counted(pacts.length, 'pact')} from ${from}`)

  const destination = await openDestination(to, input.settings)
  await transfer(pacts, destination, { branch, prune: prune ? 'pacts' : undefined })

  const folder = branch === undefined ? '' : branchPrefix(branch)
  const stored = pacts.map((pact) => ({ ...pact, key: folder + pact.key }))
  const shelf = {
    ...destination,
    put: (key: string, bytes: Uint8Array): Promise<unknown> => destination.put(key, bytes, true),
  }
  const displaced = await setAside(shelf, rivalsOf(await destination.files(), stored))
  for (const one of displaced) printError(`warning ${describeDisplaced(one)}`)
  if (displaced.length) await destination.finish()
  return 0
}

export const command: Command = {
  usage: '--broker-url URL --to URL-or-STORE [OPTIONS]',
  options: {
    ...FETCH_OPTIONS,
    ...BROKER_FILTERS,
    to: {
      placeholder: 'URL-or-STORE',
      help: 'The URL of a mock, a folder, s3://bucket/prefix or azblob://container/prefix',
    },
    'to-branch': { placeholder: 'NAME', help: 'Store the pacts as this branch, served at /__branch/NAME' },
    prune: { help: 'Then delete the other pacts of the same branch, or the other main ones' },
  },
  settings: ['adminToken', 'extension'],
  run,
}
