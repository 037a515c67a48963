// With HTTP streams the host sends each request to a server in this process. There it still has what the library
// leaves out: the body of a GET, and its own headers.
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'

export const INVOCATION_HEADER = 'x-ms-invocation-id'

/** Starts to watch the host's requests. The result holds those that are open, by invocation id. */
export function watchProxiedRequests(): ReadonlyMap<unknown, IncomingMessage> {
  const open = new Map<unknown, IncomingMessage>()
  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
    const id = request.headers[INVOCATION_HEADER]
    if (!id) return
    open.set(id, request)
    response.once('close', () => open.delete(id))
  })
  return open
}
