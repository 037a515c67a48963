import type { VNode } from 'preact'
import type { Query } from '../api/admin.ts'
import { useAction } from '../hooks.ts'
import { href } from '../route.ts'
import { Empty, Failure } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { figure, figureOf } from '../words.ts'
import { AgeFilter, Filters, filterIn } from './filters.tsx'
import { RequestRow, ROW_HEIGHT } from './request-row.tsx'
import type { Requests } from './use-requests.ts'

interface Props {
  /** Without one, the traffic outside runs. */
  readonly run?: string
  readonly requests: Requests
  readonly selected: string | undefined
  readonly query: Query
  readonly live: boolean
  readonly setLive: (live: boolean) => void
}

export function RequestList({ run, requests, selected, query, live, setLive }: Props): VNode {
  const { page, error, loadOlder } = requests
  const older = useAction()
  const isFiltered = Object.values(filterIn(query)).some(Boolean)
  const shown = page?.requests ?? []
  // A search cannot count what it has not read.
  const count = page && (query.text ? `${figure(shown.length)} found` : figureOf(page.total, 'request'))
  return (
    <>
      <header>
        <Filters query={query} />
        <div class="inline hint">
          <span class="grow">{count}</span>
          <AgeFilter query={query} />
          <label class="check">
            <input type="checkbox" checked={live} onChange={(): void => setLive(!live)} /> Live
          </label>
        </div>
        <Failure error={error ?? older.error} />
      </header>
      {page && !shown.length && (
        <Empty title={page.next ? 'None among the latest' : isFiltered ? 'None of these' : 'No requests yet'}>
          {!isFiltered && (
            <p>
              Point the application at {run ? "this run's" : 'the'} base URL. Its requests appear here as they arrive.
            </p>
          )}
        </Empty>
      )}
      <Rows
        label="Requests"
        items={shown}
        keyOf={({ id }): string => id}
        heightOf={(): number => ROW_HEIGHT}
        selected={selected}
      >
        {(entry, tabIndex): VNode => (
          <RequestRow
            entry={entry}
            link={href(run ? ['runs', run, entry.id] : ['traffic', entry.id], query)}
            selected={entry.id === selected}
            tabIndex={tabIndex}
          />
        )}
      </Rows>
      {page?.next && (
        <footer>
          <button type="button" disabled={older.busy} onClick={(): Promise<void> => older.run(loadOlder)}>
            {query.text ? 'Search older' : `Load older (${figure(Math.max(0, page.total - shown.length))})`}
          </button>
        </footer>
      )}
    </>
  )
}
