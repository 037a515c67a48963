import type { VNode } from 'preact'
import { type Catalog, loadDetail } from '../api/catalog.ts'
import { useFound } from '../contracts/contracts.tsx'
import { InteractionList } from '../contracts/interaction-list.tsx'
import { useLoaded } from '../hooks.ts'
import { exampleRequest } from '../http/command.ts'
import { href } from '../route.ts'
import { loadEntry } from '../traffic/requests.ts'
import { Split } from '../ui/layout.tsx'
import { Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { draftFrom } from './again.ts'
import { BLANK, draftOf } from './draft.ts'
import { Editor } from './editor.tsx'

export function Try({ route, catalog }: ViewProps): VNode {
  const { item: id } = route
  const { again, run, environment, ...query } = route.query
  const found = useFound(catalog, query)
  const loaded = useLoaded(
    async () => (id ? loadDetail(id, catalog.branch, environment) : undefined),
    [id, catalog.branch, environment],
  )
  const detail = loaded.value
  const blank = { ...BLANK, headers: catalog.branch && `X-Pact-Branch: ${encodeURIComponent(catalog.branch)}` }
  return (
    <Split
      list={<InteractionList route={{ ...route, query }} found={found} total={catalog.interactions.length} />}
      open={id ?? again}
      back={{ href: href(['try'], query), label: 'Start afresh' }}
    >
      {!id && again ? (
        <Again id={again} run={run} catalog={catalog} />
      ) : id && !detail ? (
        <Pending {...loaded} />
      ) : (
        <Editor
          key={catalog.branch}
          catalog={catalog}
          intended={detail}
          initial={detail ? draftOf(exampleRequest(detail, catalog), detail.request.rules) : blank}
        />
      )}
    </Split>
  )
}

interface AgainProps {
  readonly id: string
  readonly run: string | undefined
  readonly catalog: Catalog
}

function Again({ id, run, catalog }: AgainProps): VNode {
  const loaded = useLoaded(() => loadEntry(run, id), [id, run])
  if (!loaded.value) return <Pending {...loaded} />
  const { draft, cautions } = draftFrom(loaded.value, run)
  const link = href(run ? ['runs', run, id] : ['traffic', id])
  return <Editor catalog={catalog} intended={undefined} initial={draft} recorded={{ link, cautions }} />
}
