import type { VNode } from 'preact'
import { loadDetail } from '../api/catalog.ts'
import { useFound } from '../contracts/contracts.tsx'
import { InteractionList } from '../contracts/interaction-list.tsx'
import { useLoaded } from '../hooks.ts'
import { exampleRequest } from '../http/command.ts'
import { href } from '../route.ts'
import { Split } from '../ui/layout.tsx'
import { Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { BLANK, draftOf } from './draft.ts'
import { Editor } from './editor.tsx'

export function Try({ route, catalog }: ViewProps): VNode {
  const { item: id, query } = route
  const found = useFound(catalog, query)
  const loaded = useLoaded(async () => (id ? loadDetail(id, catalog.branch) : undefined), [id, catalog.branch])
  const detail = loaded.value
  const blank = { ...BLANK, headers: catalog.branch && `X-Pact-Branch: ${encodeURIComponent(catalog.branch)}` }
  return (
    <Split
      list={<InteractionList route={route} found={found} total={catalog.interactions.length} />}
      open={id}
      back={{ href: href(['try'], query), label: 'Start afresh' }}
    >
      {id && !detail ? (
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
