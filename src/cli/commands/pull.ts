import { branchOf, branchSegment, withoutBranch } from '../../contract/branch.ts'
import { fetchPacts } from '../broker/fetch-pacts.ts'
import { BROKER_FILTERS, FETCH_OPTIONS } from '../broker/options.ts'
import { type Command, type Input, UsageError } from '../support/command.ts'
import { openDestination } from '../support/destination.ts'
import { counted, printError, printLine } from '../support/output.ts'
import { transfer } from '../support/transfer.ts'

/** The form of the keys that `pull` and publishing write. */
const OWN_KEY = /^[a-z\d-]+-[\da-f]{12}\.[^/]+$/

async function run(input: Input): Promise<number> {
  const [to, branch, prune] = [input.one('to'), input.one('to-branch'), input.has('prune')]
  if (!to) throw new UsageError('pull needs --to, with the URL of a mock or a store')
  if (branch?.trim() === '') throw new UsageError('--to-branch is empty')
  const { pacts, from } = await fetchPacts(input)
  printLine(`Fetched ${counted(pacts.length, 'pact')} from ${from}`)

  const destination = await openDestination(to, input.settings)
  const scope = branch === undefined ? undefined : branchSegment(branch)
  const written = new Set(pacts.map(({ key }) => key))
  const others = prune
    ? []
    : (await destination.keys()).filter((key) => branchOf(key) === scope && !written.has(withoutBranch(key)))
  await transfer(pacts, destination, { branch, prune })

  const stems = new Set(pacts.map(({ stem }) => stem))
  const retired = others.filter(
    (key) => OWN_KEY.test(withoutBranch(key)) && stems.has(withoutBranch(key).replace(/\..*/, '')),
  )
  for (const key of retired) {
    await destination.delete(key)
    printLine(`deleted ${key}, the pact of a version that is no longer selected`)
  }
  const foreign = others.filter((key) => !OWN_KEY.test(withoutBranch(key)))
  if (foreign.length) {
    printError(
      `warning ${counted(foreign.length, 'other file')}, such as ${foreign[0]}, will still be served and may answer in place of a pulled pact; --prune deletes them`,
    )
  }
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
    prune: { help: 'Then delete the other contracts of the same branch, or the other main ones' },
  },
  settings: ['adminToken', 'extension'],
  run,
}
