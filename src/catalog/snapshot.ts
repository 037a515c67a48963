// Many files in one object, so that a cold instance needs one read. It holds original bytes under their ETags
// and is checked against the listing, so it can save time but cannot contradict the store.
//
// Format, version 1: gzip of a JSON line {"version": 1, "files": [{"key", "etag", "size"}, …]}, then the files' bytes.
import { utf8Bytes, utf8Text } from '../contract/bytes.ts'
import { shortHash } from '../contract/hash.ts'
import { decompress, gzip } from '../contract/streams.ts'
import type { BlobInfo, BlobStore, StoredBlob } from '../storage/blob-store.ts'

const VERSION = 1
/** A Worker must hold a snapshot twice over while it unpacks it. Files beyond this are read from the store. */
const MAX_BYTES = 32 * 1024 * 1024
const MAX_INDEX_BYTES = 8 * 1024 * 1024

export type SnapshotEntry = readonly [key: string, blob: StoredBlob]

export const snapshotKey = (store: BlobStore): string => `snapshots/${shortHash(store.location ?? '')}.v${VERSION}.gz`

export function packSnapshot(all: readonly SnapshotEntry[]): Promise<Uint8Array> {
  let room = MAX_BYTES
  const entries = all.filter(([, { bytes }]) => {
    const fits = bytes.length <= room
    if (fits) room -= bytes.length
    return fits
  })
  const files: BlobInfo[] = entries.map(([key, { etag, bytes }]) => ({ key, etag, size: bytes.length }))
  const index = utf8Bytes(`${JSON.stringify({ version: VERSION, files })}\n`)
  return gzip([index, ...entries.map(([, blob]) => blob.bytes)])
}

/** Rejects when the snapshot is damaged, which gzip's checksum shows, or of another version. */
export async function unpackSnapshot(packed: Uint8Array): Promise<SnapshotEntry[]> {
  const bytes = await decompress(packed, 'gzip', MAX_BYTES + MAX_INDEX_BYTES)
  let end = bytes.indexOf(0x0a) + 1
  const { version, files } = JSON.parse(utf8Text(bytes.subarray(0, end))) as { version: unknown; files: BlobInfo[] }
  if (version !== VERSION) throw new Error(`it has version ${version}`)
  const entries = files.map(({ key, etag, size }): SnapshotEntry => {
    end += size
    return [key, { etag, bytes: bytes.subarray(end - size, end) }]
  })
  if (end !== bytes.length) throw new Error('its length is not the stated one')
  return entries
}
