// From an interaction to a request that reaches it, and from a request to a curl line.

import type { Detail, Example } from '../../api/interactions.ts'
import { fromBase64, utf8Bytes } from '../../base/bytes.ts'
import { environmentOf } from '../../catalog/environment-key.ts'
import { curlLine } from '../../responding/curl.ts'
import { encodeText, percentDecode } from '../../syntax/http/url.ts'
import { MOCK_URL } from '../api/admin.ts'
import type { Catalog } from '../api/catalog.ts'
import { secrets } from '../api/secrets.ts'

export type Outgoing = Omit<Detail['request'], 'rules' | 'literal'>
type Header = Example['headers'][number]

/** The example request, with the selectors that set it apart from others like it. */
export function exampleRequest(detail: Detail, { branch, interactions }: Catalog): Outgoing {
  const { provider, consumer, states, request } = detail
  const rivals = interactions.filter(({ method, path }) => path === detail.path && method === detail.method)
  const selectors: Header[] = states.map((state) => ['X-Pact-State', state])
  if (rivals.some((one) => one.provider !== provider)) selectors.push(['X-Pact-Provider', provider])
  if (rivals.some((one) => one.consumer !== consumer)) selectors.push(['X-Pact-Consumer', consumer])
  if (branch) selectors.push(['X-Pact-Branch', branch])
  const environment = environmentOf(detail.file)
  if (environment) selectors.push(['X-Pact-Environment', environment])
  const spelt = selectors.map(([name, value]): Header => [name, /^[ -~]*$/.test(value) ? value : encodeText(value)])
  return { ...request, headers: [...request.headers, ...spelt] }
}

export function bytesOf(body: Example['body']): Uint8Array | undefined {
  if (!body) return undefined
  return body.encoding === 'text' ? utf8Bytes(body.content) : fromBase64(body.content)
}

/** The key is named by its variable, even where it was typed into the request. */
export function commandFor({ method, target, headers, body }: Outgoing, needsAccessKey: boolean): string {
  const known = Object.values(secrets).filter(Boolean)
  const isSecret = ([name, value]: Header): boolean =>
    (needsAccessKey && /^x-pact-key$/i.test(name)) || known.includes(value.replace(/^Bearer /i, ''))
  const keyless = target
    .replace(/^((?:\/__\w+\/[^/?]*)*?)\/__key\/[^/?]*/, '$1')
    .replace(/([?&])code=([^&]*)&?/, (pair, lead, code) => (known.includes(percentDecode(code)) ? lead : pair))
  const line = curlLine({
    method,
    url: MOCK_URL + keyless,
    headers: headers.filter((header) => !isSecret(header)),
    body: bytesOf(body),
  })
  return needsAccessKey ? `${line} -H "X-Pact-Key: $PACTHOST_ACCESS_KEY"` : line
}
