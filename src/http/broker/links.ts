import { fromBase64, toBase64, utf8Bytes, utf8Text } from '../../base/bytes.ts'
import type { PactContent, Result } from '../../ledger/records.ts'
import { encodeText, parseQuery } from '../../syntax/http/url.ts'
import { segmentOf } from './hal.ts'

export interface Parties {
  readonly consumer: string
  readonly provider: string
}

type Addressed = Omit<PactContent, 'bytes'>

/** Why a pact was handed out. A verifier's report does not say, so the links carry it. */
export interface Occasion {
  readonly consumerVersion?: string | undefined
  readonly isWip?: boolean | undefined
}

/** A served pact is addressed by its key, because a store may hold several files between the same parties. */
export const pactUrl = (base: string, key: string): string =>
  `${base}/pacts/files/${key.split('/').map(encodeText).join('/')}`

export const pactLink = (href: string, { consumer, provider }: Parties): Record<string, string> => ({
  href,
  title: 'Pact',
  name: `Pact between ${consumer} and ${provider}`,
})

/** The hash alone finds the pact; the names are for people. */
export function contentUrl(base: string, { consumer, provider, hash }: Addressed, occasion: Occasion = {}): string {
  const url = `${base}/pacts/provider/${segmentOf(provider)}/consumer/${segmentOf(consumer)}/pact-version/${hash}`
  const { consumerVersion, isWip } = occasion
  const query = [consumerVersion && `cv=${encodeText(consumerVersion)}`, isWip && 'wip'].filter(Boolean).join('&')
  const text = toBase64(utf8Bytes(query)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
  return query ? `${url}/metadata/${text}` : url
}

export function occasionIn(metadata = ''): Occasion {
  const bytes = fromBase64(metadata.replaceAll('-', '+').replaceAll('_', '/'))
  const query = parseQuery(bytes ? utf8Text(bytes) : '')
  return { consumerVersion: query.get('cv')?.[0], isWip: query.has('wip') }
}

export const resultUrl = (base: string, result: Result): string =>
  `${contentUrl(base, result)}/verification-results/${encodeText(result.providerVersion)}`

export const applicationUrl = (base: string, name: string): string => `${base}/pacticipants/${encodeText(name)}`

export const versionUrl = (base: string, application: string, number: string): string =>
  `${applicationUrl(base, application)}/versions/${encodeText(number)}`
