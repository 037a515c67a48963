import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import type { Report } from '../../api/journal.ts'
import type { Run } from '../../api/runs.ts'
import { admin, MOCK_URL, request } from '../api/admin.ts'
import { type Catalog, loadInteractions } from '../api/catalog.ts'
import { runPath } from '../api/runs.ts'
import { useLoaded } from '../hooks.ts'
import { go, href } from '../route.ts'
import { Copyable } from '../ui/copy.tsx'
import { ConfirmDelete } from '../ui/dialog.tsx'
import { BackLink, Figures, Section } from '../ui/layout.tsx'
import { Failure, Notice } from '../ui/notice.tsx'
import { dayAndTime, figureOf } from '../words.ts'
import { checkDefaultRun, DefaultRunSwitch } from './default-run.tsx'
import { Faults } from './faults.tsx'
import { FromDocuments } from './from-documents.tsx'
import { PassedOver } from './passed-over.tsx'
import { scopeOf } from './run-index.tsx'
import { RunStates } from './states.tsx'
import { Unused } from './unused.tsx'

interface Props {
  readonly run: Run
  readonly catalog: Catalog
  readonly onChange: () => void
}

export function RunOverview({ run, catalog, onChange }: Props): VNode {
  const { id, branch = '', environment, provider, consumer } = run
  const [deleting, setDeleting] = useState(false)
  const report = useLoaded(() => admin<Report>('GET', `${runPath(id)}/report`), [id], run)
  const served = useLoaded(
    async () => (branch === catalog.branch && !environment ? catalog : loadInteractions(branch, environment)),
    [branch, environment, catalog],
  )
  const interactions = useMemo(
    () =>
      (served.value?.interactions ?? []).filter(
        (one) =>
          (provider ?? one.provider) === one.provider &&
          ((consumer ?? one.consumer) === one.consumer || one.fromDocument),
      ),
    [served.value, provider, consumer],
  )
  const counts = report.value
  const modes = (['lenient', 'strict', 'echo'] as const).filter((mode) => run[mode])
  return (
    <>
      <BackLink href={href(['runs'])} label="Runs" />
      <header class="title">
        <div>
          <h1>{id}</h1>
          <p class="hint">{[`Serves ${scopeOf(run)}`, ...modes, `expires ${dayAndTime(run.expires)}`].join(' · ')}</p>
        </div>
        {!catalog.readOnly && (
          <button type="button" onClick={(): void => setDeleting(true)}>
            Delete run
          </button>
        )}
      </header>
      <Failure error={report.error} retry={report.reload} />
      <Failure error={served.error} retry={served.reload} />
      {!!counts?.lost && (
        <Notice tone="bad">
          The data store failed for at least {figureOf(counts.lost, 'request')}, so these counts are unsure. Look among
          the errors.
        </Notice>
      )}
      {counts && (
        <Figures
          of={[
            ['Requests', counts.total],
            ['Hits', counts.hits, 'good'],
            ['Misses', counts.misses, 'bad'],
            ['Errors', counts.errors, 'warn'],
            ['Faults', counts.faults],
            ['Never used', counts.unused.length],
          ]}
        />
      )}
      {counts && <PassedOver passedOver={counts.passedOver} />}
      {counts && <FromDocuments report={counts} />}
      <Section title="Base URL">
        <Copyable what="the base URL" text={`${MOCK_URL}/__run/${id}`} />
        {catalog.needsAccessKey && (
          <p class="hint">
            This mock needs its access key: add <code>/__key/KEY</code> to the end, or send <code>X-Pact-Key</code>.
          </p>
        )}
        <DefaultRunSwitch run={run} />
      </Section>
      <div class="columns">
        <RunStates run={run} interactions={interactions} onChange={onChange} />
        <Faults run={run} interactions={interactions} onChange={onChange} />
      </div>
      {counts && <Unused unused={counts.unused} interactions={interactions} branch={branch} />}
      {deleting && (
        <ConfirmDelete
          title="Delete this run?"
          onClose={(): void => setDeleting(false)}
          onDelete={(): Promise<void> =>
            request('DELETE', runPath(id))
              .then(checkDefaultRun)
              .then(() => go(href(['runs'])))
          }
        >
          The settings and the journal of <code>{id}</code> will be removed, and its base URL will answer 400.
        </ConfirmDelete>
      )}
    </>
  )
}
