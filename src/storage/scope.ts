import { type BlobPage, type BlobStore, StorageError } from './blob-store.ts'
import { ignoredStart, lateIn } from './pages.ts'

/** Refuses a key that a file system or a URL parser would resolve to some other place. */
export function confined(key: string): string {
  if (/(^|[/\\])\.\.?([/\\]|$)|\0|\p{Surrogate}/u.test(key) || key === '') {
    throw new StorageError(`${JSON.stringify(key)} cannot be used as a storage key`, 'denied')
  }
  return key
}

/** The part of a bucket under `prefix`, which is empty or ends in a slash. */
export function within(bucket: BlobStore, prefix: string, location: string): BlobStore {
  return {
    location,
    async list(start, cursor, hints): Promise<BlobPage> {
      const page = await bucket.list(prefix + start, cursor, { ...hints, after: hints?.after && prefix + hints.after })
      // Cloud consoles show a folder by storing an empty object whose key ends in a slash.
      const files = page.blobs.filter(({ key }) => !key.endsWith('/'))
      return { ...page, blobs: files.map((blob) => ({ ...blob, key: blob.key.slice(prefix.length) })) }
    },
    get: async (key) => bucket.get(prefix + confined(key)),
    put: async (key, bytes, condition) => bucket.put(prefix + confined(key), bytes, condition),
    delete: async (key) => bucket.delete(prefix + confined(key)),
  }
}

/** A store in which the keys under `prefix` do not exist and cannot be made. A listing steps over them. */
export function hiding(store: BlobStore, prefix: string): BlobStore {
  const shown = (key: string): boolean => !key.startsWith(prefix)
  return {
    ...store,
    async list(start, cursor, hints): Promise<BlobPage> {
      let page = await store.list(start, cursor, hints)
      const [last, after] = [page.blobs.at(-1)?.key ?? '', lateIn(prefix)]
      if (page.cursor && !shown(last) && last < after) {
        const beyond = await store.list(start, undefined, { ...hints, after })
        if (!ignoredStart(beyond, after)) page = { ...beyond, blobs: [...page.blobs, ...beyond.blobs] }
      }
      return { ...page, blobs: page.blobs.filter(({ key }) => shown(key)) }
    },
    get: async (key) => (shown(key) ? store.get(key) : undefined),
    async put(key, bytes, condition): Promise<string | undefined> {
      if (!shown(key)) throw new StorageError(`${prefix} is reserved for pacthost's own data`, 'denied')
      return store.put(key, bytes, condition)
    },
    delete: async (key) => (shown(key) ? store.delete(key) : undefined),
  }
}
