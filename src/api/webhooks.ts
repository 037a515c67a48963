import { EVENT_NAMES } from '../settings/webhook-names.ts'
import { gives, inPath, inQuery, NEXT, operation, PAGING, type Paths } from './operation.ts'
import { COUNT, listOf, mapOf, namedObject, noted, object, oneOf, orNull, TEXT, type TypeOf } from './schema.ts'

export const DELIVERY_RESULTS = ['pending', 'delivered', 'failed'] as const

const EVENT = oneOf(...EVENT_NAMES)
const RESULT = oneOf(...DELIVERY_RESULTS)

const Webhooks = namedObject('Webhooks', {
  webhooks: listOf(object({ name: TEXT, events: listOf(EVENT), consumer: orNull(TEXT), provider: orNull(TEXT) })),
})
export type Webhooks = TypeOf<typeof Webhooks>

const Attempt = object(
  { time: TEXT, status: noted("The receiver's status; null without an answer.", orNull(COUNT)) },
  { error: noted('Why it failed, if it did.', TEXT) },
)
export type Attempt = TypeOf<typeof Attempt>

const Delivery = namedObject('WebhookDelivery', {
  id: TEXT,
  time: TEXT,
  webhook: TEXT,
  event: EVENT,
  result: noted('That of the last attempt.', RESULT),
  values: noted("The event's values, by their names in a template.", mapOf(TEXT)),
  attempts: listOf(Attempt),
})
export type Delivery = TypeOf<typeof Delivery>

const Deliveries = namedObject('WebhookDeliveries', { deliveries: listOf(Delivery), next: NEXT })
export type Deliveries = TypeOf<typeof Deliveries>

export const WEBHOOK_PATHS: Paths = {
  '/webhooks': {
    get: operation('listWebhooks', 'The webhooks that the settings define', {
      200: gives('Without their requests, which are secret', Webhooks),
    }),
  },
  '/webhooks/deliveries': {
    get: operation(
      'listWebhookDeliveries',
      'The deliveries of the last 7 days',
      { 200: gives('Newest first', Deliveries) },
      {
        parameters: [
          inQuery('webhook', "Only this webhook's."),
          inQuery('result', 'Only those with this result.', RESULT),
          ...PAGING,
        ],
      },
    ),
  },
  '/webhooks/deliveries/{id}/resend': {
    parameters: [inPath('id', 'The id of a delivery.')],
    post: operation('resendWebhookDelivery', 'Send a delivery again, by the webhook as it is defined now', {
      200: gives('The receiver accepted it; if not, the status is 502', Delivery),
    }),
  },
}
