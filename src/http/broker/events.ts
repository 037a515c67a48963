// The one place that hears of what the routes have recorded.
import type { LedgerEvent } from '../../webhooks/ledger-events.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'

/** Called once the fact is stored, and before the reply. Gives warnings for the caller, which are logged already. */
export async function announce(services: Services, incoming: Incoming, event: LedgerEvent): Promise<string[]> {
  if (event.kind === 'verified') {
    const { consumer, provider, providerVersion, outcome } = event.result
    services.log.info?.('Recorded a verification result', { consumer, provider, providerVersion, outcome })
  }
  return services.settings.webhooks ? (await import('./webhooks.ts')).sendWebhooks(services, incoming, event) : []
}
