import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { JournalEntry } from '../../api/journal.ts'
import { MOCK_URL } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { href } from '../route.ts'
import { Steering, useDefaultRun } from '../runs/default-run.tsx'
import { Copyable } from '../ui/copy.tsx'
import { Figures, Section, Split } from '../ui/layout.tsx'
import { Empty, Notice } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { EntryPage } from './entry.tsx'
import { filterIn } from './filters.tsx'
import { RequestList } from './request-list.tsx'
import type { RequestsPage } from './requests.ts'
import { isSwitchedOff, TrafficSummary } from './summary.tsx'
import { useRequests } from './use-requests.ts'

export function Traffic({ route: { item: id, query }, catalog }: ViewProps): VNode {
  const [live, setLive] = useState(true)
  const requests = useRequests({ filter: filterIn(query), live })
  if (isSwitchedOff(requests.error)) {
    return (
      <Empty title="Recent traffic is off">
        <p>
          This mock was started with <code>--no-traffic</code>. A <a href={href(['runs'])}>run</a> still records its
          requests.
        </p>
      </Empty>
    )
  }
  return (
    <Split
      list={<RequestList requests={requests} selected={id} query={query} live={live} setLive={setLive} />}
      open={id}
      back={{ href: href(['traffic'], query), label: 'Traffic' }}
    >
      {id ? (
        <EntryPage id={id} known={requests.page?.requests.find((entry) => entry.id === id)} />
      ) : (
        <Overview page={requests.page} catalog={catalog} />
      )}
    </Split>
  )
}

function Overview({ page, catalog }: { readonly page: RequestsPage | undefined; readonly catalog: Catalog }): VNode {
  const isSteered = useDefaultRun().run !== null
  const count = (test: (entry: JournalEntry) => unknown): number => page?.requests.filter(test).length ?? 0
  return (
    <>
      <header class="title">
        <div>
          <h1>Traffic</h1>
          <p class="hint">
            The requests outside runs, from every instance. A miss or an error is here at once. Hits are stored in
            batches, so they may be late or incomplete.
          </p>
        </div>
      </header>
      {page?.dropped ? (
        <Notice tone="warn">
          More requests came than an instance stores, so some were not kept. A run keeps every one.
        </Notice>
      ) : null}
      {page && (
        <Figures
          of={[
            ['In the list', page.requests.length],
            ['Hits', count(({ result }) => result === 'hit'), 'good'],
            ['Misses', count(({ result }) => result === 'miss'), 'bad'],
            ['Errors', count(({ result }) => result === 'error'), 'warn'],
            ['Passed over', count(({ passedOver }) => passedOver), 'warn'],
            ['Not kept', page.dropped ?? 0, 'warn'],
          ]}
        />
      )}
      <Section title="Base URL">
        <Copyable what="the base URL" text={MOCK_URL} />
        {catalog.needsAccessKey && (
          <p class="hint">
            This mock needs its access key: add <code>/__key/KEY</code> to the end, or send <code>X-Pact-Key</code>.
          </p>
        )}
      </Section>
      <Steering />
      {isSteered && <TrafficSummary />}
    </>
  )
}
