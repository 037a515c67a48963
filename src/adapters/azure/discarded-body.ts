// The library discards the body of a GET or HEAD, which real pacts often have. With HTTP streams the host sends each
// request to a server in this process, where the body still waits unread.
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import type { HttpRequest } from '@azure/functions'
import { readStream } from '../../contract/streams.ts'
import type { Delivery } from '../../http/types.ts'

/** Starts to watch the host's requests. The result gives the body that the library left out of one, if it did. */
export function discardedBodies(): (request: HttpRequest, invocationId?: string) => Delivery['body'] {
  const open = new Map<unknown, IncomingMessage>()
  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
    const id = request.headers['x-ms-invocation-id']
    if (!id || !isBodiless(request.method)) return
    open.set(id, request)
    response.once('close', () => open.delete(id))
  })
  return ({ method, headers }, invocationId) => {
    const hadBody = Number(headers.get('content-length')) > 0 || headers.has('transfer-encoding')
    if (!hadBody || !isBodiless(method)) return undefined
    return async (maxBytes) => {
      const sent = open.get(invocationId)
      // Matching the request without its body could pick another interaction, and nobody would know.
      if (!sent) throw new Error(`Azure Functions discards the body of a ${method} request.`)
      return readStream(Readable.toWeb(sent) as ReadableStream<Uint8Array>, maxBytes)
    }
  }
}

function isBodiless(method: string | undefined): boolean {
  return method === 'GET' || method === 'HEAD'
}
