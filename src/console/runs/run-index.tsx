import type { VNode } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { Refusal } from '../../api/refusal.ts'
import type { Run } from '../../api/runs.ts'
import { admin } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { loadEnvironments } from '../api/ledger.ts'
import { loadRuns, runPath } from '../api/runs.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { go, href } from '../route.ts'
import { Choice, Search, submitting, TextField } from '../ui/fields.tsx'
import { Split } from '../ui/layout.tsx'
import { Empty, Failure, Pending } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { dayAndTime, distinct, figureOf, searched } from '../words.ts'
import { useDefaultRun } from './default-run.tsx'

/** Newest first, of the first `pages` pages. */
async function loadPages(pages: number): Promise<{ runs: Run[]; more: boolean }> {
  let { runs, next } = await loadRuns()
  for (let count = 1; next && count < pages; count++) {
    const page = await loadRuns(next)
    runs = runs.concat(page.runs)
    next = page.next
  }
  return { runs: runs.toSorted((a, b) => b.created.localeCompare(a.created)), more: next !== null }
}

export const scopeOf = ({ consumer, provider, branch, environment }: Run): string =>
  [
    consumer && `consumer ${consumer}`,
    provider && `provider ${provider}`,
    branch && `branch ${branch}`,
    environment && `environment ${environment}`,
  ]
    .filter(Boolean)
    .join(' · ') || 'all main pacts'

export function RunIndex({ catalog }: { readonly catalog: Catalog }): VNode {
  const [pages, setPages] = useState(2)
  const [search, setSearch] = useState('')
  const loaded = useLoaded(() => loadPages(pages), [pages, catalog])
  const defaultRun = useDefaultRun().run
  const { runs, more } = loaded.value ?? {}
  const found = useMemo(() => searched(runs ?? [], search, (run) => `${run.id} ${scopeOf(run)}`), [runs, search])
  const list = (
    <>
      <header>
        <Search label="Search runs" shortcut value={search} onChange={setSearch} />
        <div class="inline hint">
          {runs && figureOf(found.length, 'run')}
          {more && (
            <button type="button" class="link" onClick={(): void => setPages(pages * 2)}>
              There are more: load them
            </button>
          )}
        </div>
      </header>
      {!runs && <Pending {...loaded} />}
      {runs && !found.length && <Empty title={runs.length ? 'Nothing found' : 'No runs yet'} />}
      <Rows label="Runs" items={found} keyOf={({ id }): string => id} heightOf={(): number => 48}>
        {(run, tabIndex): VNode => (
          <a class="row plain" tabIndex={tabIndex} href={href(['runs', run.id])}>
            <code class="cut">{run.id}</code>
            <time class="hint">{dayAndTime(run.created)}</time>
            <span class="cut second">
              {run.id === defaultRun && <span class="badge warn">default</span>} {scopeOf(run)}
            </span>
          </a>
        )}
      </Rows>
    </>
  )
  return (
    <Split list={list} open={undefined} back={{ href: href(['runs']), label: 'Runs' }}>
      {catalog.readOnly ? (
        <Empty title="Choose a run">Creating one needs the admin token.</Empty>
      ) : (
        <NewRun catalog={catalog} />
      )}
    </Split>
  )
}

function NewRun({ catalog: { files, branch } }: { readonly catalog: Catalog }): VNode {
  const [id, setId] = useState(() => `run-${Math.random().toString(36).slice(2, 8)}`)
  const [provider, setProvider] = useState('')
  const [consumer, setConsumer] = useState('')
  const [environment, setEnvironment] = useState('')
  // A run needs no ledger, so one that cannot be read only takes this choice away.
  const environments = useLoaded(loadEnvironments, []).value ?? []
  const creating = useAction()
  async function create(): Promise<void> {
    if (!/^\w/.test(id)) throw new Error('A run id starts with a letter or a digit.')
    // A PUT would replace the settings of a run that a test is using.
    const existing = await admin('GET', runPath(id)).catch((error: unknown) => {
      if (!(error instanceof Refusal && error.status === 404)) throw error
    })
    if (existing) throw new Error(`There is already a run called "${id}". Open it from the list, or choose another id.`)
    await admin('PUT', runPath(id), {
      provider: provider || null,
      consumer: consumer || null,
      branch: branch || null,
      environment: environment || null,
    })
    go(href(['runs', id]))
  }
  const names = (role: 'provider' | 'consumer'): string[] => distinct(files.map((file) => file[role]))
  return (
    <>
      <header class="title">
        <div>
          <h1>New run</h1>
          <p class="hint">
            A run gives one test its own base URL, states and faults, and records every request that it receives.
            {branch && ` This one will serve the branch ${branch}.`}
          </p>
        </div>
      </header>
      <form class="card stack padded" onSubmit={submitting(() => creating.run(create))}>
        <div class="inline bottom">
          <TextField label="Run id" value={id} onChange={setId} />
          <Choice label="Consumer" none="any" options={names('consumer')} value={consumer} onChange={setConsumer} />
          <Choice label="Provider" none="any" options={names('provider')} value={provider} onChange={setProvider} />
          {environments.length > 0 && (
            <Choice
              label="Environment"
              none="none"
              options={environments}
              value={environment}
              onChange={setEnvironment}
            />
          )}
          <button type="submit" class="primary" disabled={creating.busy}>
            Create run
          </button>
        </div>
        <Failure error={creating.error} />
      </form>
    </>
  )
}
