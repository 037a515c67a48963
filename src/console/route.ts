// Every view has a link of the form #/VIEW/ITEM/PART?QUERY.
import { useEffect, useState } from 'preact/hooks'
import { percentDecode } from '../syntax/http/url.ts'
import { type Query, queryText } from './api/admin.ts'

export interface Route {
  readonly view: string
  readonly item: string | undefined
  readonly part: string | undefined
  readonly query: Query
}

function currentRoute(): Route {
  const [, path = '', search = ''] = /^#?\/?([^?]*)\??(.*)$/s.exec(location.hash) ?? []
  const [view, item, part] = path.split('/').map((step) => percentDecode(step) || undefined)
  return { view: view ?? 'contracts', item, part, query: Object.fromEntries(new URLSearchParams(search)) }
}

/** A link. It stays on the current branch unless `query` names one. */
export function href(steps: readonly (string | undefined)[], query: Query = {}): string {
  const path = steps.flatMap((step) => (step ? encodeURIComponent(step) : [])).join('/')
  return `#/${path}${queryText({ branch: currentRoute().query.branch, ...query })}`
}

export function go(link: string): void {
  location.hash = link
}

/** Changes the query without adding to the history. */
export function amend(changes: Query): void {
  const { view, item, part, query } = currentRoute()
  history.replaceState(null, '', href([view, item, part], { ...query, ...changes }))
  dispatchEvent(new Event('hashchange'))
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute)
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute())
    addEventListener('hashchange', follow)
    follow()
    return (): void => removeEventListener('hashchange', follow)
  }, [])
  return route
}
