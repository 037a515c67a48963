// Which versions had pacts when a clean-up removed them. Made again, such a version must not pass for needing nothing.
import { shortHash } from '../base/hash.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { prunedKey } from './keys.ts'
import { read, update } from './objects.ts'

export async function wasPruned(ledger: BlobStore, application: string, number: string): Promise<boolean> {
  return (await read<string[]>(ledger, await prunedKey(application)))?.includes(shortHash(number)) ?? false
}

export async function notePruned(ledger: BlobStore, application: string, numbers: readonly string[]): Promise<void> {
  if (!numbers.length) return
  await update<string[]>(ledger, await prunedKey(application), (before = []) => [
    ...new Set([...before, ...numbers.map(shortHash)]),
  ])
}
