import type { VNode } from 'preact'
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { Summary } from '../../api/interactions.ts'
import type { Run } from '../../api/runs.ts'
import { admin } from '../api/admin.ts'
import { runPath } from '../api/runs.ts'
import { useAction } from '../hooks.ts'
import { ReadOnly } from '../read-only.ts'
import { Search } from '../ui/fields.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure } from '../ui/notice.tsx'
import { Rows } from '../ui/rows.tsx'
import { distinct, figure, figureOf, searched } from '../words.ts'

export interface SettingProps {
  readonly run: Run
  /** Those that the run serves. */
  readonly interactions: readonly Summary[]
  readonly onChange: () => void
}

const SEARCHED_FROM = 9

export function RunStates({ run, interactions, onChange }: SettingProps): VNode {
  const [search, setSearch] = useState('')
  /** Ticks that the mock has not yet confirmed. */
  const [pending, setPending] = useState<ReadonlyMap<string, boolean>>(new Map())
  const saving = useAction()
  const readOnly = useContext(ReadOnly)
  const active = useMemo(() => (run.states ?? []).map((one) => (typeof one === 'string' ? one : one.name)), [run])
  /** Those that were ticked here keep their place, so that a row does not move from under the pointer. */
  const places = useRef(new Map<string, boolean>())
  const names = useMemo(() => {
    const statesOf = (some: readonly Summary[]): string[] => some.flatMap(({ states }) => states)
    const ofDocuments = new Set(statesOf(interactions.filter(({ fromDocument }) => fromDocument)))
    const sorted = distinct([...active, ...statesOf(interactions)])
    // A document has a state for each response, which would bury those of the contracts.
    const all = [...sorted.filter((name) => !ofDocuments.has(name)), ...sorted.filter((name) => ofDocuments.has(name))]
    const isFirst = (name: string): boolean => places.current.get(name) ?? active.includes(name)
    return [...all.filter(isFirst), ...all.filter((name) => !isFirst(name))]
  }, [active, interactions])
  const found = useMemo(() => searched(names, search, (name) => name), [names, search])
  useEffect(() => setPending(new Map()), [run, saving.error])

  function tick(name: string, on: boolean): void {
    if (!places.current.has(name)) places.current.set(name, active.includes(name))
    setPending((old) => new Map(old).set(name, on))
    saving.run(() => admin('POST', `${runPath(run.id)}/states`, { [on ? 'add' : 'remove']: [name] }).then(onChange))
  }
  const transitions = run.transitions?.length ? ` · ${figureOf(run.transitions.length, 'transition')}` : ''
  const aside = (
    <span class="hint" role="status">
      {figure(active.length)} active{transitions}
    </span>
  )
  return (
    <Section title="States" aside={aside}>
      {names.length >= SEARCHED_FROM && <Search label="Search states" value={search} onChange={setSearch} />}
      {found.length ? (
        <div class="card bounded">
          <Rows label="States" items={found} keyOf={(name): string => name} heightOf={(): number => 32}>
            {(name, tabIndex): VNode => (
              <label class="entry" title={name}>
                <input
                  type="checkbox"
                  disabled={readOnly}
                  tabIndex={tabIndex}
                  checked={pending.get(name) ?? active.includes(name)}
                  onChange={({ currentTarget }): void => tick(name, currentTarget.checked)}
                />
                <span class="cut">{name}</span>
              </label>
            )}
          </Rows>
        </div>
      ) : (
        <p class="vacant">{names.length ? 'No state has that name.' : 'These interactions name no provider states.'}</p>
      )}
      <Failure error={saving.error} />
    </Section>
  )
}
