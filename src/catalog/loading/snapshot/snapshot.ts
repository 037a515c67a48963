// Many files in one object, so that a cold instance needs one read. It holds original bytes and outlines under their
// ETags and is checked against the listing, so it can save time but cannot contradict the store.
import { shortHash } from '../../../base/hash.ts'
import { type Log, messageOf } from '../../../base/log.ts'
import { memo } from '../../../base/memo.ts'
import { type BlobStore, StorageError, type StoredBlob } from '../../../storage/blob-store.ts'
import type { HeldBlob } from '../held-blob.ts'
import type { Check, Reader } from '../source.ts'
import { type Contents, type Entry, NOTHING } from './contents.ts'
import type { Fingerprinted } from './version-2.ts'

const REST_MILLISECONDS = 60_000
/** R2 takes one write a second to a key. */
const THROTTLED_MILLISECONDS = 1_000

/** No method rejects. */
export interface Snapshot {
  /** Empty when there is none to use. */
  read(check: Check): Promise<Contents>
  /** Packs a file that has just been read, ahead of the next write. */
  pack(blob: HeldBlob): Promise<void>
  /** Stores as much as fits, unless that is what it last read or wrote. */
  write(contents: Contents, check: Check): Promise<void>
  /** Whether a write was put off, and may be tried again. */
  isOwed(): boolean
}

/** Gives the snapshot of the main pacts of `store`, or of one branch. */
export function snapshotsIn(
  data: BlobStore,
  store: BlobStore,
  reader: Reader,
  log: Log,
): (branch?: string) => Snapshot {
  const stem = `snapshots/${shortHash(store.location ?? '')}`
  const get = async (key: string, check: Check): Promise<StoredBlob | undefined> => {
    check.reads.spentOnSnapshots++
    const blob = await data.get(key)
    check.onProgress()
    return blob
  }
  // It covers every branch, so a check of many branches reads it once.
  const version1 = memo(async (check: Check): Promise<Entry[]> => {
    const packed = await get(`${stem}.v1.gz`, check)
    return packed ? (await import('./version-1.ts')).unpackVersion1(packed.bytes) : []
  })

  return (branch) => {
    const key = branch === undefined ? `${stem}.v2` : `${stem}.branches/${shortHash(branch)}.v2`
    let fingerprint: string | undefined
    let reads = 0
    /** A long load reads again and again what it has written itself, and need not unpack that. */
    let written: (Contents & Fingerprinted & { readonly etag: string | undefined }) | undefined
    let packer: ((blob: HeldBlob) => Promise<void>) | undefined
    let isBehind = false
    /** A store that has just failed would delay the answer again, and may hold last good versions that were not read. */
    let restUntil = 0
    let retryAt = 0
    const failed = (effect: string, error: unknown): void => {
      if (error instanceof StorageError && error.kind === 'unavailable') restUntil = Date.now() + REST_MILLISECONDS
      log.warn?.(`${effect}: ${messageOf(error)}`)
    }
    return {
      async read(check): Promise<Contents> {
        // Nearly all of the first one is going to be used, and of a later one perhaps a single file.
        const isFirst = ++reads === 1
        fingerprint = undefined
        try {
          const [packed, { unpackVersion2 }] = await Promise.all([get(key, check), import('./version-2.ts')])
          restUntil = 0
          if (!packed) return { entries: await version1(check), states: [] }
          if (written?.etag !== packed.etag) written = undefined
          const contents = written ?? unpackVersion2(packed.bytes, reader, isFirst)
          fingerprint = contents.fingerprint
          return contents
        } catch (error) {
          failed('The snapshot is ignored', error)
          return NOTHING
        }
      },
      async pack(blob): Promise<void> {
        const { createPacker } = await import('./blocks.ts')
        packer ??= createPacker()
        await packer(blob)
      },
      async write(contents, check): Promise<void> {
        isBehind = false
        written = undefined
        if (Date.now() < restUntil || (!contents.entries.length && fingerprint === undefined)) return
        try {
          const draft = await (await import('./version-2.ts')).draftOf(contents, reader, check.onProgress)
          if (draft.fingerprint === fingerprint) return
          check.reads.spentOnSnapshots++
          const etag = await data.put(key, await draft.bytes())
          fingerprint = draft.fingerprint
          written = { entries: draft.entries, states: draft.states, fingerprint, etag }
        } catch (error) {
          isBehind = error instanceof StorageError && error.kind === 'throttled'
          retryAt = Date.now() + THROTTLED_MILLISECONDS
          failed('The snapshot was not saved, so cold starts are slower', error)
        }
      },
      isOwed: (): boolean => isBehind && Date.now() >= retryAt,
    }
  }
}
