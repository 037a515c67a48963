import { Refusal } from '../api/refusal.ts'
import { nearestNames } from '../base/nearest-names.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { CatalogState } from '../catalog/loading/live-catalog.ts'
import { StillLoading } from '../catalog/loading/loader.ts'
import type { Names } from '../catalog/names.ts'

/** A cold instance that cannot load refuses, since a miss would be misleading. */
export function catalogOf({ catalog, failure }: CatalogState): Catalog {
  if (catalog) return catalog
  if (failure instanceof StillLoading) throw new Refusal(503, 'Still loading', `${failure.message}; try again.`)
  throw new Refusal(503, 'The pacts could not be loaded', failure?.message ?? 'The store has not answered.')
}

/** A refusal of a name that is not known, with the nearest that are. */
export function unknownName(kind: string, given: string, known: readonly string[], status = 400): Refusal {
  const nearest = nearestNames(given, known)
  const hint = nearest.length
    ? `The nearest: ${nearest.map((name) => JSON.stringify(name)).join(', ')}.`
    : 'There are none.'
  return new Refusal(
    status,
    `Unknown ${kind}`,
    `No ${kind} is called ${JSON.stringify(given.slice(0, 200))}. ${hint}`,
    { nearest },
  )
}

/** The name as the contracts spell it. */
export function knownName(kind: 'provider' | 'consumer' | 'state', given: string, names: Names): string {
  const name = names.find(given)
  if (name === undefined) throw unknownName(kind, given, names.all)
  return name
}
