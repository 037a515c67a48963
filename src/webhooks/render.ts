// Fills a webhook's request. The values come from callers, so each is escaped for the place where it stands.
import type { RequestTemplate } from '../settings/webhook.ts'
import { SLOT, type ValueName } from '../settings/webhook-names.ts'
import { basic, basicIn } from '../syntax/http/authorization.ts'
import { essenceOf, mediaKindOf } from '../syntax/http/media-type.ts'
import { encodeText, splitAtQuery } from '../syntax/http/url.ts'
import type { Values } from './event.ts'

export interface Outgoing {
  readonly method: string
  readonly url: string
  readonly headers: Readonly<Record<string, string>>
  readonly body: string | undefined
}

type Escape = (value: string) => string

const inJsonString: Escape = (value) => JSON.stringify(value).slice(1, -1)
const inHeader: Escape = (value) => value.replace(/[^ -~]+/g, encodeText)
const inText: Escape = (value) => value.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')
const inMarkup: Escape = (value) => inText(value).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)

function escapeFor(contentType: string): Escape {
  const [kind, essence] = [mediaKindOf(contentType), essenceOf(contentType)]
  if (essence.includes('json')) return inJsonString
  if (kind === 'form') return encodeText
  return kind === 'xml' || essence === 'text/html' ? inMarkup : inText
}

/** No escape keeps a URL parser from resolving these. */
const dotSegmentsIn = (url: string): number => splitAtQuery(url)[0].match(/\/(?:\.|%2e){1,2}(?=\/|$)/gi)?.length ?? 0

/** Undefined when a value would move the request to another path. */
export function render(template: RequestTemplate, values: Values): Outgoing | undefined {
  // In one pass, so that a value which looks like a slot stays text.
  const fill = (text: string, escaped: Escape): string =>
    text.replace(SLOT, (_, name: ValueName) => escaped(values[name] ?? ''))

  const address = fill(template.url, encodeText)
  if (dotSegmentsIn(address) > dotSegmentsIn(template.url)) return undefined
  const url = new URL(address)
  const authorization = template.login === undefined ? basicIn(url) : basic(template.login)
  url.username = ''
  url.password = ''

  const headers = Object.entries(template.headers).map(([name, value]) => [name, fill(value, inHeader)])
  return {
    method: template.method,
    url: url.href,
    // GitHub refuses a request without a User-Agent, and a Worker sends none.
    headers: { 'user-agent': 'pacthost', ...Object.fromEntries(headers), ...(authorization && { authorization }) },
    body: template.body && fill(template.body, escapeFor(template.headers['content-type'] ?? '')),
  }
}
