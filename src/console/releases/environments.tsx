import type { VNode } from 'preact'
import type { Ledger } from '../../api/ledger.ts'
import { MOCK_URL } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { href } from '../route.ts'
import { Copyable } from '../ui/copy.tsx'
import { Section } from '../ui/layout.tsx'
import { dayAndTime } from '../words.ts'
import { Table } from './table.tsx'

export function Environments({ ledger, catalog }: { readonly ledger: Ledger; readonly catalog: Catalog }): VNode {
  return (
    <>
      <p class="hint">
        An environment's URL serves the pacts of the consumer versions that are live there.
        {catalog.needsAccessKey && ' This mock needs its access key too.'}
      </p>
      {ledger.environments.map(({ name, production }) => (
        <Section key={name} title={name} aside={production && <span class="badge">production</span>}>
          <Copyable what={`the mock URL of ${name}`} text={`${MOCK_URL}/__environment/${encodeURIComponent(name)}`} />
          <Live ledger={ledger} environment={name} />
        </Section>
      ))}
    </>
  )
}

function Live({ ledger, environment }: { readonly ledger: Ledger; readonly environment: string }): VNode {
  const rows = ledger.applications.flatMap(({ name, live }) =>
    live.filter((one) => one.environment === environment).map((one) => ({ application: name, ...one })),
  )
  if (!rows.length) {
    return (
      <p class="vacant">
        Nothing is live here. Run <code>record-deployment</code> or <code>record-release</code> when something is.
      </p>
    )
  }
  return (
    <Table label={`Live in ${environment}`} columns={['Application', 'Version', 'Since']}>
      {rows.map(({ application, version, kind, instance, since }) => (
        <tr key={JSON.stringify([application, version, kind, instance])}>
          <td class="pair">{application}</td>
          <td>
            <a href={href(['releases', 'can-i-deploy'], { application, version, environment })}>
              <code>{version}</code>
            </a>
          </td>
          <td class="wide hint">
            {kind} {dayAndTime(since)}
            {instance !== null && ` on ${instance}`}
          </td>
        </tr>
      ))}
    </Table>
  )
}
