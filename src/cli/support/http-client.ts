// Node's own client rather than fetch: a contract's GET may carry a body, and one call may have to skip TLS checks.
import { request as plainRequest } from 'node:http'
import { request as secureRequest } from 'node:https'
import { sleep } from '../../async.ts'
import { concatBytes } from '../../contract/bytes.ts'
import { LIMITS, LimitError } from '../../contract/limits.ts'
import { UsageError } from './command.ts'

export interface Sending {
  readonly method?: string
  readonly headers?: Readonly<Record<string, string | string[]>>
  readonly body?: Uint8Array | undefined
  readonly insecureTls?: boolean
  /** For the whole exchange. */
  readonly timeoutMilliseconds?: number
}

export interface Received {
  readonly status: number
  readonly body: Uint8Array
  /** Takes a lower-case name. */
  header(name: string): string | undefined
}

const ATTEMPTS = 4
const MOST_REDIRECTS = 5

export function httpUrl(text: string, flag: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text)
  throw new UsageError(`${flag} must be an http or https URL`)
}

/** A URL without the parts that may hold a credential. */
export const shownUrl = (url: URL): string => url.origin + url.pathname.replace(/\/__key\/[^/]*/, '/__key/***')

/** Sends one request. Rejects, naming the URL, when no whole response arrives. */
export function send(
  url: URL,
  { method, headers, body, insecureTls, timeoutMilliseconds = 30_000 }: Sending,
): Promise<Received> {
  return new Promise((resolve, reject) => {
    const signal = AbortSignal.timeout(timeoutMilliseconds)
    const fail = (error: NodeJS.ErrnoException): void => {
      const cause = signal.aborted ? `no answer within ${timeoutMilliseconds / 1000} s` : error.message || error.code
      reject(new Error(`${shownUrl(url)}: ${cause}`))
    }
    const length = body && { 'Content-Length': body.length }
    const options = { method, headers: { ...headers, ...length }, signal, rejectUnauthorized: !insecureTls }
    const outgoing = (url.protocol === 'https:' ? secureRequest : plainRequest)(url, options, (response) => {
      const chunks: Uint8Array[] = []
      let size = 0
      response.on('error', fail).on('data', (chunk: Uint8Array) => {
        size += chunk.length
        if (size <= LIMITS.contractFileBytes) chunks.push(chunk)
        else response.destroy(new LimitError('contractFileBytes', 'The response'))
      })
      response.on('end', () =>
        resolve({
          status: response.statusCode ?? 0,
          body: concatBytes(chunks),
          header: (name) => response.headersDistinct[name]?.join(', '),
        }),
      )
    })
    outgoing.on('error', fail).end(body)
  })
}

/** For requests that are safe to repeat: tries again after a network failure, a 408, a 429 or a 5xx. */
export async function sendPatiently(url: URL, sending: Sending): Promise<Received> {
  for (let attempt = 1; attempt < ATTEMPTS; attempt++) {
    const received = await send(url, sending).catch(() => undefined)
    if (received && received.status < 500 && ![408, 429].includes(received.status)) return received
    await sleep(250 * 2 ** (attempt - 1))
  }
  return send(url, sending)
}

/** GETs a file, following redirects. The credentials go only to the origin of `url`. */
export async function download(url: URL, authorization: string | undefined, insecureTls: boolean): Promise<Uint8Array> {
  let target = url
  for (let redirects = 0; ; redirects++) {
    const credentials: Record<string, string> =
      authorization && target.origin === url.origin ? { Authorization: authorization } : {}
    const headers = { Accept: 'application/hal+json, application/json, */*', ...credentials }
    const { status, body, header } = await sendPatiently(target, { headers, insecureTls })
    const location = status >= 300 && status < 400 ? header('location') : undefined
    if (status === 200) return body
    if (!location || redirects === MOST_REDIRECTS) throw new Error(`${shownUrl(target)} answered ${status}`)
    target = httpUrl(new URL(location, target).href, `The redirect from ${shownUrl(target)}`)
  }
}
