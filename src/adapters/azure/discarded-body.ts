// The library discards the body of a GET or HEAD, which real pacts often have.
import type { IncomingMessage } from 'node:http'
import { Readable } from 'node:stream'
import { readStream } from '../../base/streams.ts'
import type { Delivery } from '../../http/types.ts'

/** The body that the library left out of a request, if it did. It waits unread in the proxied request. */
export function discardedBody({ method, headers }: Request, proxied: IncomingMessage | undefined): Delivery['body'] {
  const hadBody = Number(headers.get('content-length')) > 0 || headers.has('transfer-encoding')
  if (!hadBody || (method !== 'GET' && method !== 'HEAD')) return undefined
  return async (maxBytes) => {
    // Matching the request without its body could pick another interaction, and nobody would know.
    if (!proxied) throw new Error(`Azure Functions discards the body of a ${method} request.`)
    return readStream(Readable.toWeb(proxied) as ReadableStream<Uint8Array>, maxBytes)
  }
}
