// Which local files `push` uploads, and under which keys.
import { UsageError } from '../base/usage-error.ts'
import { counted } from '../base/words.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { FileState } from '../catalog/file-state.ts'
import { isError } from '../catalog/problems.ts'
import { isConventional, providerOf } from '../formats/provider-name.ts'
import { reviewFile } from '../lint/review.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { branchOf, branchPrefix, withoutBranch } from '../storage/branch.ts'
import type { Upload } from './plan.ts'
import { pactKeyFault } from './store-file.ts'

export interface LocalFiles {
  readonly store: BlobStore
  readonly catalog: Catalog
  /** The path of a key, as the user would write it. */
  pathOf(key: string): string
  /** The key that a file has below the folder that the user named. */
  relativeKey(key: string): string
  /** The names along a file's absolute path. */
  segmentsOf(key: string): string[]
  /** The keys that start with `prefix`, also those beside the files that the user named. */
  keysUnder(prefix: string): Promise<string[]>
}

/** The files that a contract refers to, and all that a template in its `bodyFileName` may name. */
async function bodyKeys({ served, refers }: FileState, { keysUnder }: LocalFiles): Promise<Set<string>> {
  const stubs = served?.outline.format.providerFrom === 'folder' ? served.peek().interactions : []
  const prefixes = new Set(stubs.flatMap(({ response }) => response.templates?.bodyFile?.prefix ?? []))
  const named = await Promise.all([...prefixes].map(keysUnder))
  return new Set([...(refers?.keys() ?? []), ...named.flat()])
}

/** The folder to put stubs in, when the key alone would lose the provider's name that their local folder gives. */
function providerFolder({ key, served }: FileState, { relativeKey, segmentsOf }: LocalFiles): string {
  if (served?.outline.format.providerFrom !== 'folder') return ''
  const inner = relativeKey(key)
  const folders = segmentsOf(key).slice(0, -inner.split('/').length)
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
export async function chooseFiles(local: LocalFiles, toBranch: string | undefined): Promise<Upload[]> {
  const { store, catalog, pathOf, relativeKey } = local
  const uploads = new Map<string, Upload & { readonly path: string }>()
  for (const state of catalog.files) {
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
    for (const key of await bodyKeys(state, local)) {
      const blob = await store.get(key)
      if (blob) add(key, blob.bytes, true)
    }
  }
  const errors = catalog.files.flatMap((state) => reviewFile(state).problems).filter(isError).length
  if (errors) throw new Error(`nothing was uploaded, because of ${counted(errors, 'error')}`)
  if (!uploads.size) throw new Error('nothing was uploaded, because none of the files can be served')
  const nested = toBranch && [...uploads.keys()].find((key) => branchOf(key) !== undefined)
  if (nested) throw new UsageError(`${nested} belongs to a branch already, so it cannot go to --branch`)
  return [...uploads.values()]
}
