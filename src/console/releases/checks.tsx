import type { VNode } from 'preact'
import type { Check } from '../../api/ledger.ts'
import { href } from '../route.ts'
import { MethodMark, Outcome, worstFirst } from './outcome.tsx'
import { Table } from './table.tsx'
import { VersionNumber } from './version.tsx'

/** One row for each pact and provider version, with the reason for its outcome. */
export function CheckTable({ checks }: { readonly checks: readonly Check[] }): VNode {
  return (
    <Table label="Checks" columns={['Result', 'Pact', 'Why']}>
      {worstFirst(checks).map(({ consumer, consumerVersion, provider, providerVersion, outcome, method, reason }) => (
        <tr key={JSON.stringify([consumer, consumerVersion, provider, providerVersion, reason])}>
          <td class="snug">
            <Outcome outcome={outcome} /> <MethodMark method={method} />
          </td>
          <td>
            <a href={href(['releases', 'matrix'], { consumer, provider })}>
              <div>
                <bdi>{consumer}</bdi> <VersionNumber number={consumerVersion} />
              </div>
              <div>
                → <bdi>{provider}</bdi> <VersionNumber number={providerVersion} />
              </div>
            </a>
          </td>
          <td class="wide">{reason}</td>
        </tr>
      ))}
    </Table>
  )
}
