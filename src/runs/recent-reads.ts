// Entries never change once they are written, so a console that polls need not have them read again.
import { memo } from '../base/memo.ts'
import { RUN_LIMITS } from './limits.ts'
import { retrying } from './retry.ts'
import type { RunStore } from './run-store.ts'

const keptBy = memo((_: RunStore) => ({ byKey: new Map<string, Uint8Array>(), bytes: 0 }))

/** For a key that has just been listed, and whose content never changes. Undefined when it has been deleted since. */
export async function readUnchanging(store: RunStore, key: string): Promise<Uint8Array | undefined> {
  const kept = keptBy(store)
  const known = kept.byKey.get(key)
  if (known) return known
  const blob = await retrying('read the journal', () => store.data.get(key))
  if (!blob || kept.byKey.has(key)) return blob?.bytes
  kept.byKey.set(key, blob.bytes)
  kept.bytes += blob.bytes.length
  for (const [oldest, { length }] of kept.byKey) {
    if (kept.bytes <= RUN_LIMITS.recentReadBytes) break
    kept.byKey.delete(oldest)
    kept.bytes -= length
  }
  return blob.bytes
}
