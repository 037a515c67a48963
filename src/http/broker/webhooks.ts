// From what a route has recorded to the operator's webhooks. Loaded only where there are any.
import { messageOf } from '../../base/log.ts'
import { deliver, wants } from '../../webhooks/deliver.ts'
import { type EventContext, eventsOf, type LedgerEvent } from '../../webhooks/ledger-events.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { webhooksOf } from '../webhook-access.ts'
import { brokerUrl } from './hal.ts'
import { contentUrl, resultUrl } from './links.ts'

/** Gives warnings for the publisher, of what is known to have failed by now. Never rejects. */
export async function sendWebhooks(services: Services, incoming: Incoming, event: LedgerEvent): Promise<string[]> {
  const webhooks = webhooksOf(services)
  const base = brokerUrl(incoming)
  const warnings = new Set<string>()
  const context: EventContext = {
    ledger: services.ledgerStore,
    isWanted: (name, parties) => webhooks.defined.some((webhook) => wants(webhook, name, parties)),
    pactUrl: (pact, consumerVersion) => contentUrl(base, pact, { consumerVersion }),
    resultUrl: (result) => resultUrl(base, result),
    onFailure(error): undefined {
      const text = `Some webhooks may not be sent, or may lack values; publish again. ${messageOf(error)}`
      services.log.warn?.(text)
      warnings.add(services.mask.text(text))
    },
  }
  const events = await eventsOf(context, event)
  for (const { id, webhook, attempts } of await deliver(webhooks, events, incoming.delivery)) {
    const error = attempts.at(-1)?.error
    if (error) warnings.add(`The webhook "${webhook}" failed. ${error}. Its delivery is ${id}.`)
  }
  return [...warnings]
}
