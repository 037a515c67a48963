import type { BlobInfo, BlobPage, BlobStore, StoredBlob } from './blob-store.ts'
import { pageOf } from './pages.ts'

/** A store that lasts as long as the process. */
export function memoryStore(): BlobStore {
  const blobs = new Map<string, StoredBlob>()
  let writes = 0
  return {
    async list(prefix, cursor, hints): Promise<BlobPage> {
      const after = cursor ?? hints?.after ?? ''
      const found: BlobInfo[] = []
      for (const [key, { bytes, etag }] of blobs) {
        if (hints?.shallow && key.includes('/', prefix.length)) continue
        if (key > after && key.startsWith(prefix)) found.push({ key, etag, size: bytes.length })
      }
      return pageOf(found, hints?.limit)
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
