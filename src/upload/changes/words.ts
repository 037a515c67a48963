// Changes as lines for a terminal.
import type { InteractionChange } from '../../api/history.ts'
import { quoted } from '../../base/words.ts'

const SIGNS = { added: '+', removed: '-', changed: '~' }

export function describeChange({ change, request, description, states, parts }: InteractionChange): string {
  const given = states.length ? ` given ${states.map(quoted).join(', ')}` : ''
  const differing = parts.length ? `: ${parts.join(', ')}` : ''
  return `${SIGNS[change]} ${request ?? 'message'} ${quoted(description)}${given}${differing}`
}

/** Such as "1 added, 2 removed, 0 changed". */
export function tallyChanges(changes: readonly InteractionChange[]): string {
  const countOf = (kind: string): number => changes.filter(({ change }) => change === kind).length
  return Object.keys(SIGNS)
    .map((kind) => `${countOf(kind)} ${kind}`)
    .join(', ')
}
