// Node's own client rather than fetch: a contract's GET may carry a body, and one call may have to skip TLS checks.
import { type IncomingMessage, request as plainRequest } from 'node:http'
import { request as secureRequest } from 'node:https'
import { concatBytes, NO_BYTES } from '../../base/bytes.ts'
import { type Received, type Sending, shownUrl } from '../../base/http-client.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'

const MOST_HEADER_BYTES = 256 * 1024

export function send(url: URL, sending: Sending, insecureTls = false): Promise<Received> {
  const { method, target, headers, body, timeoutMilliseconds = 30_000 } = sending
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
