import { type BlobInfo, type BlobPage, type BlobStore, listAll, StorageError, type StoredBlob } from './blob-store.ts'
import { branchOf, branchPrefix, withoutBranch } from './branch.ts'

/** A store whose keys appear under `prefix`, which is empty or ends in a slash. */
export interface Mount {
  readonly prefix: string
  readonly store: Pick<BlobStore, 'list' | 'get'>
}

/** A file of a branch stays in that branch. */
function inBranchOf(key: string, rest: string): string {
  const branch = branchOf(key)
  return branch ? branchPrefix(branch) + rest : rest
}

/** The key that `key` has inside the mount; undefined when it lies outside. */
export function keyWithin({ prefix }: Mount, key: string): string | undefined {
  const rest = withoutBranch(key)
  return rest.startsWith(prefix) ? inBranchOf(key, rest.slice(prefix.length)) : undefined
}

/** Several stores as one, for reading. */
export function unionStore(mounts: readonly Mount[]): BlobStore {
  const refuse = (): Promise<never> =>
    Promise.reject(new StorageError('Pacts given as files, URLs or several folders cannot be changed here', 'denied'))
  return {
    async list(prefix): Promise<BlobPage> {
      const blobs: BlobInfo[] = []
      for (const mount of mounts) {
        for (const blob of await listAll(mount.store as BlobStore)) {
          const key = inBranchOf(blob.key, mount.prefix + withoutBranch(blob.key))
          if (key.startsWith(prefix)) blobs.push({ ...blob, key })
        }
      }
      return { blobs: blobs.sort((a, b) => (a.key < b.key ? -1 : 1)) }
    },
    async get(key): Promise<StoredBlob | undefined> {
      for (const mount of mounts) {
        const inner = keyWithin(mount, key)
        const blob = inner === undefined ? undefined : await mount.store.get(inner)
        if (blob) return blob
      }
      return undefined
    },
    put: refuse,
    delete: refuse,
  }
}
