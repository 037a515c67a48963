import type { VNode } from 'preact'
import { useContext, useState } from 'preact/hooks'
import type { Fault, Run } from '../../api/runs.ts'
import { type Json, stringifyJson } from '../../syntax/json/value.ts'
import { admin } from '../api/admin.ts'
import { runPath } from '../api/runs.ts'
import { useAction } from '../hooks.ts'
import { ReadOnly } from '../read-only.ts'
import { Icon } from '../ui/icon.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure } from '../ui/notice.tsx'
import { figure, figureOf } from '../words.ts'
import { FaultForm } from './fault-form.tsx'
import type { SettingProps } from './states.tsx'

export function effectOf({ status, retryAfterSeconds, delayMilliseconds: delay, times }: Fault): string {
  const wait = typeof delay === 'object' ? `${figure(delay.min)} to ${figure(delay.max)}` : figure(delay ?? 0)
  return [
    delay !== undefined && `wait ${wait} ms`,
    status && `answer ${status}`,
    retryAfterSeconds !== undefined && `with Retry-After ${retryAfterSeconds}`,
    times && `for the first ${times === 1 ? 'call' : figureOf(times, 'call')}`,
  ]
    .filter(Boolean)
    .join(', ')
}

const keyOf = (fault: Fault): string => stringifyJson(fault as Json)

export function Faults({ run, interactions, onChange }: SettingProps): VNode {
  const [adding, setAdding] = useState(false)
  const removing = useAction()
  const readOnly = useContext(ReadOnly)
  /** Starts from the faults as they now stand, since a test may have changed them. */
  async function change(how: (faults: readonly Fault[]) => readonly Fault[]): Promise<void> {
    const { faults = [] } = await admin<Run>('GET', runPath(run.id))
    await admin('PATCH', runPath(run.id), { faults: how(faults) })
    onChange()
  }
  const remove = (fault: Fault): Promise<void> =>
    change((faults) => faults.filter((one) => keyOf(one) !== keyOf(fault)))
  const subjectOf = ({ interaction, method, path }: Fault): string =>
    [interactions.find(({ id }) => id === interaction)?.description ?? interaction, method, path]
      .filter(Boolean)
      .join(' ')
  const add = (
    <button type="button" class="link" onClick={(): void => setAdding(true)}>
      Add a fault
    </button>
  )
  return (
    <Section title="Faults" aside={readOnly ? undefined : add}>
      {run.faults?.length ? (
        <ul class="card faults">
          {run.faults.map((fault) => (
            <li key={keyOf(fault)}>
              <p class="grow">
                {subjectOf(fault)}
                <span class="hint">{effectOf(fault)}</span>
              </p>
              {!readOnly && (
                <button
                  type="button"
                  class="quiet"
                  title="Remove the fault"
                  onClick={(): Promise<void> => removing.run(() => remove(fault))}
                >
                  <Icon name="close" />
                </button>
              )}
            </li>
          ))}
        </ul>
      ) : (
        <p class="vacant">None. A fault makes chosen requests fail or wait.</p>
      )}
      <Failure error={removing.error} />
      {adding && (
        <FaultForm
          interactions={interactions}
          onAdd={(fault): Promise<void> => change((faults) => [...faults, fault])}
          onClose={(): void => setAdding(false)}
        />
      )}
    </Section>
  )
}
