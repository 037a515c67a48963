export interface BlobInfo {
  readonly key: string
  /** Changes whenever the content does. Has the same spelling in `list`, `get` and `put`. */
  readonly etag: string
  readonly size: number
}

export interface BlobPage {
  readonly blobs: readonly BlobInfo[]
  /** Present when more may follow, even after a short page. */
  readonly cursor?: string | undefined
}

/** What a caller can do without. A store may ignore any hint, so a caller must check the keys that it gets. */
export interface ListHints {
  /** Keys up to and including this one are not needed. A cursor takes its place. */
  readonly after?: string | undefined
  /** This many keys are enough for the page; from 1 to 1,000. */
  readonly limit?: number | undefined
  /** Keys with a slash after the prefix are not needed. It is given again with each cursor. */
  readonly shallow?: boolean | undefined
}

export interface StoredBlob {
  readonly bytes: Uint8Array
  readonly etag: string
}

/** Write only over this ETag or, with null, only if the key is free. */
export interface WriteCondition {
  readonly etag: string | null
}

/** A flat set of blobs. Keys use `/` and are relative to the store's own prefix. Failures are `StorageError`s. */
export interface BlobStore {
  /** Where it is, such as `s3://bucket/prefix`; tells apart the snapshots of stores that share a data store. */
  readonly location?: string
  /** One page of the keys that start with `prefix`, in key order. */
  list(prefix: string, cursor?: string, hints?: ListHints): Promise<BlobPage>
  /** Undefined when the key does not exist. */
  get(key: string): Promise<StoredBlob | undefined>
  /** Gives the new ETag, or undefined when the condition did not hold. */
  put(key: string, bytes: Uint8Array, condition?: WriteCondition): Promise<string | undefined>
  /** Succeeds when the key does not exist. */
  delete(key: string): Promise<void>
}

/** A store failed. The message names the cause and holds no credential, so it may be shown to callers. */
export class StorageError extends Error {
  /** `denied`: trying again will not help. `throttled`: try again after a pause. */
  readonly kind: 'denied' | 'throttled' | 'unavailable'

  constructor(message: string, kind: StorageError['kind'] = 'unavailable') {
    super(message)
    this.kind = kind
  }
}

export async function listAll(
  store: BlobStore,
  prefix = '',
  onPage?: () => void,
  hints?: ListHints,
): Promise<BlobInfo[]> {
  const all: BlobInfo[] = []
  let cursor: string | undefined
  do {
    const page = await store.list(prefix, cursor, hints)
    for (const blob of page.blobs) all.push(blob)
    onPage?.()
    cursor = page.cursor
  } while (cursor)
  return all
}
