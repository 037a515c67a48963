import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { concatBytes, NO_BYTES } from '../../base/bytes.ts'
import { type Log, messageOf } from '../../base/log.ts'
import { problem } from '../../http/problem.ts'
import type { App, Delivery } from '../../http/types.ts'
import { type Activity, createActivity } from './activity.ts'

const OPTIONS = {
  joinDuplicateHeaders: true,
  maxHeaderSize: 64 * 1024,
  // Longer than most pools and load balancers keep an idle connection, so that none is closed as a request sets out.
  keepAliveTimeout: 125_000,
}

function readBody(message: IncomingMessage, maxBytes: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = []
    let size = 0
    const finish = (): void => resolve(concatBytes(chunks.splice(0)))
    message.on('data', (chunk: Uint8Array) => {
      if (size > maxBytes) return
      size += chunk.length
      chunks.push(chunk)
      if (size > maxBytes) finish()
    })
    message.on('end', finish).on('error', reject)
  })
}

function deliveryOf(message: IncomingMessage, loopback: boolean, { waitUntil, closed }: Activity): Delivery {
  const { headers, rawHeaders } = message
  const hasBody = headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0'
  return {
    loopback,
    waitUntil,
    closed,
    rawHeaders,
    body: hasBody ? (maxBytes): Promise<Uint8Array> => readBody(message, maxBytes) : NO_BYTES,
    header(name): string | undefined {
      const value = headers[name]
      return typeof value === 'string' ? value : Array.isArray(value) ? value.join(', ') : undefined
    },
  }
}

export interface Listening {
  readonly server: Server
  /** Has no trailing slash. */
  readonly url: string
  /** Gives requests `drainMilliseconds` to finish, then waits for background work, and logs what it cuts off. */
  stop(drainMilliseconds: number, log: Log): Promise<void>
}

/** Hono's server is faster when it replaces the global `Request` and `Response`; `keepGlobals` forbids that. */
export async function listen(app: App, host: string, port: number, { keepGlobals = false } = {}): Promise<Listening> {
  let loopback = false
  const activity = createActivity()
  const listener = getRequestListener(
    (request, { incoming, outgoing }) => {
      activity.answering(outgoing as ServerResponse)
      const response = app.fetch(request, deliveryOf(incoming as IncomingMessage, loopback, activity))
      // The app may go on after its caller has left, as when it writes a journal.
      if (response instanceof Promise) activity.waitUntil(response)
      return response
    },
    {
      hostname: 'localhost',
      overrideGlobalObjects: !keepGlobals,
      errorHandler: (error) => problem(400, 'Malformed request', messageOf(error)),
    },
  )
  const server = createServer(OPTIONS, listener)
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  const bound = server.address() as AddressInfo
  loopback = bound.address === '::1' || bound.address.startsWith('127.')
  const address = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address
  const name = ['0.0.0.0', '::'].includes(bound.address) ? 'localhost' : address
  return {
    server,
    url: `http://${name}:${bound.port}`,
    stop: (drainMilliseconds, log): Promise<void> => activity.stop(server, drainMilliseconds, log),
  }
}
