import type { VNode } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { Ledger, MatrixRow, Matrix as Page } from '../../api/ledger.ts'
import { admin, type Query, queryText } from '../api/admin.ts'
import { useLoaded } from '../hooks.ts'
import { amend, href } from '../route.ts'
import { Choice, submitting, TextField } from '../ui/fields.tsx'
import { Pending } from '../ui/notice.tsx'
import { dayAndTime, distinct } from '../words.ts'
import { MethodMark, Outcome } from './outcome.tsx'
import { Pager, Table } from './table.tsx'
import { VersionNumber } from './version.tsx'

interface Props {
  readonly ledger: Ledger
  readonly query: Query
}

export function Matrix({ ledger, query }: Props): VNode {
  const { consumer, version, provider, cursor } = query
  const search = queryText({ consumer, version, provider, cursor })
  const loaded = useLoaded(() => admin<Page>('GET', `/ledger/matrix${search}`), [search], ledger)
  const page = loaded.error ? undefined : loaded.value
  const linkTo = (next: string): string => href(['releases', 'matrix'], { ...query, cursor: next })
  return (
    <>
      <Filters ledger={ledger} query={query} />
      {!page && <Pending {...loaded} />}
      {page?.rows.length === 0 && <p class="vacant">{page.next ? 'No such pact on this page.' : 'No such pact.'}</p>}
      {page && page.rows.length > 0 && (
        <Table label="Matrix" columns={['Pact', 'Consumer version', 'Results, by provider version']}>
          {page.rows.map((row) => (
            <Row key={JSON.stringify([row.consumer, row.consumerVersion, row.provider])} row={row} ledger={ledger} />
          ))}
        </Table>
      )}
      {page && <Pager cursor={cursor} next={page.next} linkTo={linkTo} />}
    </>
  )
}

function Filters({ ledger: { applications }, query }: Props): VNode {
  const { consumer = '', version = '', provider = '' } = query
  const [typed, setTyped] = useState(version)
  useEffect(() => setTyped(version), [version, consumer])
  const consumers = applications.filter(({ providers }) => providers.length)
  const providers = consumers.filter(({ name }) => !consumer || name === consumer).flatMap((one) => one.providers)
  const filter = (changes: Query): void => amend({ ...changes, cursor: '' })
  return (
    <form class="stack" onSubmit={submitting(() => filter({ version: typed.trim() }))}>
      <div class="inline bottom">
        <Choice
          label="Consumer"
          none="all"
          options={distinct([...consumers.map(({ name }) => name), consumer || null])}
          value={consumer}
          onChange={(name): void => filter({ consumer: name, version: '' })}
        />
        <Choice
          label="Provider"
          none="all"
          options={distinct([...providers, provider || null])}
          value={provider}
          onChange={(name): void => filter({ provider: name })}
        />
        {consumer && (
          <>
            <TextField label="Consumer version" placeholder="all" value={typed} onChange={setTyped} />
            <button type="submit">Find</button>
          </>
        )}
      </div>
      <p class="hint">
        {consumer
          ? 'The newest version is first.'
          : 'The newest pact of each pair. Choose a consumer for all its versions.'}{' '}
        Choose a version to ask whether it can be deployed.
      </p>
    </form>
  )
}

interface VersionProps {
  readonly ledger: Ledger
  readonly application: string
  readonly version: string
}

/** With the environments in which it is live. */
function Version({ ledger, application, version }: VersionProps): VNode {
  const live = ledger.applications.find(({ name }) => name === application)?.live ?? []
  const environments = distinct(live.filter((one) => one.version === version).map(({ environment }) => environment))
  return (
    <>
      <a href={href(['releases', 'can-i-deploy'], { application, version })}>
        <VersionNumber number={version} />
      </a>
      {environments.map((name) => (
        <span key={name} class="badge live">
          in {name}
        </span>
      ))}
    </>
  )
}

function Row({ row, ledger }: { readonly row: MatrixRow; readonly ledger: Ledger }): VNode {
  const { consumer, consumerVersion, branches, tags, provider, time, results, hasMoreResults } = row
  const labels = [...branches.map((name) => `branch ${name}`), ...tags.map((name) => `tag ${name}`)]
  return (
    <tr>
      <td>
        <a class="pair" href={href(['releases', 'matrix'], { consumer, provider })}>
          <bdi>{consumer}</bdi> → <bdi>{provider}</bdi>
        </a>
      </td>
      <td>
        <div class="inline">
          <Version ledger={ledger} application={consumer} version={consumerVersion} />
        </div>
        <p class="hint">{[...labels, dayAndTime(time)].join(' · ')}</p>
      </td>
      <td class="wide">
        {!results.length && (
          <div class="inline">
            <Outcome outcome="unknown" /> No version has verified it.
          </div>
        )}
        {results.map(({ providerVersion, outcome, method, time, detail }) => (
          <div class="verification" key={providerVersion}>
            <div class="inline">
              <Outcome outcome={outcome} />
              <MethodMark method={method} />
              <Version ledger={ledger} application={provider} version={providerVersion} />
              <time class="hint">{dayAndTime(time)}</time>
            </div>
            {detail && <p class="hint">{detail}</p>}
          </div>
        ))}
        {hasMoreResults && <p class="hint">Older provider versions have results too.</p>}
      </td>
    </tr>
  )
}
