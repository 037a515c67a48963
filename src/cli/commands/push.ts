import { resolve, sep } from 'node:path'
import { counted } from '../../base/words.ts'
import type { FileState } from '../../catalog/file-state.ts'
import { isError } from '../../catalog/problems.ts'
import { isConventional, providerOf } from '../../formats/provider-name.ts'
import { reviewFile } from '../../lint/review.ts'
import { branchOf, branchPrefix, withoutBranch } from '../../storage/branch.ts'
import { pactKeyFault } from '../../upload/store-file.ts'
import { type Command, type Input, UsageError } from '../support/command.ts'
import { openDestination } from '../support/destination.ts'
import { type LocalFiles, readLocalFiles } from '../support/local-files.ts'
import { printProblems } from '../support/report-problems.ts'
import { transfer, type Upload } from '../support/transfer.ts'

/** The folder to put stubs in, when the key alone would lose the provider's name that their local folder gives. */
function providerFolder({ key, served }: FileState, { relativeKey, pathOf }: LocalFiles): string {
  if (served?.outline.format.providerFrom !== 'folder') return ''
  const inner = relativeKey(key)
  const folders = resolve(pathOf(key)).split(sep).slice(0, -inner.split('/').length)
  const given = folders.at(-1) ?? ''
  // A folder of pacts stands for a whole store.
  if (given === 'pacts') return ''
  const isOneOfSeveral = providerOf(key) !== providerOf(inner) && !isConventional(given)
  // The folders inside these sort one provider's stubs by topic.
  const isOneProvider = given === 'mappings' || folders.slice(-2).join('/') === 'resources/contracts'
  if (providerOf(inner) !== undefined && !isOneOfSeveral && !isOneProvider) return ''
  const name = folders.findLast((folder) => !isConventional(folder))
  return name && !pactKeyFault(name) ? `${name}/` : ''
}

/** The original bytes of the contracts and of the files that they refer to. Throws unless every contract is valid. */
async function uploadsOf(local: LocalFiles): Promise<Upload[]> {
  const { store, catalog, pathOf, relativeKey } = local
  const uploads = new Map<string, Upload & { readonly path: string }>()
  let errors = 0
  for (const state of catalog.files) {
    const { problems } = reviewFile(state)
    printProblems(pathOf(state.key), problems)
    errors += problems.filter(isError).length
    if (!state.served) continue
    const folder = providerFolder(state, local)
    const add = (source: string, bytes: Uint8Array, isBody: boolean): void => {
      const [inner, path, branch] = [relativeKey(source), pathOf(source), branchOf(source)]
      const key = (branch ? branchPrefix(branch) : '') + folder + withoutBranch(inner)
      const other = uploads.get(key)
      if (other && other.path !== path) {
        throw new Error(`nothing was uploaded, because ${other.path} and ${path} would both become ${key}`)
      }
      if (!other || !isBody) uploads.set(key, { key, bytes, isBody, path })
    }
    add(state.key, state.served.blob.bytes, false)
    for (const key of state.refers?.keys() ?? []) {
      const blob = await store.get(key)
      if (blob) add(key, blob.bytes, true)
    }
  }
  if (errors) throw new Error(`nothing was uploaded, because of ${counted(errors, 'error')}`)
  if (!uploads.size) throw new Error('nothing was uploaded, because none of the files can be served')
  return [...uploads.values()]
}

async function run({ paths, settings, one, has }: Input): Promise<number> {
  const [to, branch] = [one('to'), one('branch')]
  if (!to) throw new UsageError('push needs --to, with the URL of a mock or a store')
  if (branch?.trim() === '') throw new UsageError('--branch is empty')
  const uploads = await uploadsOf(await readLocalFiles(paths, settings.extension))
  const nested = branch && uploads.find(({ key }) => branchOf(key) !== undefined)
  if (nested) throw new UsageError(`${nested.key} belongs to a branch already, so it cannot go to --branch`)
  await transfer(uploads, await openDestination(to, settings), {
    branch,
    prune: has('prune') ? 'contracts' : undefined,
  })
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
