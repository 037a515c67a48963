// From a response to the result that each service in front of Lambda expects.
import { isUtf8 } from 'node:buffer'
import { STATUS_CODES } from 'node:http'
import { Refusal } from '../../api/refusal.ts'
import { ALB_PAYLOAD_BYTES, LAMBDA_PAYLOAD_BYTES } from '../../base/platform-limits.ts'
import type { Reply } from '../../contract/exchange.ts'
import { problem } from '../../http/problem.ts'
import { headerText } from '../../syntax/http/header-text.ts'
import type { Source } from './event.ts'

export interface HttpResult {
  statusCode: number
  statusDescription?: string
  headers?: Record<string, string>
  multiValueHeaders?: Record<string, string[]>
  cookies?: string[]
  body: string
  isBase64Encoded: boolean
}

const TOO_LARGE = 'The response is too large'
/** Room for the rest of the result, and for the headers that the mock adds to a contract's reply. */
const ADDED_BYTES = 512

/** Refuses a contract's reply that would not fit, before it counts as a hit. */
export function checkSize({ headers, body = new Uint8Array() }: Reply, source: Source): void {
  const excess = excessOf({ headers, ...bodyFields(Buffer.from(body)) }, source, ADDED_BYTES)
  if (excess) throw new Refusal(502, TOO_LARGE, excess)
}

/** The result for a response, or for a clear error when the platform would refuse one so large. */
export async function resultOf(response: Response, source: Source): Promise<HttpResult> {
  const result = await translate(response, source)
  const excess = excessOf(result, source, 0)
  if (!excess) return result
  const refusal = problem(502, TOO_LARGE, excess)
  for (const [name, value] of response.headers) {
    if (name.startsWith('access-control-') || name === 'vary') refusal.headers.set(name, value)
  }
  return translate(refusal, source)
}

/** Says by how much a result is too large, if it is. */
function excessOf(result: object, source: Source, added: number): string | undefined {
  const [service, cap] = source.startsWith('alb')
    ? ['A load balancer', ALB_PAYLOAD_BYTES]
    : ['Lambda', LAMBDA_PAYLOAD_BYTES]
  const size = Buffer.byteLength(JSON.stringify(result)) + added
  return size > cap ? `${service} carries ${cap} bytes, and this takes ${size}` : undefined
}

/** Text goes as text because a REST API decodes base64 only when it has binary media types. */
function bodyFields(bytes: Buffer): Pick<HttpResult, 'body' | 'isBase64Encoded'> {
  const isBase64Encoded = !isUtf8(bytes)
  return { body: bytes.toString(isBase64Encoded ? 'base64' : 'utf8'), isBase64Encoded }
}

async function translate(response: Response, source: Source): Promise<HttpResult> {
  const { status } = response
  return {
    statusCode: status,
    ...(source.startsWith('alb') && { statusDescription: `${status} ${STATUS_CODES[status] ?? 'Status'}` }),
    ...headerFields(response.headers, source),
    ...bodyFields(Buffer.from(await response.arrayBuffer())),
  }
}

function headerFields(all: Headers, source: Source): Partial<HttpResult> {
  const cookies = all.getSetCookie().map(headerText)
  const others = [...all].filter(([name]) => name !== 'set-cookie').map(([name, value]) => [name, headerText(value)])
  if (source === 'v2') return { headers: Object.fromEntries(others), ...(cookies.length > 0 && { cookies }) }
  if (source === 'alb') {
    return { headers: Object.fromEntries([...others, ...cookies.map((cookie, at) => [setCookieSpelling(at), cookie])]) }
  }
  const lists = others.map(([name, value]) => [name, [value]])
  return { multiValueHeaders: Object.fromEntries(cookies.length > 0 ? [...lists, ['set-cookie', cookies]] : lists) }
}

/** With one value to a name, several cookies need several names: the same one with different capitals. */
function setCookieSpelling(index: number): string {
  let bit = 0
  return 'set-cookie'.replace(/\w/g, (letter) => ((index >> bit++) & 1 ? letter.toUpperCase() : letter))
}
