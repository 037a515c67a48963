import type { VNode } from 'preact'
import { useMemo } from 'preact/hooks'
import type { Identity } from '../../api/common.ts'
import type { Summary } from '../../api/interactions.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { href } from '../route.ts'
import { Method, Parties } from '../ui/badges.tsx'
import { Section } from '../ui/layout.tsx'
import { Rows } from '../ui/rows.tsx'
import { figureOf } from '../words.ts'

interface Props {
  readonly unused: readonly Identity[]
  readonly interactions: readonly Summary[]
  readonly branch: string
}

export function Unused({ unused, interactions, branch }: Props): VNode {
  const byId = useMemo(() => new Map(interactions.map((one) => [one.id, one])), [interactions])
  return (
    <Section title="Never used" aside={<span class="hint">{figureOf(unused.length, 'interaction')}</span>}>
      {unused.length ? (
        <div class="card bounded">
          <Rows label="Never used" items={unused} keyOf={({ id }): string => id} heightOf={(): number => 32}>
            {(one, tabIndex): VNode => (
              <a
                class="entry"
                tabIndex={tabIndex}
                href={href(['contracts', one.id], { branch, environment: environmentOf(one.file) })}
              >
                <Method name={byId.get(one.id)?.method ?? ''} />
                <code class="path cut wide-only">{byId.get(one.id)?.path}</code>
                <span class="cut">{one.description}</span>
                <span class="hint cut trailing wide-only">
                  <Parties {...one} />
                </span>
              </a>
            )}
          </Rows>
        </div>
      ) : (
        <p class="vacant">No interaction of this run is left uncalled.</p>
      )}
    </Section>
  )
}
