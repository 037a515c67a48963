// The one place that hears of what the routes have recorded.
import type { Published } from '../../ledger/publishing.ts'
import type { RecordedResult } from '../../ledger/results.ts'
import type { Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'

export type LedgerEvent =
  | ({ readonly kind: 'published'; readonly branch: string | undefined } & Published)
  | ({ readonly kind: 'verified'; readonly consumerVersion: string | undefined } & RecordedResult)

/** Called once the fact is stored, and before the reply. */
export async function announce({ log }: Services, _incoming: Incoming, event: LedgerEvent): Promise<void> {
  if (event.kind !== 'verified') return
  const { consumer, provider, providerVersion, outcome } = event.result
  log.info?.('Recorded a verification result', { consumer, provider, providerVersion, outcome })
}
