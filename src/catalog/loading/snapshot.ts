// Many files in one object, so that a cold instance needs one read. It holds original bytes under their ETags
// and is checked against the listing, so it can save time but cannot contradict the store.
//
// Format, version 1: gzip of a JSON line {"version": 1, "files": [{"key", "etag", "size"}, …]}, then the files' bytes.
// A key may come twice: its last good version, then the broken one that the store holds.
import { utf8Bytes, utf8Text } from '../../base/bytes.ts'
import { shortHash } from '../../base/hash.ts'
import { type Log, messageOf } from '../../base/log.ts'
import { decompress, gzip } from '../../base/streams.ts'
import { type BlobInfo, type BlobStore, StorageError, type StoredBlob } from '../../storage/blob-store.ts'

const VERSION = 1
/** A Worker must hold a snapshot twice over while it unpacks it. Files beyond this are read from the store. */
const MAX_BYTES = 32 * 1024 * 1024
const MAX_INDEX_BYTES = 8 * 1024 * 1024
const REST_MILLISECONDS = 60_000

export type SnapshotEntry = readonly [key: string, blob: StoredBlob]

export const snapshotKey = (store: BlobStore): string => `snapshots/${shortHash(store.location ?? '')}.v${VERSION}.gz`

/** Neither method rejects. */
export interface Snapshot {
  /** Empty when there is none to use. */
  read(): Promise<SnapshotEntry[]>
  /** Stores as many as fit, unless that is what it last read or wrote. */
  write(entries: readonly SnapshotEntry[]): Promise<void>
}

export function snapshotIn(data: BlobStore, key: string, log: Log): Snapshot {
  let held = new Set<string>()
  /** A store that has just failed would delay the answer again, and may hold last good versions that were not read. */
  let restUntil = 0
  const failed = (effect: string, error: unknown): void => {
    if (error instanceof StorageError && error.kind === 'unavailable') restUntil = Date.now() + REST_MILLISECONDS
    log.warn?.(`${effect}: ${messageOf(error)}`)
  }
  return {
    async read(): Promise<SnapshotEntry[]> {
      held = new Set()
      try {
        const packed = await data.get(key)
        restUntil = 0
        const entries = packed ? await unpackSnapshot(packed.bytes) : []
        held = versionsOf(entries)
        return entries
      } catch (error) {
        failed('The snapshot is ignored', error)
        return []
      }
    },
    async write(all): Promise<void> {
      const entries = fitting(all)
      const versions = versionsOf(entries)
      if (Date.now() < restUntil || (versions.size === held.size && [...versions].every((one) => held.has(one)))) return
      try {
        await data.put(key, await packSnapshot(entries))
        held = versions
      } catch (error) {
        failed('The snapshot was not saved, so cold starts are slower', error)
      }
    },
  }
}

const versionsOf = (entries: readonly SnapshotEntry[]): Set<string> =>
  new Set(entries.map(([key, { etag }]) => `${etag}\n${key}`))

function fitting(entries: readonly SnapshotEntry[]): SnapshotEntry[] {
  let room = MAX_BYTES
  return entries.filter(([, { bytes }]) => {
    const fits = bytes.length <= room
    if (fits) room -= bytes.length
    return fits
  })
}

function packSnapshot(entries: readonly SnapshotEntry[]): Promise<Uint8Array> {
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
