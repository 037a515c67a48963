// Node's own client rather than fetch: a contract's GET may carry a body, and one call may have to skip TLS checks.
import { type IncomingMessage, request as plainRequest } from 'node:http'
import { request as secureRequest } from 'node:https'
import { sleep } from '../../base/async.ts'
import { concatBytes, NO_BYTES } from '../../base/bytes.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { UsageError } from './command.ts'

export interface Sending {
  readonly method?: string
  /** The path and query to send as they are, in place of those of the URL, which resolves dot segments. */
  readonly target?: string
  readonly headers?: Readonly<Record<string, string | string[]>>
  readonly body?: Uint8Array | undefined
  readonly insecureTls?: boolean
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

const ATTEMPTS = 4
const MOST_HEADER_BYTES = 256 * 1024
const MOST_REDIRECTS = 5
const LONGEST_PAUSE_MILLISECONDS = 120_000

export function httpUrl(text: string, flag: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text)
  throw new UsageError(`${flag} must be an http or https URL`)
}

/** A URL without the parts that may hold a credential. */
export const shownUrl = (url: URL): string => url.origin + url.pathname.replace(/\/__key\/[^/]*/, '/__key/***')

/** Sends one request. Rejects, naming the URL, when no whole response arrives. */
export function send(
  url: URL,
  { method, target, headers, body, insecureTls, timeoutMilliseconds = 30_000 }: Sending,
): Promise<Received> {
  return new Promise((resolve, reject) => {
    const signal = AbortSignal.timeout(timeoutMilliseconds)
    const fail = (error: NodeJS.ErrnoException): void => {
      const cause = signal.aborted ? `no answer within ${timeoutMilliseconds / 1000} s` : error.message || error.code
      reject(new Error(`${shownUrl(url)}: ${cause}`))
    }
    const length = body && { 'Content-Length': body.length }
    const finish = (response: IncomingMessage, bytes: Uint8Array): void =>
      resolve({
        status: response.statusCode ?? 0,
        body: bytes,
        header: (name) => response.headersDistinct[name]?.join(', '),
      })
    const options = {
      method,
      ...(target && { path: target }),
      headers: { ...headers, ...length },
      signal,
      rejectUnauthorized: !insecureTls,
      maxHeaderSize: MOST_HEADER_BYTES,
    }
    const outgoing = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, options, (response) => {
      const chunks: Uint8Array[] = []
      let size = 0
      response.on('error', fail).on('data', (chunk: Uint8Array) => {
        size += chunk.length
        if (size <= LIMITS.contractFileBytes) chunks.push(chunk)
        else response.destroy(new LimitError('contractFileBytes', 'The response'))
      })
      response.on('end', () => finish(response, concatBytes(chunks)))
    })
    // Node would drop the lines past its own limit without a word.
    outgoing.maxHeadersCount = 0
    // These hand over the socket, and would otherwise end with neither a response nor an error.
    for (const event of ['upgrade', 'connect']) {
      outgoing.on(event, (response: IncomingMessage) => {
        response.socket.destroy()
        finish(response, NO_BYTES)
      })
    }
    outgoing.on('error', fail).end(body)
  })
}

/** For requests that are safe to repeat: tries again after a network failure, a 408, a 429 or a 5xx. */
export async function sendPatiently(url: URL, sending: Sending): Promise<Received> {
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

/** An Authorization header, and the one origin that may see it. */
export interface Credentials {
  readonly origin: string
  readonly authorization: string | undefined
}

/** The Authorization header for `user:password`. */
export const basic = (pair: string): string =>
  `Basic ${Buffer.from(pair.includes(':') ? pair : `${pair}:`).toString('base64')}`

/** The Authorization header for the user and password that a URL holds. */
export const basicIn = ({ username, password }: URL): string | undefined =>
  username || password ? basic(`${percentDecode(username)}:${percentDecode(password)}`) : undefined

/** As `sendPatiently`, following redirects with the same method and body. Also gives the URL that answered. */
export async function sendFollowing(
  url: URL,
  sending: Sending,
  { origin, authorization }: Credentials,
): Promise<Received & { readonly url: URL }> {
  let target = url
  for (let redirects = 0; ; redirects++) {
    const credentials = authorization && target.origin === origin && { Authorization: authorization }
    const received = await sendPatiently(target, { ...sending, headers: { ...sending.headers, ...credentials } })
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

/** GETs a file, following redirects. The credentials go only to the origin of `url`. */
export async function download(url: URL, authorization: string | undefined, insecureTls: boolean): Promise<Uint8Array> {
  const headers = { Accept: 'application/hal+json, application/json, */*' }
  const received = await sendFollowing(url, { headers, insecureTls }, { origin: url.origin, authorization })
  if (received.status !== 200) throw new Error(`${shownUrl(received.url)} answered ${received.status}`)
  return received.body
}
