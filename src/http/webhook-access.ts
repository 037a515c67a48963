import { parseWebhooks } from '../settings/webhook.ts'
import { recentMemory } from '../traffic/store.ts'
import type { Webhooks } from '../webhooks/deliver.ts'
import { perInstance } from './per-instance.ts'
import type { Services } from './services.ts'

/** The webhooks of an instance. They are set up on first use, so that mock traffic does not load them. */
export const webhooksOf = perInstance(
  ({ settings, data, log }: Services): Webhooks => ({
    defined: parseWebhooks(settings.webhooks ?? '[]'),
    data: data ?? recentMemory(),
    log,
  }),
)
