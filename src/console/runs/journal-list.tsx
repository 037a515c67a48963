import type { VNode } from 'preact'
import type { Query } from '../api/admin.ts'
import { useAction } from '../hooks.ts'
import { amend, href } from '../route.ts'
import { Result, Status } from '../ui/badges.tsx'
import { Empty, Failure } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { clockTime, figure, figureOf } from '../words.ts'
import type { Journal } from './use-journal.ts'

interface Props {
  readonly id: string
  readonly journal: Journal
  readonly selected: string | undefined
  readonly query: Query
  readonly live: boolean
  readonly setLive: (live: boolean) => void
}

const FILTERS = { All: '', Hits: 'hit', Misses: 'miss', Errors: 'error' }

export function JournalList({ id, journal: { page, error, loadOlder }, selected, query, live, setLive }: Props): VNode {
  const older = useAction()
  const { result = '' } = query
  return (
    <>
      <header>
        <div class="segments">
          {Object.entries(FILTERS).map(([name, value]) => (
            <button
              key={name}
              type="button"
              aria-pressed={value === result}
              onClick={(): void => amend({ result: value })}
            >
              {name}
            </button>
          ))}
        </div>
        <div class="inline hint">
          <span class="grow">{page && figureOf(page.total, 'request')}</span>
          <label class="check">
            <input type="checkbox" checked={live} onChange={(): void => setLive(!live)} /> Live
          </label>
        </div>
        <Failure error={error ?? older.error} />
      </header>
      {page?.total === 0 && (
        <Empty title={result ? 'None of these' : 'No requests yet'}>
          {!result && <p>Point the application at this run's base URL. Its requests appear here as they arrive.</p>}
        </Empty>
      )}
      <Rows
        label="Requests"
        items={page?.requests ?? []}
        keyOf={(one): string => one.id}
        heightOf={(): number => 48}
        selected={selected}
      >
        {(entry, tabIndex): VNode => {
          const { request, interaction, closest, passedOver, fault, detail } = entry
          const { part, path, reason } = closest[0]?.mismatches[0] ?? {}
          const matched = entry.result === 'hit' ? interaction?.description : undefined
          return (
            <a
              class="row"
              tabIndex={tabIndex}
              href={href(['runs', id, entry.id], query)}
              aria-current={entry.id === selected}
            >
              <Result name={entry.result} />
              <code class="cut">
                {request.method} {request.path}
              </code>
              <Status code={entry.status} />
              <span class="second inline nowrap">
                <span class="cut grow">
                  {fault && 'fault · '}
                  {passedOver && 'passed over a state · '}
                  {matched ?? (part ? `${part} ${path} ${reason}` : detail)}
                </span>
                <time>{clockTime(entry.time)}</time>
              </span>
            </a>
          )
        }}
      </Rows>
      {page?.next && (
        <footer>
          <button type="button" disabled={older.busy} onClick={(): Promise<void> => older.run(loadOlder)}>
            Load older ({figure(page.total - page.requests.length)})
          </button>
        </footer>
      )}
    </>
  )
}
