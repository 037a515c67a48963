import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Run } from '../../api/runs.ts'
import { admin, type Query } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { runPath } from '../api/runs.ts'
import { useLoaded } from '../hooks.ts'
import { href } from '../route.ts'
import { EntryPage } from '../traffic/entry.tsx'
import { filterIn } from '../traffic/filters.tsx'
import { RequestList } from '../traffic/request-list.tsx'
import { useRequests } from '../traffic/use-requests.ts'
import { BackLink, Split } from '../ui/layout.tsx'
import { Pending } from '../ui/notice.tsx'
import { RunOverview } from './run-overview.tsx'

interface Props {
  readonly id: string
  readonly entryId: string | undefined
  readonly query: Query
  readonly catalog: Catalog
}

export function RunPage({ id, entryId, query, catalog }: Props): VNode {
  const [live, setLive] = useState(true)
  const loaded = useLoaded(() => admin<Run>('GET', runPath(id)), [id])
  // A request may have set off a transition.
  const journal = useRequests({ run: id, filter: filterIn(query), live, onChange: loaded.reload })
  const run = loaded.value
  if (!run) {
    return (
      <div class="page">
        <BackLink href={href(['runs'])} label="Runs" />
        <Pending {...loaded} />
      </div>
    )
  }
  const known = journal.page?.requests.find((entry) => entry.id === entryId)
  return (
    <Split
      list={<RequestList run={id} requests={journal} selected={entryId} query={query} live={live} setLive={setLive} />}
      open={entryId}
      back={{ href: href(['runs', id], query), label: id }}
    >
      {entryId ? (
        <EntryPage run={id} id={entryId} known={known} />
      ) : (
        <RunOverview run={run} catalog={catalog} onChange={loaded.reload} />
      )}
    </Split>
  )
}
