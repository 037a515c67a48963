import type { VNode } from 'preact'
import { useContext, useState } from 'preact/hooks'
import type { Closest } from '../../api/common.ts'
import type { Message, MessageContent, Triggered } from '../../api/messages.ts'
import { Refusal } from '../../api/refusal.ts'
import { parseJson } from '../../syntax/json/parse.ts'
import { entriesOf, type Json, textOf } from '../../syntax/json/value.ts'
import { admin } from '../api/admin.ts'
import { States } from '../contracts/interaction.tsx'
import { useAction } from '../hooks.ts'
import { Differences } from '../http/comparison.tsx'
import { bodyLines, headerLines, indented, jsonLines } from '../http/lines.ts'
import { Listing } from '../http/listing.tsx'
import { ReadOnly } from '../read-only.ts'
import { Choice, submitting, TextArea, TextField } from '../ui/fields.tsx'
import { Section } from '../ui/layout.tsx'
import { Failure, Notice } from '../ui/notice.tsx'

interface Props {
  readonly message: Message
  readonly targets: readonly string[]
  readonly branch: string
}

function parsed(what: string, text: string): Json {
  try {
    return parseJson(text)
  } catch (error) {
    throw new Error(`${what} must be JSON: ${(error as Error).message}.`)
  }
}

export function MessagePage({ message, targets, branch }: Props): VNode {
  const { id, label, description, provider, consumer, file, states, request, contents } = message
  const isJson = request?.encoding === 'json'
  const [asked, setAsked] = useState(request && (isJson ? indented(request.body) : textOf(request.body)))
  const [params, setParams] = useState('')
  const [target, setTarget] = useState('')
  const [triggered, setTriggered] = useState<Triggered>()
  const { run, busy, error } = useAction()
  const readOnly = useContext(ReadOnly)

  async function trigger(): Promise<void> {
    setTriggered(undefined)
    const wish = {
      ...(branch && { branch }),
      ...(target ? { target } : { send: false }),
      ...(params.trim() && { params: parsed('The state parameters', params) }),
      ...(asked !== null && { request: { ...request, body: isJson ? parsed('The request', asked) : asked } }),
    }
    setTriggered(await admin('POST', `/messages/${encodeURIComponent(id)}/trigger`, wish))
  }
  const [closest] = (error instanceof Refusal && (error.fields.closest as readonly Closest[] | undefined)) || []
  const delivery = triggered?.delivery
  return (
    <>
      <header class="title">
        <div>
          <h1>{description}</h1>
          <p class="hint">
            From {provider} to {consumer} · {file} · <code>{label}</code>
          </p>
        </div>
      </header>
      <States names={states} />
      <div class="columns">
        <Section title={request ? 'Example response' : 'Example'}>
          <Contents contents={contents} />
        </Section>
        <Section title="Trigger">
          <form class="card stack padded" onSubmit={submitting(() => run(trigger))}>
            {asked !== null && (
              <TextArea
                label={request?.encoding === 'base64' ? 'Request (as base64)' : 'Request'}
                value={asked}
                onChange={setAsked}
              />
            )}
            <TextField label="State parameters" placeholder='{"id": 7}' value={params} onChange={setParams} />
            <div class="inline bottom">
              {targets.length > 0 && !readOnly && (
                <Choice
                  label="Post to"
                  none="nowhere: only show it"
                  options={targets}
                  value={target}
                  onChange={setTarget}
                />
              )}
              <button type="submit" class="primary" disabled={busy}>
                Trigger
              </button>
            </div>
            {!targets.length && (
              <p class="hint">
                To have it posted somewhere too, start the mock with <code>--message-target NAME=URL</code>.
              </p>
            )}
          </form>
        </Section>
      </div>
      <Failure error={error} />
      {closest && <Differences mismatches={closest.mismatches} />}
      {triggered && (
        <Section title="Produced">
          {delivery && (
            <Notice tone="good">
              Posted to {delivery.target}, which answered {delivery.statuses.join(', ')}.
              {delivery.omitted && ` It has no place for the metadata ${delivery.omitted.join(', ')}.`}
            </Notice>
          )}
          <Contents contents={triggered.contents} />
        </Section>
      )}
    </>
  )
}

function Contents({ contents }: { readonly contents: readonly MessageContent[] }): VNode {
  return (
    <>
      {contents.map(({ body, encoding, contentType, metadata }, at) => {
        const fields = entriesOf(metadata).map(([name, value]) => [name, textOf(value)] as const)
        const isTyped = !contentType || fields.some(([name]) => /^content-?type$/i.test(name))
        return (
          <Listing
            key={at}
            head={headerLines(isTyped ? fields : [['contentType', contentType], ...fields])}
            body={encoding === 'json' ? jsonLines(body) : bodyLines({ encoding, content: textOf(body) }, true)}
          />
        )
      })}
    </>
  )
}
