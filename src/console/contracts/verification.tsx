// Verification on the diagram.
import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Check } from '../../api/ledger.ts'
import { CheckTable } from '../releases/checks.tsx'
import { LOOKS, Tally, worstFirst } from '../releases/outcome.tsx'
import { Icon } from '../ui/icon.tsx'

interface Props {
  readonly checks: readonly Check[]
}

export const worstOf = (checks: readonly Check[] = []): Check['outcome'] | undefined => worstFirst(checks)[0]?.outcome

/** The worst outcome among a party's pacts. */
export function PartyMark({ checks }: Props): VNode | null {
  const outcome = worstOf(checks)
  if (!outcome) return null
  return (
    <span class={`mark ${LOOKS[outcome].tone}`} role="img" aria-label={outcome}>
      <Icon name={LOOKS[outcome].icon} />
    </span>
  )
}

/** The key to the marks, which unfolds to each pact's outcome in words. */
export function VerificationSummary({ checks }: Props): VNode | null {
  const [isOpen, setOpen] = useState(false)
  if (!checks.length) return null
  return (
    <details class="verified" onToggle={({ currentTarget }): void => setOpen(currentTarget.open)}>
      <summary>
        Verification: <Tally checks={checks} />
      </summary>
      <p class="hint">
        Each served pact, against the head of its provider's main branch or else its newest version. A party has the
        mark of its worst pact.
      </p>
      {isOpen && <CheckTable checks={checks} />}
    </details>
  )
}
