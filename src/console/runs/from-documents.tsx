import type { VNode } from 'preact'
import type { Report } from '../../api/journal.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { branchOf } from '../../storage/branch.ts'
import { href } from '../route.ts'
import { Section } from '../ui/layout.tsx'
import { Rows } from '../ui/rows.tsx'
import { figure, figureOf } from '../words.ts'

/** The answers of a run that no contract stands behind. */
export function FromDocuments({ report }: { readonly report: Report }): VNode | null {
  const called = report.interactions.filter(({ fromDocument }) => fromDocument)
  if (!called.length) return null
  const total = called.reduce((sum, { calls }) => sum + calls, 0)
  const aside = (
    <span class="hint">
      {figure(total)} of {figureOf(report.hits, 'hit')}
    </span>
  )
  return (
    <Section title="From OpenAPI alone" aside={aside}>
      <p class="hint">No contract covers these answers, so no provider has verified them.</p>
      <div class="card bounded">
        <Rows label="From OpenAPI alone" items={called} keyOf={({ id }): string => id} heightOf={(): number => 32}>
          {({ id, description, provider, file = '', calls }, tabIndex): VNode => (
            <a
              class="entry"
              tabIndex={tabIndex}
              href={href(['contracts', id], { branch: branchOf(file), environment: environmentOf(file) })}
            >
              <span class="cut">{description}</span>
              <span class="hint cut trailing">
                <bdi>{provider}</bdi> · {figureOf(calls, 'call')}
              </span>
            </a>
          )}
        </Rows>
      </div>
    </Section>
  )
}
