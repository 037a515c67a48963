import type { Selection } from '../../catalog/choosing/selection.ts'
import type { CatalogState } from '../../catalog/loading/live-catalog.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { headerText } from '../../syntax/http/header-text.ts'
import { canonicalPath, parseQuery, percentDecode } from '../../syntax/http/url.ts'
import { isSecret } from '../access.ts'
import type { Incoming } from '../incoming.ts'
import type { Selectors } from './selectors.ts'

/** One request to the mock that has been let in. */
export interface Call {
  readonly incoming: Incoming
  readonly selectors: Selectors
  /** The query string, without the access key. */
  readonly search: string
  readonly stateFilter?: Selection['stateFilter']
  /** Set when the store has been checked for this request, by its own selectors and the server's settings. */
  readonly catalogState?: CatalogState
  /** Absent until a scenario is known to matter. */
  readonly scenarioState?: Selection['scenarioState']
}

const NO_QUERY: ReadonlyMap<string, readonly string[]> = new Map()

/** The query string without a `code` that carries the key; undefined when the request does not present the key. */
export function admit(incoming: Incoming, selectors: Selectors, accessKey: string | undefined): string | undefined {
  const { search } = incoming
  if (accessKey === undefined) return search
  const carriesKey = (pair: string): boolean =>
    pair.startsWith('code=') && isSecret(percentDecode(pair.slice(5)), accessKey)
  const pairs = search.split('&')
  const rest = pairs.filter((pair) => !carriesKey(pair)).join('&')
  const presented =
    rest !== search || isSecret(selectors.key, accessKey) || isSecret(incoming.header('x-functions-key'), accessKey)
  return presented ? rest : undefined
}

export function actualRequest({ incoming, selectors, search }: Call, body: Uint8Array): ActualRequest {
  return {
    method: incoming.method,
    path: canonicalPath(selectors.path),
    rawPath: selectors.path,
    query: search ? parseQuery(search) : NO_QUERY,
    rawQuery: search,
    header(name): string | undefined {
      const value = incoming.header(name)
      return value && headerText(value)
    },
    body,
  }
}
