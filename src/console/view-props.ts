import type { Catalog } from './api/catalog.ts'
import type { Route } from './route.ts'

export interface ViewProps {
  readonly route: Route
  readonly catalog: Catalog
  readonly reloadCatalog: () => void
}
