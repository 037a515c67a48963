// From events to recorded deliveries. Nothing that goes wrong here fails the call that caused the event.
import { Refusal } from '../api/refusal.ts'
import type { Delivery } from '../api/webhooks.ts'
import { mapConcurrently, type WaitUntil, withinTime } from '../base/async.ts'
import { type Log, messageOf } from '../base/log.ts'
import { quoted } from '../base/words.ts'
import type { Webhook } from '../settings/webhook.ts'
import type { EventName } from '../settings/webhook-names.ts'
import type { BlobStore } from '../storage/blob-store.ts'
import { type Values, valuesOf, type WebhookEvent } from './event.ts'
import { newDeliveryId, readDelivery, sweepDeliveries, writeDelivery } from './records.ts'
import { render } from './render.ts'
import { type Allowance, notSent, SENDING_MILLISECONDS, sendInTime } from './send.ts'

/** The webhooks of one instance. */
export interface Webhooks {
  readonly defined: readonly Webhook[]
  /** Holds the record of deliveries. */
  readonly data: BlobStore
  readonly log: Log
}

/** What the platform offers for work after the response. */
export interface Background {
  readonly waitUntil?: WaitUntil | undefined
  readonly closed?: AbortSignal | undefined
}

type Parties = { readonly consumer: string; readonly provider: string }

/** For each webhook, so that a receiver which hangs holds up no other. */
const AT_ONCE = 4
/** The longest wait for the record. */
const STORE_MILLISECONDS = 3_000

const isAbout = (name: string | undefined, given: string): boolean =>
  name === undefined || name.toLowerCase() === given.toLowerCase()

export const wants = (webhook: Webhook, event: EventName, { consumer, provider }: Parties): boolean =>
  webhook.events.includes(event) && isAbout(webhook.consumer, consumer) && isAbout(webhook.provider, provider)

/**
 * Records a delivery for each webhook that wants an event, and sends them. It waits for the sending only where the
 * platform may freeze the instance after its response. Never rejects.
 */
export async function deliver(
  webhooks: Webhooks,
  events: readonly WebhookEvent[],
  { waitUntil, closed }: Background,
): Promise<Delivery[]> {
  const queues = webhooks.defined.map((webhook) => ({
    webhook,
    pending: events
      .filter(({ name, consumer, provider }) =>
        wants(webhook, name, { consumer: consumer.name, provider: provider.name }),
      )
      .map((event) => pendingDelivery(webhook, event)),
  }))
  const pending = queues.flatMap((queue) => queue.pending)
  if (!pending.length) return []
  // Recorded first, so that what a killed instance did not send can be sent again.
  const isStoreUp = await record(webhooks, pending)

  const allowance = { deadline: Date.now() + SENDING_MILLISECONDS, closed }
  const sendQueue = async ({ webhook, pending }: (typeof queues)[number]): Promise<Delivery[]> => {
    const sent = await mapConcurrently(pending, AT_ONCE, (delivery) => send(webhooks, webhook, delivery, allowance))
    await record(webhooks, sent)
    return sent
  }
  const sendAll = async (): Promise<Delivery[]> => {
    const swept = isStoreUp && withinTime(sweepDeliveries(webhooks.data), STORE_MILLISECONDS).catch(() => undefined)
    const sent = await Promise.all(queues.map(sendQueue))
    await swept
    return sent.flat()
  }
  if (!waitUntil) return sendAll()
  waitUntil(sendAll())
  return pending
}

/** Sends the same values by the webhook as it is defined now, so that a mended URL or token applies. */
export async function resend(webhooks: Webhooks, id: string): Promise<Delivery> {
  const delivery = await readDelivery(webhooks.data, id)
  if (!delivery) throw new Refusal(404, 'Unknown delivery', `No delivery of the last 7 days has the id ${quoted(id)}.`)
  const webhook = webhooks.defined.find(({ name }) => name === delivery.webhook)
  if (!webhook) throw new Refusal(409, 'Webhook removed', `The settings no longer define "${delivery.webhook}".`)
  if (delivery.result === 'pending')
    throw new Refusal(409, 'Still being sent', 'Wait for the outcome of this delivery.')
  const sent = await send(webhooks, webhook, delivery, { deadline: Date.now() + SENDING_MILLISECONDS })
  await record(webhooks, [sent])
  return sent
}

function pendingDelivery({ name }: Webhook, event: WebhookEvent): Delivery {
  const now = Date.now()
  const about = { id: newDeliveryId(now), time: new Date(now).toISOString(), webhook: name, event: event.name }
  return { ...about, result: 'pending', values: valuesOf(event), attempts: [] }
}

async function send({ log }: Webhooks, webhook: Webhook, delivery: Delivery, allowance: Allowance): Promise<Delivery> {
  const { id, event, values } = delivery
  const request = render(webhook.request, values as Values)
  const attempts = request
    ? await sendInTime(request, allowance)
    : [notSent('a value is "." or "..", which would change the path')]
  const error = attempts.at(-1)?.error
  const subject = `The webhook "${webhook.name}" for ${event}`
  if (error) log.warn?.(`${subject} failed. ${error}. Its delivery is ${id}`)
  else log.info?.(`${subject} was delivered`)
  return { ...delivery, result: error ? 'failed' : 'delivered', attempts: [...delivery.attempts, ...attempts] }
}

/** False when the store failed or is slow. */
async function record({ data, log }: Webhooks, deliveries: readonly Delivery[]): Promise<boolean> {
  try {
    const written = mapConcurrently(deliveries, 16, (delivery) => writeDelivery(data, delivery))
    if (await withinTime(written, STORE_MILLISECONDS)) return true
    log.warn?.('Webhook deliveries may not have been recorded: the store is slow')
  } catch (error) {
    log.warn?.(`Webhook deliveries were not recorded: ${messageOf(error)}`)
  }
  return false
}
