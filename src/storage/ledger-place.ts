// The ledger's place where no location names one.
import { type BlobPage, type BlobStore, StorageError } from './blob-store.ts'
import { LEDGER_PREFIX } from './key.ts'
import { within } from './scope.ts'

/** In a store of the caller's own, the ledger lasts as long as the pacts do. */
export const ledgerInside = (store: BlobStore): BlobStore =>
  within(store, LEDGER_PREFIX, `${store.location ?? 'the store'}/${LEDGER_PREFIX.slice(0, -1)}`)

const refusals = new WeakMap<BlobStore, () => Promise<never>>()

/** Empty, and refuses every write: memory would take a deployment and then forget it. */
export function noLedger(cause: string): BlobStore {
  const refuse = (): Promise<never> =>
    Promise.reject(new StorageError(`${cause}, so the ledger has no place: set --ledger (PACTHOST_LEDGER)`, 'denied'))
  const ledger: BlobStore = {
    list: async (): Promise<BlobPage> => ({ blobs: [] }),
    get: async (): Promise<undefined> => undefined,
    put: refuse,
    delete: refuse,
  }
  refusals.set(ledger, refuse)
  return ledger
}

/** Tells a ledger that has no place from one that is only empty, without writing. */
export async function requirePlace(ledger: BlobStore): Promise<void> {
  await refusals.get(ledger)?.()
}
