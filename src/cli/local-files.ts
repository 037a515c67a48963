// The files and folders named on a command line, as one store.

import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { UsageError } from '../base/usage-error.ts'
import { Catalog } from '../catalog/catalog.ts'
import { loadStore } from '../catalog/loading/load.ts'
import { isContractKey } from '../formats/read-file.ts'
import type { BlobInfo, BlobPage, StoredBlob } from '../storage/blob-store.ts'
import { listAll } from '../storage/blob-store.ts'
import { folderStore } from '../storage/folder.ts'
import { keyFault } from '../storage/key.ts'
import { keyWithin, type Mount, unionStore } from '../storage/union.ts'
import type { LocalFiles } from '../upload/choose-files.ts'

export interface LocalMount extends Mount {
  /** As the user wrote it. */
  readonly folder: string
  /** The names of the chosen files by key; undefined when the whole folder is meant. */
  readonly chosen: ReadonlyMap<string, string> | undefined
}

/** Lists only the chosen files, but also gives those beside them, to which a contract may refer. */
function chosenFiles(folder: string, chosen: ReadonlyMap<string, string>): Mount['store'] {
  const store = folderStore(folder)
  const get = (key: string): Promise<StoredBlob | undefined> => store.get(chosen.get(key) ?? key)
  return {
    get,
    async list(): Promise<BlobPage> {
      const blobs: BlobInfo[] = []
      for (const key of chosen.keys()) {
        const blob = await get(key)
        if (blob) blobs.push({ key, etag: blob.etag, size: blob.bytes.length })
      }
      return { blobs }
    },
  }
}

/** The folder that holds both `mappings` and `__files`, when `folder` lies in such a `mappings`. */
function wireMockRoot(folder: string): string | undefined {
  const names = resolve(folder).split(sep)
  const depth = names.length - names.lastIndexOf('mappings')
  const root = join(folder, ...Array<string>(depth).fill('..'))
  return names.includes('mappings') && existsSync(join(root, '__files')) ? root : undefined
}

/** One mount per folder. Several get their folders' names as prefixes, so that equal file names stay apart. */
export function mountPaths(paths: readonly string[], extension: string): LocalMount[] {
  const groups = new Map<string, { folder: string; chosen: Map<string, string> | undefined }>()
  for (const path of paths) {
    const stats = statSync(path, { throwIfNoEntry: false })
    if (!stats) throw new UsageError(`${path} does not exist`)
    const own = stats.isDirectory() ? path : dirname(path)
    // Mappings are mounted from above, where the files that they refer to can be reached.
    const root = wireMockRoot(own)
    const folder = root ?? own
    const group = groups.get(resolve(folder)) ?? { folder, chosen: new Map() }
    groups.set(resolve(folder), group)
    // A file that is named outright is a contract, whatever it is called.
    const key = basename(path).replace(/^\.+/, '')
    if (root) {
      const inside = stats.isDirectory() ? readdirSync(path, { recursive: true, encoding: 'utf8' }) : ['']
      for (const name of inside.map((one) => relative(root, join(path, one)).replaceAll(sep, '/'))) {
        if (isContractKey(name, extension)) group.chosen?.set(name, name)
      }
    } else if (stats.isDirectory()) group.chosen = undefined
    else group.chosen?.set(isContractKey(key, extension) ? key : `${key}.${extension}`, basename(path))
  }
  const taken = new Set<string>()
  return [...groups].map(([absolute, { folder, chosen }], index) => {
    const name = basename(absolute).replace(/^[._]+/, '') || 'pacts'
    const prefix = groups.size === 1 ? '' : `${taken.has(name) ? `${name}-${index + 1}` : name}/`
    taken.add(name)
    return { prefix, folder, chosen, store: chosen ? chosenFiles(folder, chosen) : folderStore(folder) }
  })
}

/** Reads the contracts at `paths`. Finding none is an error. */
export async function readLocalFiles(paths: readonly string[], extension: string): Promise<LocalFiles> {
  const mounts = mountPaths(paths, extension)
  const store = unionStore(mounts)
  const files = await loadStore(store, extension)
  if (!files.size) throw new Error(`no contract files in ${paths.join(', ')}`)
  const locate = (key: string): [LocalMount, string] => {
    const mount = mounts.find((one) => keyWithin(one, key) !== undefined) as LocalMount
    return [mount, keyWithin(mount, key) as string]
  }
  function pathOf(key: string): string {
    const [{ folder, chosen }, inner] = locate(key)
    return join(folder, chosen?.get(inner) ?? inner)
  }
  const segmentsOf = (key: string): string[] => resolve(pathOf(key)).split(sep)
  async function keysUnder(prefix: string): Promise<string[]> {
    const [{ folder }, inner] = locate(prefix)
    const blobs = await listAll(folderStore(folder), inner)
    return blobs.map(({ key }) => prefix + key.slice(inner.length)).filter((key) => !keyFault(key))
  }
  return {
    store,
    catalog: new Catalog(files),
    pathOf,
    segmentsOf,
    keysUnder,
    relativeKey: (key): string => locate(key)[1],
  }
}
