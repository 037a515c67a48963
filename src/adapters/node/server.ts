import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { concatBytes, NO_BYTES } from '../../base/bytes.ts'
import { messageOf } from '../../base/log.ts'
import { problem } from '../../http/problem.ts'
import type { App, Delivery } from '../../http/types.ts'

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

/** A server's process lives on, so work needs only to be kept from failing it. */
const waitUntil = (work: Promise<unknown>): void => void work.catch(() => undefined)

function deliveryOf(message: IncomingMessage, loopback: boolean): Delivery {
  const { headers } = message
  const hasBody = headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0'
  return {
    loopback,
    waitUntil,
    body: hasBody ? (maxBytes): Promise<Uint8Array> => readBody(message, maxBytes) : NO_BYTES,
  }
}

/** The URL that it gives has no trailing slash. */
export async function listen(app: App, host: string, port: number): Promise<{ server: Server; url: string }> {
  let loopback = false
  const listener = getRequestListener(
    (request, { incoming }) => app.fetch(request, deliveryOf(incoming as IncomingMessage, loopback)),
    { hostname: 'localhost', errorHandler: (error) => problem(400, 'Malformed request', messageOf(error)) },
  )
  const server = createServer(OPTIONS, listener)
  await new Promise<void>((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  const bound = server.address() as AddressInfo
  loopback = bound.address === '::1' || bound.address.startsWith('127.')
  const address = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address
  const name = ['0.0.0.0', '::'].includes(bound.address) ? 'localhost' : address
  return { server, url: `http://${name}:${bound.port}` }
}
