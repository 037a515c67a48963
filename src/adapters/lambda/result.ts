// From a response to the result that each service in front of Lambda expects.
import { isUtf8 } from 'node:buffer'
import { STATUS_CODES } from 'node:http'
import { headerText } from '../../contract/header-text.ts'
import { problem } from '../../http/problem.ts'
import { ALB_PAYLOAD_BYTES, LAMBDA_PAYLOAD_BYTES } from '../platform-limits.ts'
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

/** The result for a response, or for a clear error when the platform would refuse one so large. */
export async function resultOf(response: Response, source: Source): Promise<HttpResult> {
  const result = await translate(response, source)
  const cap = source.startsWith('alb') ? ALB_PAYLOAD_BYTES : LAMBDA_PAYLOAD_BYTES
  // JSON spends at most six bytes on a character, so a small body need not be measured.
  const size = result.body.length * 12 < cap ? 0 : Buffer.byteLength(JSON.stringify(result))
  if (size <= cap) return result
  const service = cap === ALB_PAYLOAD_BYTES ? 'A load balancer' : 'Lambda'
  const refusal = problem(502, 'The response is too large', `${service} carries ${cap} bytes, and this takes ${size}`)
  for (const [name, value] of response.headers) {
    if (name.startsWith('access-control-') || name === 'vary') refusal.headers.set(name, value)
  }
  return translate(refusal, source)
}

async function translate(response: Response, source: Source): Promise<HttpResult> {
  const { status } = response
  const bytes = Buffer.from(await response.arrayBuffer())
  // Text goes as text because a REST API decodes base64 only when it has binary media types.
  const isBase64Encoded = !isUtf8(bytes)
  return {
    statusCode: status,
    ...(source.startsWith('alb') && { statusDescription: `${status} ${STATUS_CODES[status] ?? 'Status'}` }),
    ...headerFields(response.headers, source),
    body: bytes.toString(isBase64Encoded ? 'base64' : 'utf8'),
    isBase64Encoded,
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
