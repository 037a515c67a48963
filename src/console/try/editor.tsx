import type { VNode } from 'preact'
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import type { Detail } from '../../api/interactions.ts'
import type { Catalog } from '../api/catalog.ts'
import { secrets } from '../api/secrets.ts'
import { useAction } from '../hooks.ts'
import { commandFor } from '../http/command.ts'
import { href } from '../route.ts'
import { Copyable } from '../ui/copy.tsx'
import { submitting, TextArea, TextField } from '../ui/fields.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure, Notice } from '../ui/notice.tsx'
import { SecretField } from '../ui/secret-field.tsx'
import { type Draft, outgoingOf } from './draft.ts'
import { Outcome, refusesKey } from './outcome.tsx'
import { type Answer, planFor, send } from './send.ts'

interface Props {
  readonly catalog: Catalog
  /** The interaction that `initial` comes from. */
  readonly intended: Detail | undefined
  readonly initial: Draft
  /** The recorded request that `initial` comes from, and how the two differ. */
  readonly recorded?: { readonly link: string; readonly cautions: readonly string[] }
}

const BODY_LABELS = { text: 'Body', crlf: 'Body (lines end in CRLF)', base64: 'Body (as base64)' }

export function Editor({ catalog, intended, initial, recorded }: Props): VNode {
  const [draft, setDraft] = useState(initial)
  const [answer, setAnswer] = useState<Answer>()
  const sending = useAction()
  const flight = useRef<AbortController>(null)
  const sendButton = useRef<HTMLButtonElement>(null)
  // "Try it" and "Send again" vanish when they are used. The focus stays where they were, on what comes next.
  useEffect(() => {
    if ((intended || recorded) && document.activeElement === document.body)
      sendButton.current?.focus({ preventScroll: true })
  }, [])
  const outgoing = useMemo(() => outgoingOf(draft), [draft])
  const { sendable, limits } = typeof outgoing === 'string' ? { sendable: undefined, limits: [] } : planFor(outgoing)
  const edit =
    (name: keyof Draft) =>
    (value: string): void =>
      setDraft((old) => ({ ...old, [name]: value }))

  function submit(): void {
    if (!sendable || sending.busy) return
    const controller = new AbortController()
    flight.current = controller
    setAnswer(undefined)
    sending.run(async () => setAnswer(await send(sendable, controller.signal)))
  }
  function sendWithKey(key: string): void {
    secrets.accessKey = key
    submit()
  }
  function sendOnShortcut({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    if (key === 'Enter' && (ctrlKey || metaKey)) submit()
  }

  return (
    <>
      <header class="title">
        <div>
          <h1>{intended?.description ?? (recorded ? 'Send again' : 'Try a request')}</h1>
          <p class="hint">
            {intended && <a href={href(['contracts', intended.id])}>Read the contract</a>}
            {recorded && <a href={recorded.link}>See the recorded request</a>}
            {!intended && !recorded && 'Write one here, or start from an interaction in the list.'}
          </p>
        </div>
        <button type="button" onClick={(): void => setDraft(initial)}>
          Reset
        </button>
      </header>
      {recorded?.cautions.length ? <Notice tone="warn">{recorded.cautions.join(' ')}</Notice> : null}
      <form class="stack" aria-label="Request" onSubmit={submitting(submit)} onKeyDown={sendOnShortcut}>
        <div class="inline nowrap bottom code">
          <TextField label="Method" size="short" value={draft.method} onChange={edit('method')} />
          <TextField label="Path and query" value={draft.target} onChange={edit('target')} />
          <button
            ref={sendButton}
            type="submit"
            class="primary"
            title="Ctrl+Enter"
            disabled={!sendable}
            aria-busy={sending.busy}
          >
            Send
          </button>
        </div>
        <div class="columns">
          <TextArea label="Headers" placeholder="X-Pact-Run: my-run" value={draft.headers} onChange={edit('headers')} />
          <TextArea label={BODY_LABELS[draft.form]} value={draft.body} onChange={edit('body')} />
        </div>
        {typeof outgoing === 'string' && <Notice tone="warn">{outgoing}</Notice>}
        {limits.length > 0 && <Notice tone="warn">{limits.join(' ')} Use the curl line below for that.</Notice>}
      </form>
      {sending.busy && (
        <p class="loading inline">
          Waiting for the response…
          <button type="button" onClick={(): void => flight.current?.abort()}>
            Cancel
          </button>
        </p>
      )}
      <Failure error={sending.error} />
      {answer && refusesKey(answer) ? (
        <div class="card stack key">
          <p>
            {secrets.accessKey ? 'That is not the access key.' : 'This mock needs its access key.'} It is the value of{' '}
            <code>PACTHOST_ACCESS_KEY</code>, and stays in this tab's memory.
          </p>
          <SecretField label="Access key" action="Send with the key" onSecret={sendWithKey} />
        </div>
      ) : (
        answer && <Outcome answer={answer} catalog={catalog} intended={intended?.id} />
      )}
      {typeof outgoing !== 'string' && (
        <Section title="From a terminal">
          <Copyable what="the curl line" text={commandFor(outgoing, catalog.needsAccessKey)} />
        </Section>
      )}
    </>
  )
}
