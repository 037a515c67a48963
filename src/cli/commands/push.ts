import { isError } from '../../catalog/problems.ts'
import { reviewFile } from '../../catalog/review.ts'
import { branchOf } from '../../contract/branch.ts'
import { type Command, type Input, UsageError } from '../support/command.ts'
import { openDestination } from '../support/destination.ts'
import { type LocalFiles, readLocalFiles } from '../support/local-files.ts'
import { counted } from '../support/output.ts'
import { printProblems } from '../support/report-problems.ts'
import { transfer, type Upload } from '../support/transfer.ts'

/** The files' original bytes. Throws unless every file is valid. */
function uploadsOf({ catalog, pathOf, relativeKey }: LocalFiles): Upload[] {
  const paths = new Map<string, string>()
  const uploads: Upload[] = []
  let errors = 0
  for (const state of catalog.files) {
    const { problems } = reviewFile(state)
    const [key, path] = [relativeKey(state.key), pathOf(state.key)]
    printProblems(path, problems)
    errors += problems.filter(isError).length
    if (paths.has(key))
      throw new Error(`nothing was uploaded, because ${paths.get(key)} and ${path} would both become ${key}`)
    paths.set(key, path)
    if (state.served) uploads.push({ key, bytes: state.served.blob.bytes })
  }
  if (errors) throw new Error(`nothing was uploaded, because of ${counted(errors, 'error')}`)
  return uploads
}

async function run({ paths, settings, one, has }: Input): Promise<number> {
  const [to, branch] = [one('to'), one('branch')]
  if (!to) throw new UsageError('push needs --to, with the URL of a mock or a store')
  if (branch?.trim() === '') throw new UsageError('--branch is empty')
  const uploads = uploadsOf(await readLocalFiles(paths, settings.extension))
  const nested = branch && uploads.find(({ key }) => branchOf(key) !== undefined)
  if (nested) throw new UsageError(`${nested.key} belongs to a branch already, so it cannot go to --branch`)
  await transfer(uploads, await openDestination(to, settings), { branch, prune: has('prune') })
  return 0
}

export const command: Command = {
  usage: 'PATH… --to URL-or-STORE [--branch NAME] [--prune]',
  options: {
    to: {
      placeholder: 'URL-or-STORE',
      help: 'The URL of a mock, a folder, s3://bucket/prefix or azblob://container/prefix',
    },
    branch: { placeholder: 'NAME', help: 'Upload as this branch, served at /__branch/NAME' },
    prune: { help: 'Then delete the other contracts of the same branch, or the other main ones' },
  },
  settings: ['adminToken', 'extension'],
  run,
}
