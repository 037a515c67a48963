import type { VNode } from 'preact'
import { MOCK_URL } from '../api/admin.ts'
import { TrafficSummary } from '../traffic/summary.tsx'
import { Copyable } from '../ui/copy.tsx'
import { Section } from '../ui/layout.tsx'

interface Props {
  readonly branch: string
  /** The one that the view is narrowed to. */
  readonly provider: string | undefined
}

const selector = (name: string, value: string | undefined): string =>
  value ? `/__${name}/${encodeURIComponent(value)}` : ''

/** What a visitor needs first: where to send requests, and what became of the last ones. */
export function Lead({ branch, provider }: Props): VNode {
  const aside = provider && <span class="hint">Only {provider} answers here</span>
  return (
    <div class="lead">
      <Section title="Base URL" aside={aside}>
        <Copyable what="the base URL" text={MOCK_URL + selector('branch', branch) + selector('provider', provider)} />
      </Section>
      <TrafficSummary />
    </div>
  )
}
