import * as fs from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import {
  type BlobInfo,
  type BlobStore,
  type ListHints,
  StorageError,
  type StoredBlob,
  type WriteCondition,
} from './blob-store.ts'
import { codeOf, exclusively } from './folder-lock.ts'
import { pageOf } from './pages.ts'
import { confined } from './scope.ts'

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'])
const PASSING = new Set(['EMFILE', 'ENFILE', 'EIO', 'EBUSY', 'ENOSPC', 'ESTALE', 'ENOENT', 'ENOTEMPTY'])

/** The files under a folder, which several processes may share. Calls block: for small files that is far quicker. */
export function folderStore(path: string, { mayBeMissing = false, durable = false } = {}): BlobStore {
  const root = resolve(path)
  const pathOf = (key: string): string => root + sep + confined(key)
  // When the folder is moved or unmounted in the middle of a call, its files must not pass for deleted.
  const confirmRoot = (before?: fs.BigIntStats): undefined => {
    const now = statOf(root)
    if (mayBeMissing || (now && (!before || now.ino === before.ino))) return
    throw new StorageError(`The folder ${root} went away while it was being read`)
  }
  return {
    location: root,
    list: (prefix, cursor, hints) =>
      explained(`list the folder ${root}`, () => {
        const stats = statOf(root)
        if (!stats && mayBeMissing) return { blobs: [] }
        if (!stats) throw new StorageError(`The folder ${root} does not exist`)
        if (!stats.isDirectory()) throw new StorageError(`${root} is not a folder`)
        const blobs = walk(root, stats, prefix, { ...hints, after: cursor ?? hints?.after })
        confirmRoot(stats)
        return pageOf(blobs, hints?.limit)
      }),
    get: (key) => explained(`read ${key}`, () => read(pathOf(key)) ?? confirmRoot()),
    put: (key, bytes, condition) =>
      explained(`write ${key}`, async () => {
        const file = pathOf(key)
        if (key.split('/').slice(0, -1).some(isSkipped)) {
          throw new StorageError(`Cannot write ${key}: files in such a folder are never listed`, 'denied')
        }
        const etag = await exclusively(file, (workspace) =>
          write(file, join(workspace, 'new'), bytes, { condition, durable }),
        )
        if (durable && etag) flushFolders(dirname(file), dirname(root))
        return etag
      }),
    delete: (key) =>
      explained(`delete ${key}`, async () => {
        const file = pathOf(key)
        if (!statOf(file)?.isFile()) return
        await exclusively(file, (workspace) => statOf(file)?.isFile() && fs.renameSync(file, join(workspace, 'old')))
        removeEmptyFolders(dirname(file), root)
      }),
  }
}

/** The one spelling of a folder, which need not exist yet: absolute, without links, and ending in a slash. */
export function folderPrefix(path: string): string {
  const real = (part: string): string => {
    if (fs.existsSync(part)) return fs.realpathSync.native(part)
    return dirname(part) === part ? part : join(real(dirname(part)), basename(part))
  }
  return join(real(resolve(path)), sep).replaceAll(sep, '/')
}

function isSkipped(folder: string): boolean {
  return folder.startsWith('.') || folder === 'node_modules' || folder === 'lost+found'
}

/** The files under `prefix` that follow `after`. With a limit, the first ones and perhaps more. */
function walk(root: string, rootStats: fs.BigIntStats, prefix: string, hints: ListHints): BlobInfo[] {
  const { after = '', limit = Number.POSITIVE_INFINITY } = hints
  const blobs: BlobInfo[] = []
  const visit = (folder: string, above: readonly fs.BigIntStats[]): void => {
    const rest = prefix.slice(folder.length)
    const names = rest.includes('/')
      ? [rest.slice(0, rest.indexOf('/'))].filter(Boolean)
      : (unlessAbsent(() => fs.readdirSync(join(root, folder))) ?? []).filter((name) => name.startsWith(rest))
    for (const name of names.sort()) {
      const key = folder + name
      if (blobs.length > limit && blobs.filter((blob) => blob.key < key).length > limit) break
      // Whether it is a file or a folder, all of it comes too early.
      if (`${key}/` < after && !after.startsWith(`${key}/`)) continue
      const stats = statOf(root + sep + key)
      if (stats?.isFile() && key.startsWith(prefix) && key > after) {
        blobs.push({ key, etag: etagOf(stats), size: Number(stats.size) })
      }
      if (!stats?.isDirectory() || isSkipped(name)) continue
      if (hints.shallow && !prefix.startsWith(`${key}/`)) continue
      const loops = above.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)
      if (!loops) visit(`${key}/`, [...above, stats])
    }
  }
  visit('', [rootStats])
  return blobs
}

function read(file: string): StoredBlob | undefined {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = unlessAbsent(() => fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK))
  if (descriptor === undefined) return undefined
  try {
    const stats = fs.fstatSync(descriptor, { bigint: true })
    if (!stats.isFile()) return undefined
    const { buffer, byteOffset, length } = fs.readFileSync(descriptor)
    return { bytes: new Uint8Array(buffer, byteOffset, length), etag: etagOf(stats) }
  } finally {
    fs.closeSync(descriptor)
  }
}

interface Writing {
  readonly condition: WriteCondition | undefined
  /** Wait for the disk, so that the file outlasts a loss of power. */
  readonly durable: boolean
}

function write(file: string, draft: string, bytes: Uint8Array, { condition, durable }: Writing): string | undefined {
  const current = statOf(file)
  if (condition && condition.etag !== (current?.isFile() ? etagOf(current) : null)) return undefined
  const descriptor = fs.openSync(draft, 'wx')
  try {
    fs.writeFileSync(descriptor, bytes)
    // The kernel's clock for files ticks in milliseconds and inodes are reused, so an ETag could come round again.
    const seconds = (performance.timeOrigin + performance.now()) / 1000
    fs.futimesSync(descriptor, seconds, seconds)
    if (durable) fs.fsyncSync(descriptor)
    fs.renameSync(draft, file)
    return etagOf(fs.fstatSync(descriptor, { bigint: true }))
  } finally {
    fs.closeSync(descriptor)
  }
}

/** A new name is on the disk only once its folder is, and any folder up to `top` may be new too. */
function flushFolders(folder: string, top: string): void {
  try {
    const descriptor = fs.openSync(folder, 'r')
    try {
      fs.fsyncSync(descriptor)
    } finally {
      fs.closeSync(descriptor)
    }
  } catch {
    // Windows and some network file systems cannot flush a folder.
  }
  if (folder.length > top.length) flushFolders(dirname(folder), top)
}

function removeEmptyFolders(folder: string, root: string): void {
  try {
    for (let path = folder; path.length > root.length; path = dirname(path)) fs.rmdirSync(path)
  } catch {
    // This one is not empty.
  }
}

function etagOf({ ino, size, mtimeNs, ctimeNs }: fs.BigIntStats): string {
  return `${ino}-${size}-${mtimeNs}-${ctimeNs}`
}

function statOf(path: string): fs.BigIntStats | undefined {
  return unlessAbsent(() => fs.statSync(path, { bigint: true, throwIfNoEntry: false }))
}

function unlessAbsent<T>(call: () => T): T | undefined {
  try {
    return call()
  } catch (error) {
    if (ABSENT.has(codeOf(error))) return undefined
    throw error
  }
}

async function explained<T>(action: string, call: () => T | Promise<T>): Promise<T> {
  try {
    return await call()
  } catch (error) {
    if (error instanceof StorageError) throw error
    const kind = PASSING.has(codeOf(error)) ? 'unavailable' : 'denied'
    throw new StorageError(`Cannot ${action}: ${(error as Error).message}`, kind)
  }
}
