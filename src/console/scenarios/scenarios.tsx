import type { VNode } from 'preact'
import type { Scenarios as Listed, ScenarioState } from '../../api/scenarios.ts'
import { admin, queryText } from '../api/admin.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { amend } from '../route.ts'
import { useDefaultRun } from '../runs/default-run.tsx'
import { Choice } from '../ui/fields.tsx'
import { Section } from '../ui/layout.tsx'
import { Empty, Failure, Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { distinct } from '../words.ts'

/** Where each scenario stands, outside runs or in one of them. It opens on those that traffic now moves. */
export function Scenarios({ route, catalog }: ViewProps): VNode {
  const defaultRun = useDefaultRun().run
  const { outside, branch } = route.query
  const run = route.query.run ?? (outside ? '' : (defaultRun ?? ''))
  const scope = queryText({ run, branch })
  const loaded = useLoaded(() => admin<Listed>('GET', `/scenarios${scope}`), [scope], catalog)
  const runs = useLoaded(() => admin<{ runs: { id: string }[] }>('GET', '/runs'), [])
  const change = useAction()
  const resetAll = (): Promise<void> => change.run(() => admin('POST', `/scenarios/reset${scope}`).then(loaded.reload))
  function set({ provider, name }: ScenarioState, state: string): void {
    const path = `/scenarios/${encodeURIComponent(name.replaceAll('/', '~'))}/state${queryText({ run, branch, provider })}`
    change.run(() => admin('PUT', path, { state }).finally(loaded.reload))
  }

  const scenarios = loaded.value?.scenarios
  const ids = distinct([...(runs.value?.runs.map(({ id }) => id) ?? []), run || null])
  const tools = (
    <div class="scenario-tools">
      <Choice
        label="Run"
        none="outside runs"
        options={ids}
        value={run}
        onChange={(id): void => amend({ run: id, outside: id ? '' : 'true' })}
      />
      {!catalog.readOnly && (
        <button type="button" aria-busy={change.busy} onClick={resetAll}>
          Reset all
        </button>
      )}
    </div>
  )
  return (
    <div class="page">
      <Section title="Scenarios" aside={tools}>
        <Failure error={change.error} />
        {!scenarios && <Pending {...loaded} />}
        {scenarios?.length === 0 && <Empty title="No stub has a scenario" />}
        {scenarios?.map((scenario) => (
          <div class="card scenario" key={`${scenario.provider} ${scenario.name}`}>
            <Choice
              label={`${scenario.name} (${scenario.provider})`}
              options={[...new Set([...scenario.possibleStates, scenario.state])]}
              value={scenario.state}
              disabled={catalog.readOnly}
              onChange={(state): void => set(scenario, state)}
            />
          </div>
        ))}
      </Section>
    </div>
  )
}
