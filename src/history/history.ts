// Where replaced versions are kept, and in which form. docs/internals/stored-formats.md describes the layout.
import { concatBytes, utf8Bytes, utf8Text } from '../base/bytes.ts'
import { shortHash } from '../base/hash.ts'
import { type BlobStore, StorageError } from '../storage/blob-store.ts'
import { DATA_PREFIX } from '../storage/key.ts'
import { parseLocation } from '../storage/location.ts'
import { memoryStore } from '../storage/memory.ts'
import { within } from '../storage/scope.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { isObject } from '../syntax/json/value.ts'

/** The deployment templates let a bucket delete pacthost's own data after 7 days at the earliest. */
export const HISTORY_DAYS = 7

const FORMAT_VERSION = 1
const NEWLINE = 10
const FOLDER = /^(?:[a-z]:)?[/\\]/i

/** The files of a store, and the versions that they have had. */
export interface History {
  /** Writing here keeps no version; `keepingVersions` gives a store that does. */
  readonly store: BlobStore
  /** Holds the copies of this store's files, and nothing else. */
  readonly copies: BlobStore
}

export function historyOf(store: BlobStore, data: BlobStore | undefined): History {
  const location = store.location ?? ''
  if (data) return { store, copies: within(data, `history/${shortHash(nameOf(location, data))}/`, location) }
  // Memory would not outlast a `push`, or a restart of `serve`.
  if (FOLDER.test(location)) return { store, copies: within(store, `${DATA_PREFIX}history/`, location) }
  return { store, copies: memoryStore() }
}

/** Tells apart stores that share a data store. A Worker calls a bucket by its binding, and `push` by its name. */
function nameOf(location: string, data: BlobStore): string {
  const bucketOf = (text: string): string | undefined => /^(?:s3|azblob|r2):\/\/[^/]+/.exec(text)?.[0]
  const isSameBucket = bucketOf(location) !== undefined && bucketOf(location) === bucketOf(data.location ?? '')
  return isSameBucket ? (parseLocation(location)?.prefix ?? '') : location
}

/** The folder of one file's copies. A key may be too long to be part of another. */
export async function folderOf(key: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', utf8Bytes(key) as BufferSource))
  return `${Array.from(digest.subarray(0, 16), (byte) => byte.toString(16).padStart(2, '0')).join('')}/`
}

/** A line of JSON, and then the file's own bytes. */
export function packCopy(key: string, bytes: Uint8Array): Uint8Array {
  const heading = utf8Bytes(`${JSON.stringify({ version: FORMAT_VERSION, key })}\n`)
  return concatBytes([heading, bytes])
}

export function unpackCopy(path: string, packed: Uint8Array): { key: string; bytes: Uint8Array } {
  const end = packed.indexOf(NEWLINE)
  const heading = tryParseJson(utf8Text(packed.subarray(0, Math.max(end, 0))))
  const unreadable = (cause: string): StorageError =>
    new StorageError(`Cannot use ${path} in the history: ${cause}`, 'denied')
  if (!isObject(heading) || typeof heading.version !== 'number') throw unreadable('it is damaged')
  if (heading.version !== FORMAT_VERSION) {
    throw unreadable(`it has version ${heading.version}, and this release reads ${FORMAT_VERSION}`)
  }
  return { key: String(heading.key), bytes: packed.subarray(end + 1) }
}
