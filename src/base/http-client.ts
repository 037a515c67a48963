// Calling other servers, over whatever way of sending the platform has.
import { sleep } from './async.ts'
import { UsageError } from './usage-error.ts'

export interface Sending {
  readonly method?: string
  /** The path and query to send as they are, in place of those of the URL, which resolves dot segments. */
  readonly target?: string
  readonly headers?: Readonly<Record<string, string | string[]>>
  readonly body?: Uint8Array | undefined
  /** For the whole exchange. */
  readonly timeoutMilliseconds?: number
  /** How many times `sendPatiently` may send it. */
  readonly attempts?: number | undefined
}

export interface Received {
  readonly status: number
  readonly body: Uint8Array
  /** Takes a lower-case name. The lines of a repeated header, Set-Cookie too, are joined by ", ". */
  header(name: string): string | undefined
}

/** Sends one request. Rejects, naming the URL, when no whole response arrives. */
export type Send = (url: URL, sending: Sending) => Promise<Received>

const ATTEMPTS = 4
const MOST_REDIRECTS = 5
const LONGEST_PAUSE_MILLISECONDS = 120_000

export function httpUrl(text: string, flag: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text)
  throw new UsageError(`${flag} must be an http or https URL`)
}

/** A URL without the parts that may hold a credential. */
export const shownUrl = (url: URL): string => url.origin + url.pathname.replace(/\/__key\/[^/]*/, '/__key/***')

/** For requests that are safe to repeat: tries again after a network failure, a 408, a 429 or a 5xx. */
export async function sendPatiently(send: Send, url: URL, sending: Sending): Promise<Received> {
  for (let attempt = 1; attempt < (sending.attempts ?? ATTEMPTS); attempt++) {
    const received = await send(url, sending).catch(() => undefined)
    if (received && received.status < 500 && ![408, 429].includes(received.status)) return received
    await sleep(Math.min(Math.max(250 * 2 ** (attempt - 1), pauseAskedBy(received)), LONGEST_PAUSE_MILLISECONDS))
  }
  return send(url, sending)
}

/** The milliseconds that the Retry-After of a 429 asks for. */
function pauseAskedBy(received: Received | undefined): number {
  const given = (received?.status === 429 && received.header('retry-after')) || ''
  return (/^\d+$/.test(given) ? Number(given) * 1000 : Date.parse(given) - Date.now()) || 0
}

/** Sends an Authorization header to the origin of `home`, and to no other. */
export function authorized(send: Send, home: URL, authorization: string | undefined): Send {
  return (url, sending) => {
    const credentials = authorization && url.origin === home.origin && { Authorization: authorization }
    return send(url, { ...sending, headers: { ...sending.headers, ...credentials } })
  }
}

/** As `sendPatiently`, following redirects with the same method and body. Also gives the URL that answered. */
export async function sendFollowing(send: Send, url: URL, sending: Sending): Promise<Received & { url: URL }> {
  let target = url
  for (let redirects = 0; ; redirects++) {
    const received = await sendPatiently(send, target, sending)
    const location = received.status >= 300 && received.status < 400 ? received.header('location') : undefined
    if (!location || redirects === MOST_REDIRECTS) return { ...received, url: target }
    target = linkedUrl(location, target)
  }
}

/** The URL that a server's link or redirect names. */
export function linkedUrl(href: string, from: URL): URL {
  const url = URL.canParse(href, from.href) ? new URL(href, from) : undefined
  if (url && /^https?:$/.test(url.protocol)) return url
  throw new Error(`${shownUrl(from)} points to something that is not an http or https URL`)
}
