import type { VNode } from 'preact'
import { useContext } from 'preact/hooks'
import type { Delivery, Deliveries as Page, Webhooks } from '../../api/webhooks.ts'
import { admin, queryText } from '../api/admin.ts'
import { useAction, useLoaded } from '../hooks.ts'
import { ReadOnly } from '../read-only.ts'
import { amend, href } from '../route.ts'
import { Choice } from '../ui/fields.tsx'
import { Empty, Failure, Pending } from '../ui/notice.tsx'
import type { ViewProps } from '../view-props.ts'
import { dayAndTime, distinct, figureOf } from '../words.ts'
import { Pager, Table } from './table.tsx'
import { VersionNumber } from './version.tsx'

const TONES: Readonly<Record<Delivery['result'], string>> = { delivered: 'good', failed: 'bad', pending: 'warn' }

export function Deliveries({ route: { query }, catalog }: ViewProps): VNode {
  const { webhook = '', result = '', cursor } = query
  const search = queryText({ webhook, result, cursor, limit: '25' })
  const defined = useLoaded(() => admin<Webhooks>('GET', '/webhooks'), [], catalog)
  const loaded = useLoaded(() => admin<Page>('GET', `/webhooks/deliveries${search}`), [search], catalog)
  if (!defined.value) return <Pending {...defined} />
  const names = defined.value.webhooks.map(({ name }) => name)
  const page = loaded.value
  if (!names.length && !result && page?.deliveries.length === 0) {
    return (
      <Empty title="No webhooks are defined">
        <p>
          A webhook starts a provider's build when a pact needs verifying, or announces a result. The operator defines
          them in <code>PACTHOST_WEBHOOKS</code>.
        </p>
      </Empty>
    )
  }
  const linkTo = (next: string): string => href(['releases', 'webhooks'], { ...query, cursor: next })
  return (
    <>
      <div class="inline bottom">
        <Choice
          label="Webhook"
          none="all"
          options={distinct([...names, webhook || null])}
          value={webhook}
          onChange={(name): void => amend({ webhook: name, cursor: '' })}
        />
        <Choice
          label="Result"
          none="all"
          options={Object.keys(TONES)}
          value={result}
          onChange={(name): void => amend({ result: name, cursor: '' })}
        />
      </div>
      {page ? <Failure error={loaded.error} retry={loaded.reload} /> : <Pending {...loaded} />}
      {page?.deliveries.length === 0 && <p class="vacant">No such delivery in the last 7 days.</p>}
      {page && page.deliveries.length > 0 && (
        <Table label="Deliveries" columns={['Result', 'Webhook', 'Event', 'Last attempt']}>
          {page.deliveries.map((one) => (
            <Row key={one.id} delivery={one} isDefined={names.includes(one.webhook)} onSent={loaded.reload} />
          ))}
        </Table>
      )}
      {page && <Pager cursor={cursor} next={page.next} linkTo={linkTo} />}
    </>
  )
}

interface RowProps {
  readonly delivery: Delivery
  readonly isDefined: boolean
  readonly onSent: () => void
}

function Row({ delivery: { id, time, webhook, event, result, values, attempts }, isDefined, onSent }: RowProps): VNode {
  const sending = useAction()
  const readOnly = useContext(ReadOnly)
  const last = attempts.at(-1)
  const send = (): Promise<void> =>
    sending.run(() => admin('POST', `/webhooks/deliveries/${id}/resend`).finally(onSent))
  return (
    <tr>
      <td class="snug">
        <span class={`badge ${TONES[result]}`}>{result}</span>
      </td>
      <td class="slim">
        <span class="pair">{webhook}</span>
        <p class="hint">{dayAndTime(time)}</p>
      </td>
      <td class="wide">
        <code>{event}</code>
        <p class="hint">
          <bdi>{values.consumerName}</bdi> <VersionNumber number={values.consumerVersionNumber} /> →{' '}
          <bdi>{values.providerName}</bdi> <VersionNumber number={values.providerVersionNumber} />
        </p>
      </td>
      <td>
        <div class="inline nowrap">
          <div class="grow">
            {last ? (last.error ?? `The receiver answered ${last.status}`) : 'Being sent'}
            {last && (
              <p class="hint">
                {figureOf(attempts.length, 'attempt')} · {dayAndTime(last.time)}
              </p>
            )}
          </div>
          {!readOnly && isDefined && result !== 'pending' && (
            <button type="button" disabled={sending.busy} onClick={send}>
              Send again
            </button>
          )}
        </div>
        <Failure error={sending.error} />
      </td>
    </tr>
  )
}
