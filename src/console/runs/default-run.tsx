// The default run: its switch, and the notice that stands on every view while it is on.
import type { VNode } from 'preact'
import { useContext, useEffect, useState } from 'preact/hooks'
import type { Run } from '../../api/runs.ts'
import type { DefaultRun } from '../../api/traffic.ts'
import { admin, request } from '../api/admin.ts'
import { useAction } from '../hooks.ts'
import { ReadOnly } from '../read-only.ts'
import { href } from '../route.ts'
import { Section } from '../ui/layout.tsx'
import { Failure, Notice } from '../ui/notice.tsx'

const PATH = '/default-run'
/** A colleague or a pipeline may set it too. */
const CHECK_MILLISECONDS = 15_000

let known: DefaultRun = { run: null }
let checks = 0
const listeners = new Set<(now: DefaultRun) => void>()

/** A failure leaves what is known: every view has its own word for a mock that does not answer. */
export async function checkDefaultRun(): Promise<void> {
  const mine = ++checks
  const found = await admin<DefaultRun>('GET', PATH).catch(() => known)
  if (mine !== checks) return
  known = found
  for (const listener of listeners) listener(known)
}

async function setDefaultRun(run: string | undefined): Promise<void> {
  await (run ? admin('PUT', PATH, { run }) : request('DELETE', PATH))
  await checkDefaultRun()
}

export function useDefaultRun(): DefaultRun {
  const [now, setNow] = useState(known)
  useEffect(() => {
    listeners.add(setNow)
    setNow(known)
    return (): void => void listeners.delete(setNow)
  }, [])
  return now
}

/** A change of `revision` checks at once. */
export function DefaultRunNotice({ revision }: { readonly revision: unknown }): VNode | null {
  const { run, ended } = useDefaultRun()
  const clearing = useAction()
  const readOnly = useContext(ReadOnly)
  useEffect(() => {
    const check = (): void => void (document.hidden || checkDefaultRun())
    const timer = setInterval(check, CHECK_MILLISECONDS)
    document.addEventListener('visibilitychange', check)
    checkDefaultRun()
    return (): void => {
      clearInterval(timer)
      document.removeEventListener('visibilitychange', check)
    }
  }, [revision])
  if (!run && !ended) return null
  return (
    <>
      <Notice tone={run ? 'warn' : 'plain'}>
        {run ? (
          <>
            <strong>A default run is on.</strong> All traffic that names no run follows the states and faults of{' '}
            <a href={href(['runs', run])}>{run}</a>, and is recorded there.
          </>
        ) : (
          `The default run ${ended} has expired or been deleted, so it steers no traffic.`
        )}{' '}
        {!readOnly && (
          <button
            type="button"
            class="link"
            onClick={(): Promise<void> => clearing.run(() => setDefaultRun(undefined))}
          >
            {run ? 'Turn off' : 'Dismiss'}
          </button>
        )}
      </Notice>
      <Failure error={clearing.error} />
    </>
  )
}

export function DefaultRunSwitch({ run: { id } }: { readonly run: Run }): VNode {
  const { run } = useDefaultRun()
  const saving = useAction()
  const readOnly = useContext(ReadOnly)
  const isOn = run === id
  return (
    <>
      <label class="check default-switch">
        <input
          type="checkbox"
          role="switch"
          disabled={readOnly}
          aria-checked={isOn}
          checked={saving.busy ? undefined : isOn}
          onChange={(): Promise<void> => saving.run(() => setDefaultRun(isOn ? undefined : id))}
        />
        <span>
          Default run: also steer all traffic that names no run
          {run && !isOn && <span class="hint"> (in place of {run})</span>}
        </span>
      </label>
      <Failure error={saving.error} />
    </>
  )
}

/** Tells a reader of recent traffic how to steer it, or where it has gone. */
export function Steering(): VNode {
  const { run } = useDefaultRun()
  return (
    <Section title="States and faults">
      <p class="vacant">
        {run ? (
          <>
            New requests go to the journal of the default run, <a href={href(['runs', run])}>{run}</a>, and not to this
            list.
          </>
        ) : (
          <>
            To steer this traffic without changing the application's URL, open a <a href={href(['runs'])}>run</a> and
            make it the default.
          </>
        )}
      </p>
    </Section>
  )
}
