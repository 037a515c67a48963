// An outcome has a word and a shape as well as a colour.
import type { VNode } from 'preact'
import type { Check, MatrixResult } from '../../api/ledger.ts'
import { Icon } from '../ui/icon.tsx'

export const LOOKS = {
  failed: { tone: 'bad', icon: 'close' },
  unknown: { tone: 'warn', icon: 'unknown' },
  partial: { tone: 'warn', icon: 'unknown' },
  passed: { tone: 'good', icon: 'done' },
} as const

const WORST_FIRST = ['failed', 'unknown', 'passed'] as const

export const worstFirst = (checks: readonly Check[]): Check[] =>
  checks.toSorted((a, b) => WORST_FIRST.indexOf(a.outcome) - WORST_FIRST.indexOf(b.outcome))

interface Props {
  readonly outcome: Check['outcome'] | MatrixResult['outcome']
  readonly count?: number
}

export function Outcome({ outcome, count }: Props): VNode {
  const { tone, icon } = LOOKS[outcome]
  return (
    <span class={`badge outcome ${tone}`}>
      <Icon name={icon} />
      {count} {outcome}
    </span>
  )
}

/** How many checks have each outcome. */
export function Tally({ checks }: { readonly checks: readonly Check[] }): VNode {
  const byDocument = checks.filter(({ method }) => method === 'comparison').length
  return (
    <span class="tally">
      {WORST_FIRST.map((outcome) => {
        const count = checks.filter((check) => check.outcome === outcome).length
        return count > 0 && <Outcome key={outcome} outcome={outcome} count={count} />
      })}
      {byDocument > 0 && <span class="hint">{byDocument} by document</span>}
    </span>
  )
}

export function MethodMark({ method }: Pick<Check, 'method'>): VNode | null {
  if (method !== 'comparison') return null
  return (
    <span class="badge" title="The pact was compared with the provider's OpenAPI document. The provider did not run.">
      by document
    </span>
  )
}
