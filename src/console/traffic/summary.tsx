import type { VNode } from 'preact'
import { Refusal } from '../../api/refusal.ts'
import { href } from '../route.ts'
import { useDefaultRun } from '../runs/default-run.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { RequestRow, ROW_HEIGHT } from './request-row.tsx'
import { useRequests } from './use-requests.ts'

const SHOWN = 4
const FILTER = { limit: '20' }

export const isSwitchedOff = (error: Error | undefined): boolean => error instanceof Refusal && error.status === 404

/** The latest requests that named no run, live, for the first page. */
export function TrafficSummary(): VNode | null {
  const run = useDefaultRun().run ?? undefined
  const steps = run ? ['runs', run] : ['traffic']
  const { page, error } = useRequests({ run, filter: FILTER, live: true })
  if (isSwitchedOff(error)) return null
  const latest = page?.requests.slice(0, SHOWN) ?? []
  return (
    <Section title={run ? 'In the default run' : 'Recent traffic'} aside={<a href={href(steps)}>See all</a>}>
      <Failure error={error} />
      {latest.length ? (
        <div class="card bounded">
          <Rows
            label="Latest requests"
            items={latest}
            keyOf={({ id }): string => id}
            heightOf={(): number => ROW_HEIGHT}
          >
            {(entry, tabIndex): VNode => (
              <RequestRow entry={entry} link={href([...steps, entry.id])} tabIndex={tabIndex} />
            )}
          </Rows>
        </div>
      ) : (
        !error && <p class="vacant">{page ? 'No requests yet. They appear here as they arrive.' : 'Loading…'}</p>
      )}
    </Section>
  )
}
