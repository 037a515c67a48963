// The record of deliveries. Each state of one is a new object, so that no key is written twice in a second.
import type { Deliveries, Delivery } from '../api/webhooks.ts'
import { mapConcurrently } from '../base/async.ts'
import { unlessUnreadable } from '../runs/records.ts'
import { retrying } from '../runs/retry.ts'
import { timeText } from '../runs/stamp.ts'
import { pack, unpack } from '../runs/stored-json.ts'
import { type BlobStore, listAll } from '../storage/blob-store.ts'
import { SENDING_MILLISECONDS } from './send.ts'

const FOLDER = 'webhooks/'
/** The deployment templates let a bucket delete pacthost's own data after 7 days at the earliest. */
const KEPT_MILLISECONDS = 7 * 86_400_000
const LAST_TIME = 9_999_999_999_999
const MOST_ATTEMPTS = 9_999
/** After this long, the instance that had a pending delivery is taken to be gone. */
const ABANDONED_MILLISECONDS = 3 * SENDING_MILLISECONDS
const WIDTH = 8
const MOST_SWEPT = 100

/** The id, what the count of attempts lacks of the most, the result and the webhook. So the newest is listed first. */
const KEY = /^webhooks\/(\d{13}-[0-9a-f]{12})\.\d{4}\.(pending|delivered|failed)\.([\w~-]+)\.json$/

const idStartAt = (time: number): string => timeText(LAST_TIME - time)
const timeOf = (id: string): number => LAST_TIME - Number(id.slice(0, 13))
const inKey = (webhook: string): string => webhook.replaceAll('.', '~')

export const newDeliveryId = (time: number): string => `${idStartAt(time)}-${crypto.randomUUID().slice(-12)}`
export const isDeliveryId = (text: string): boolean => /^\d{13}-[0-9a-f]{12}$/.test(text)

export async function writeDelivery(data: BlobStore, delivery: Delivery): Promise<void> {
  const { id, attempts, result, webhook } = delivery
  const rank = String(Math.max(MOST_ATTEMPTS - attempts.length, 0)).padStart(4, '0')
  const key = `${FOLDER}${id}.${rank}.${result}.${inKey(webhook)}.json`
  await retrying('record a delivery', () => data.put(key, pack(delivery)))
}

const resultNow = (id: string, stored: string): string =>
  stored === 'pending' && Date.now() - timeOf(id) > ABANDONED_MILLISECONDS ? 'failed' : stored

const hasExpired = (id: string): boolean => Date.now() - timeOf(id) > KEPT_MILLISECONDS

async function readAt(data: BlobStore, key: string): Promise<Delivery | undefined> {
  const blob = await data.get(key)
  const delivery = blob && (unpack(key, blob.bytes) as Delivery)
  if (!delivery || resultNow(delivery.id, delivery.result) === delivery.result) return delivery
  const error = 'No outcome was recorded: the instance stopped, or the store failed'
  return { ...delivery, result: 'failed', attempts: [{ time: delivery.time, status: null, error }] }
}

export async function readDelivery(data: BlobStore, id: string): Promise<Delivery | undefined> {
  if (!isDeliveryId(id) || hasExpired(id)) return undefined
  const [latest] = await listAll(data, `${FOLDER}${id}.`)
  return latest && readAt(data, latest.key)
}

export interface DeliveryQuery {
  readonly webhook?: string | undefined
  readonly result?: string | undefined
  /** The id after which the page starts. */
  readonly cursor?: string | undefined
  readonly limit: number
}

/** Newest first. The keys alone tell which deliveries are wanted. */
export async function listDeliveries(data: BlobStore, query: DeliveryQuery): Promise<Deliveries> {
  const wanted: { id: string; key: string }[] = []
  let seen = query.cursor ?? ''
  let cursor: string | undefined
  do {
    const page = await data.list(FOLDER, cursor, { after: FOLDER + seen })
    for (const { key } of page.blobs) {
      const [, id = '', result = '', webhook] = KEY.exec(key) ?? []
      if (id <= seen) continue
      seen = id
      if (hasExpired(id) || (query.result && query.result !== resultNow(id, result))) continue
      if (!query.webhook || inKey(query.webhook) === webhook) wanted.push({ id, key })
    }
    cursor = page.cursor
  } while (cursor && wanted.length <= query.limit && !(seen && hasExpired(seen)))

  const shown = wanted.slice(0, query.limit)
  const deliveries = await mapConcurrently(shown, WIDTH, ({ key }) => readAt(data, key).catch(unlessUnreadable))
  const next = wanted.length > shown.length ? shown.at(-1)?.id : undefined
  return { deliveries: deliveries.filter((one) => one !== undefined), next: next ?? null }
}

/** Deletes some of what has expired, for a store that does not do so itself. */
export async function sweepDeliveries(data: BlobStore): Promise<void> {
  const after = FOLDER + idStartAt(Date.now() - KEPT_MILLISECONDS)
  const { blobs } = await data.list(FOLDER, undefined, { after, limit: MOST_SWEPT })
  const expired = blobs.filter(({ key }) => key > after && KEY.test(key)).slice(0, MOST_SWEPT)
  await mapConcurrently(expired, WIDTH, ({ key }) => data.delete(key))
}
