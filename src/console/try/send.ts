// Sends a request to the mock, as far as a browser lets a page.

import type { Example } from '../../api/interactions.ts'
import { Refusal } from '../../api/refusal.ts'
import { toBase64 } from '../../base/bytes.ts'
import { decodeText } from '../../syntax/charset.ts'
import { wireValue } from '../../syntax/http/header-text.ts'
import { charsetOf } from '../../syntax/http/media-type.ts'
import { MOCK_URL } from '../api/admin.ts'
import { secrets } from '../api/secrets.ts'
import { bytesOf, type Outgoing } from '../http/command.ts'

export interface Answer extends Example {
  /** What the browser was given to send. */
  readonly request: Outgoing
  /** 0 for a redirect, which a browser hides from a page. */
  readonly status: number
  readonly milliseconds: number
}

export interface Plan {
  /** Undefined when a browser cannot send it at all. */
  readonly sendable: Outgoing | undefined
  /** What a browser leaves out or refuses. */
  readonly limits: readonly string[]
}

/** A request's headers silently drop what the browser reserves. Chromium drops User-Agent later. */
const isReserved = ([name, value]: Example['headers'][number]): boolean =>
  /^user-agent$/i.test(name) ||
  !new Request(MOCK_URL, { headers: [[name, value.replace(/[^ -~]/g, '')]] }).headers.has(name)

export function planFor(request: Outgoing): Plan {
  const { method, target, headers, body } = request
  const refused = (limit: string): Plan => ({ sendable: undefined, limits: [limit] })
  if (['CONNECT', 'TRACE', 'TRACK'].includes(method)) return refused(`A browser cannot send ${method}.`)
  if (/^[^?]*(?:\\|\/(?:\.|%2e){1,2}(?:[/?]|$))/i.test(target.replace(/[\t\r\n]/g, '')))
    return refused('A browser would rewrite the dots or the backslash in this path.')
  const reserved = headers.filter(isReserved)
  const bodiless = body !== null && ['GET', 'HEAD'].includes(method)
  return {
    sendable: {
      method,
      target,
      headers: headers.filter((one) => !reserved.includes(one)),
      body: bodiless ? null : body,
    },
    limits: [
      ...(bodiless ? [`A browser cannot send a body with ${method}, so it is left out.`] : []),
      ...reserved.map(([name]) => `A browser does not let a page set ${name}, so it is left out.`),
    ],
  }
}

/** No redirect is followed, since the key would travel with it; no cookie is sent or kept. */
export async function send(request: Outgoing, signal: AbortSignal): Promise<Answer> {
  const headers = new Headers(request.headers.map(([name, value]): [string, string] => [name, wireValue(value)]))
  if (secrets.accessKey && !headers.has('X-Pact-Key')) headers.set('X-Pact-Key', secrets.accessKey)
  const init = { method: request.method, headers, body: bytesOf(request.body) as BodyInit | undefined, signal }
  const start = performance.now()
  try {
    const url = MOCK_URL + request.target
    const response = await fetch(url, { ...init, redirect: 'manual', credentials: 'omit', cache: 'no-store' })
    const body = bodyOf(new Uint8Array(await response.arrayBuffer()), response.headers.get('content-type') ?? '')
    return {
      request,
      status: response.status,
      headers: [...response.headers],
      body,
      milliseconds: performance.now() - start,
    }
  } catch {
    if (signal.aborted) throw new Error('The request was cancelled.')
    throw new Refusal(
      0,
      'No response',
      'The mock did not answer, or the browser refused its answer. Try the curl line.',
    )
  }
}

function bodyOf(bytes: Uint8Array, contentType: string): Example['body'] {
  if (!bytes.length) return null
  const text = decodeText(bytes, charsetOf(contentType))
  const isBinary = /\uFFFD|[^\P{Cc}\t\n\r\f]/u.test(text)
  return isBinary ? { encoding: 'base64', content: toBase64(bytes) } : { encoding: 'text', content: text }
}
