import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Changes, InteractionChange } from '../../api/history.ts'
import { Parties } from '../ui/badges.tsx'
import { figure } from '../words.ts'

const TONES = { added: 'good', removed: 'bad', changed: 'warn' }

function Change({ change, request, description, states, parts, consumer, provider }: InteractionChange): VNode {
  return (
    <li>
      <span class={`badge ${TONES[change]}`}>{change}</span>
      <div>
        <code>{request ?? 'message'}</code> {description !== request && <bdi>{description}</bdi>}
        {parts.length > 0 && <strong> · {parts.join(', ')}</strong>}
        <p class="hint">
          <Parties consumer={consumer} provider={provider} />
          {states.length > 0 && `, given ${states.join(', ')}`}
        </p>
      </div>
    </li>
  )
}

/** The interactions that are removed, changed and added, under their counts. */
export function ChangeList({ of, first = 50 }: { readonly of: Changes; readonly first?: number }): VNode {
  const { changes, unchanged } = of
  const [room, setRoom] = useState(first)
  const countOf = (kind: string): string => `${figure(changes.filter(({ change }) => change === kind).length)} ${kind}`
  if (!changes.length) return <p class="vacant changes">No interaction differs.</p>
  return (
    <div class="changes">
      <p class="hint">
        Interactions: {Object.keys(TONES).map(countOf).join(', ')}, {figure(unchanged)} unchanged
      </p>
      <ul class="card">
        {changes.slice(0, room).map((change, index) => (
          <Change key={index} {...change} />
        ))}
      </ul>
      {changes.length > room && (
        <button type="button" class="link" onClick={(): void => setRoom(room * 10)}>
          Show more of the {figure(changes.length)}
        </button>
      )}
    </div>
  )
}
