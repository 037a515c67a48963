import { Refusal } from '../api/refusal.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { CatalogState } from '../catalog/loading/live-catalog.ts'
import { StillLoading } from '../catalog/loading/source.ts'

/** A cold instance that cannot load refuses, since a miss would be misleading. */
export function catalogOf({ catalog, failure }: CatalogState): Catalog {
  if (catalog) return catalog
  if (failure instanceof StillLoading) throw new Refusal(503, 'Still loading', `${failure.message}; try again.`)
  throw new Refusal(503, 'The pacts could not be loaded', failure?.message ?? 'The store has not answered.')
}
