// Fetches the body file that a request has named, through a template.
import { LIMITS, LimitError } from '../../base/limits.ts'
import { TemplateError } from '../../base/template-error.ts'
import { quoted } from '../../base/words.ts'
import type { BlobStore } from '../../storage/blob-store.ts'
import { keyFault, ownFolderOf } from '../../storage/key.ts'

/** Throws `TemplateError`, `LimitError` or `StorageError`. */
export async function fetchBodyFile(store: BlobStore, key: string): Promise<Uint8Array> {
  // macOS decomposes the accents in a file's name, and callers compose them.
  for (const spelling of new Set([key, key.normalize('NFC'), key.normalize('NFD')])) {
    if (ownFolderOf(spelling) || keyFault(spelling)) continue
    // A store without a location is in memory or made of several, and lists everything to answer.
    const listed = store.location ? (await store.list(spelling, undefined, { limit: 1 })).blobs : []
    checkSize(listed.find((blob) => blob.key === spelling)?.size ?? 0)
    const blob = await store.get(spelling)
    checkSize(blob?.bytes.length ?? 0)
    if (blob) return blob.bytes
  }
  throw new TemplateError(`the body file ${quoted(key)} is not there`)
}

function checkSize(size: number): void {
  if (size > LIMITS.contractFileBytes) throw new LimitError('contractFileBytes', 'The size of the body file')
}
