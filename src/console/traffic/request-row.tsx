import type { VNode } from 'preact'
import type { JournalEntry } from '../../api/journal.ts'
import { Result, Status } from '../ui/badges.tsx'
import { clockTime } from '../words.ts'

interface Props {
  readonly entry: JournalEntry
  readonly link: string
  readonly selected?: boolean
  readonly tabIndex?: 0 | -1
}

export const ROW_HEIGHT = 48

export function RequestRow({ entry, link, selected = false, tabIndex }: Props): VNode {
  const { request, interaction, closest, passedOver, fault, detail } = entry
  const { part, path, reason } = closest[0]?.mismatches[0] ?? {}
  const matched = entry.result === 'hit' ? interaction?.description : undefined
  return (
    <a class="row" tabIndex={tabIndex} href={link} aria-current={selected}>
      <Result name={entry.result} />
      <code class="cut">
        {request.method} {request.path}
      </code>
      <Status code={entry.status} />
      <span class="second inline nowrap">
        <span class="cut grow">
          {fault && 'fault · '}
          {matched && interaction?.fromDocument && 'OpenAPI alone · '}
          {passedOver && 'passed over a state · '}
          {matched ?? (part ? `${part} ${path} ${reason}` : detail)}
        </span>
        <time>{clockTime(entry.time)}</time>
      </span>
    </a>
  )
}
