// The real provider: where it is, and what is added to each request for it.
import { latin1Text, utf8Bytes } from '../../base/bytes.ts'
import { groupBy } from '../../base/groups.ts'
import type { Received, Send } from '../../base/http-client.ts'
import type { RenderedRequest } from '../../responding/render-request.ts'

export type Header = readonly [name: string, value: string]

export interface Provider {
  /** Each contract's path is added to this. */
  readonly url: URL
  /** Sent in place of the contract's own headers of the same names. */
  readonly headers: readonly Header[]
  readonly send: Send
  /** The body without its Content-Encoding. Throws when that cannot be undone. */
  decodedBody(received: Received): Uint8Array
}

export const replacesHeader = (headers: readonly Header[], name: string): boolean =>
  headers.some(([other]) => other.toLowerCase() === name.toLowerCase())

/** Never repeats a request, and follows no redirect. */
export function callProvider({ url, headers, send }: Provider, request: RenderedRequest): Promise<Received> {
  const own = request.headers.filter(([name]) => !replacesHeader(headers, name))
  const added = headers.map(([name, value]): Header => [name, latin1Text(utf8Bytes(value))])
  const byName = groupBy([...own, ...added], ([name]) => name.toLowerCase())
  // Node takes Host only as a string.
  const fields = [...byName.values()].map((lines) =>
    lines.length === 1 ? (lines[0] as Header) : [lines[0]?.[0], lines.map(([, value]) => value)],
  )
  const base = url.pathname.replace(/\/+$/, '')
  const { method, target, body } = request
  return send(new URL(url.origin + base), { method, target: base + target, headers: Object.fromEntries(fields), body })
}
