// Reading and changing one object of the ledger. Nothing here is cached.
import { mapConcurrently } from '../base/async.ts'
import { utf8Bytes, utf8Text } from '../base/bytes.ts'
import { RACE_LOST, retrying } from '../runs/retry.ts'
import { type BlobStore, listAll, StorageError } from '../storage/blob-store.ts'
import { FORMAT } from './keys.ts'

const VERSION = 1
/** As many as a Worker may wait for at once. */
const CONCURRENT_CALLS = 6

export const now = (): string => new Date().toISOString()

export const mapCalls = <Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> => mapConcurrently(items, CONCURRENT_CALLS, work)

/** An object in the ledger cannot be understood. It is never taken for a missing one, nor overwritten. */
export class Unreadable extends StorageError {
  constructor(key: string, cause: string) {
    super(`Cannot use ${key} in the ledger: ${cause}`, 'denied')
  }
}

/** The revision keeps an ETag that is a hash of the content from coming round again. */
export const pack = (value: object, revision = 1): Uint8Array =>
  utf8Bytes(JSON.stringify({ version: VERSION, revision, value }))

export function unpack<Value>(key: string, bytes: Uint8Array): { revision: number; value: Value } {
  let stored: { version?: unknown; revision: number; value?: Value } | null
  try {
    stored = JSON.parse(utf8Text(bytes))
  } catch {
    throw new Unreadable(key, 'it is damaged')
  }
  if (typeof stored?.version === 'number' && stored.version !== VERSION) {
    throw new Unreadable(key, `it has version ${stored.version}, and this release reads ${VERSION}`)
  }
  if (stored?.version !== VERSION || !stored.value) throw new Unreadable(key, 'it is damaged')
  return { revision: stored.revision, value: stored.value }
}

export async function read<Value>(ledger: BlobStore, key: string): Promise<Value | undefined> {
  const blob = await retrying(`read ${key}`, () => ledger.get(key))
  return blob && unpack<Value>(key, blob.bytes).value
}

/** A later release may keep its facts under other keys, and those that this one reads would then be out of date. */
export async function requireKnownFormat(ledger: BlobStore): Promise<void> {
  await read(ledger, FORMAT)
}

/** Those of the keys that exist. */
export async function readEach<Value>(ledger: BlobStore, keys: readonly string[]): Promise<Value[]> {
  return (await mapCalls(keys, (key) => read<Value>(ledger, key))).filter((value) => value !== undefined)
}

export const keysUnder = async (ledger: BlobStore, prefix: string): Promise<string[]> =>
  (await listAll(ledger, prefix)).map(({ key }) => key)

/**
 * Changes an object by a conditional write, and gives what it then holds. `change` runs again after a lost race, and
 * may then meet its own effect. What changes nothing is not written, since R2 takes one write a second to a key.
 */
export function update<Value extends object | undefined>(
  ledger: BlobStore,
  key: string,
  change: (before: Value | undefined) => Value | Promise<Value>,
): Promise<Value> {
  return retrying(`write ${key}`, async () => {
    const blob = await ledger.get(key)
    const before = blob && unpack<Value>(key, blob.bytes)
    const value = await change(before?.value)
    if (!value || JSON.stringify(value) === JSON.stringify(before?.value)) return value
    await requireKnownFormat(ledger)
    const etag = await ledger.put(key, pack(value, (before?.revision ?? 0) + 1), { etag: blob?.etag ?? null })
    return etag === undefined ? RACE_LOST : value
  })
}

/** Writes an object that never changes, unless it is there. By default it is an entry of an index. */
export async function writeOnce(ledger: BlobStore, key: string, bytes = pack({})): Promise<void> {
  await retrying(`write ${key}`, async () => (await ledger.get(key)) ?? ledger.put(key, bytes, { etag: null }))
}

export const remove = (ledger: BlobStore, key: string): Promise<void> =>
  retrying(`delete ${key}`, () => ledger.delete(key))

/** Whether trying again is of no use: the store refuses, or holds what this release cannot read. */
const isRefusal = (error: unknown): error is StorageError => error instanceof StorageError && error.kind === 'denied'

/**
 * Rejects if the store refuses writes, since it may then have missed a failure or a deployment.
 * Stores check access before the condition, which does not hold in a ledger that has an application.
 */
export async function requireWritable(ledger: BlobStore): Promise<void> {
  await ledger.put(FORMAT, pack({}), { etag: null }).catch((error: unknown) => {
    if (isRefusal(error)) throw error
  })
}
