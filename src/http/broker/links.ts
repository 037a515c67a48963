import { encodeText } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'

export interface Parties {
  readonly consumer: string
  readonly provider: string
}

/** A pact is addressed by its key, because a store may hold several files between the same parties. */
export const pactUrl = (base: string, key: string): string =>
  `${base}/pacts/files/${key.split('/').map(encodeText).join('/')}`

export const pactLink = (base: string, key: string, { consumer, provider }: Parties): JsonObject => ({
  href: pactUrl(base, key),
  title: 'Pact',
  name: `Pact between ${consumer} and ${provider}`,
})
