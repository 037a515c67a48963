import type { BlobPage, BlobStore, StoredBlob } from './blob-store.ts'

/** A store that lasts as long as the process. */
export function memoryStore(): BlobStore {
  const blobs = new Map<string, StoredBlob>()
  let writes = 0
  return {
    async list(prefix): Promise<BlobPage> {
      const found = [...blobs].filter(([key]) => key.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1))
      return { blobs: found.map(([key, { bytes, etag }]) => ({ key, etag, size: bytes.length })) }
    },
    async get(key): Promise<StoredBlob | undefined> {
      const blob = blobs.get(key)
      return blob && { bytes: blob.bytes.slice(), etag: blob.etag }
    },
    async put(key, bytes, condition): Promise<string | undefined> {
      if (condition && condition.etag !== (blobs.get(key)?.etag ?? null)) return undefined
      const etag = String(++writes)
      blobs.set(key, { bytes: new Uint8Array(bytes), etag })
      return etag
    },
    async delete(key): Promise<void> {
      blobs.delete(key)
    },
  }
}
