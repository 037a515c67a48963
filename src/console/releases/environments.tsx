import type { VNode } from 'preact'
import type { Application, Ledger } from '../../api/ledger.ts'
import { MOCK_URL } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { href } from '../route.ts'
import { Copyable } from '../ui/copy.tsx'
import { Section } from '../ui/layout.tsx'
import { dayAndTime } from '../words.ts'
import { Table } from './table.tsx'
import { VersionNumber } from './version.tsx'

/** A row for each application and a column for each environment, production first. */
export function Environments({ ledger, catalog }: { readonly ledger: Ledger; readonly catalog: Catalog }): VNode {
  const names = ledger.environments
    .toSorted((a, b) => Number(b.production) - Number(a.production))
    .map(({ name }) => name)
  const applications = ledger.applications.filter(({ live }) => live.length)
  return (
    <>
      {applications.length ? (
        <div class="environments">
          <Table label="Live versions" columns={['Application', ...names]}>
            {applications.map((application) => (
              <tr key={application.name}>
                <td class="pair">{application.name}</td>
                {names.map((name) => (
                  <Live key={name} application={application} environment={name} />
                ))}
              </tr>
            ))}
          </Table>
        </div>
      ) : (
        <p class="vacant">
          Nothing is live yet. Run <code>record-deployment</code> or <code>record-release</code> when something is.
        </p>
      )}
      <Section title="Mock URLs">
        <p class="hint">
          Each serves the pacts of the consumer versions that are live in its environment.
          {catalog.needsAccessKey && ' This mock needs its access key too.'}
        </p>
        {names.map((name) => (
          <Copyable
            key={name}
            what={`the mock URL of ${name}`}
            text={`${MOCK_URL}/__environment/${encodeURIComponent(name)}`}
          />
        ))}
      </Section>
    </>
  )
}

function Live({
  application,
  environment,
}: {
  readonly application: Application
  readonly environment: string
}): VNode {
  const live = application.live.filter((one) => one.environment === environment)
  if (!live.length) return <td class="hint absent">none</td>
  return (
    <td>
      {live.map(({ version, kind, instance, since }) => (
        <div key={JSON.stringify([version, kind, instance])} class="inline">
          <span class="badge live narrow-only">in {environment}</span>
          <a href={href(['releases', 'can-i-deploy'], { application: application.name, version, environment })}>
            <VersionNumber number={version} />
          </a>
          <p class="hint">
            {kind} {dayAndTime(since)}
            {instance !== null && ` on ${instance}`}
          </p>
        </div>
      ))}
    </td>
  )
}
