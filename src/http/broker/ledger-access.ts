// What the routes that use the ledger share.
import { servedIn } from '../../broker/served-pacts.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { Unreadable } from '../../ledger/objects.ts'
import type { Served } from '../../ledger/served.ts'
import { type BlobStore, StorageError } from '../../storage/blob-store.ts'
import { catalogOf } from '../catalog-access.ts'
import type { Services } from '../services.ts'

const ADVICE = 'If the mock was deployed before it had a ledger, run `pacthost deploy` again to upgrade it.'

/** The ledger's store refuses, as against that of the pacts. */
class LedgerRefused extends StorageError {
  constructor(cause: StorageError) {
    super(
      `The ledger cannot be used, so nothing is recorded and can-i-deploy cannot say yes. ${cause.message}. ${ADVICE}`,
      'denied',
    )
  }
}

export const isLedgerClosed = (error: unknown): error is StorageError =>
  error instanceof LedgerRefused || error instanceof Unreadable

/** A store whose refusals say what to do. */
export function advising(ledger: BlobStore): BlobStore {
  const explain = (error: unknown): never => {
    throw error instanceof StorageError && error.kind === 'denied' ? new LedgerRefused(error) : error
  }
  return {
    list: (...given) => ledger.list(...given).catch(explain),
    get: (key) => ledger.get(key).catch(explain),
    put: (...given) => ledger.put(...given).catch(explain),
    delete: (key) => ledger.delete(key).catch(explain),
  }
}

/** As the store is now. Refuses rather than give what this instance saw last. */
export async function freshCatalog({ liveCatalog }: Services): Promise<Catalog> {
  liveCatalog.invalidate()
  const { catalog, failure } = await liveCatalog.current()
  return catalogOf({ catalog: failure ? undefined : catalog, failure })
}

export const servedNow = async (services: Services): Promise<Served> =>
  servedIn(await services.currentCatalog(), services.settings)
