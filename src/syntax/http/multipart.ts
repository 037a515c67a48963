import { fromBase64, latin1Text, utf8Text } from '../../base/bytes.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { parseMediaType } from './media-type.ts'

/** One part of a multipart body. */
export interface MimePart {
  /** Its form field name, or else its position. */
  readonly name: string
  readonly isFile: boolean
  /** Names in lower case. */
  readonly headers: ReadonlyMap<string, string>
  /** With a base64 transfer encoding undone. */
  readonly bytes: Uint8Array
}

export class MultipartSyntaxError extends Error {}

const LONGEST_BOUNDARY = 200
const LONGEST_HEADERS = 16_384

/** Splits a multipart body; lines may end in CRLF or LF. Throws `MultipartSyntaxError` or `LimitError`. */
export function parseMultipart(bytes: Uint8Array, contentType: string | undefined): MimePart[] {
  const text = latin1Text(bytes)
  const stated = parseMediaType(contentType ?? '').parameters.get('boundary')
  const boundary = stated ?? /^\s*--(\S+)/.exec(text)?.[1]
  if (!boundary || boundary.length > LONGEST_BOUNDARY) throw new MultipartSyntaxError('it has no usable boundary')
  const parts: MimePart[] = []
  const rest = /--|[ \t]*\r?\n/y
  let start: number | undefined
  for (let at = text.indexOf(`--${boundary}`); at >= 0; at = text.indexOf(`--${boundary}`, at + boundary.length)) {
    rest.lastIndex = at + boundary.length + 2
    const ending = at === 0 || text[at - 1] === '\n' ? rest.exec(text)?.[0] : undefined
    if (ending === undefined) continue
    if (start !== undefined) {
      if (parts.length >= LIMITS.multipartParts) throw new LimitError('multipartParts', 'The number of parts')
      const end = Math.max(start, at - (text[at - 2] === '\r' ? 2 : 1))
      parts.push(partOf(bytes.subarray(start, end), text.slice(start, end), parts.length))
    }
    if (ending === '--') return parts
    start = rest.lastIndex
  }
  throw new MultipartSyntaxError(`its ${start === undefined ? '' : 'closing '}boundary never occurs`)
}

function partOf(bytes: Uint8Array, text: string, position: number): MimePart {
  const blank = /(?:^|\n)\r?\n/.exec(text.slice(0, LONGEST_HEADERS))
  if (!blank && text.length > LONGEST_HEADERS) throw new MultipartSyntaxError('the headers of a part never end')
  const start = blank ? blank.index + blank[0].length : text.length
  const headers = new Map<string, string>()
  for (const line of utf8Text(bytes.subarray(0, start)).split(/\r?\n(?![ \t])/)) {
    const colon = line.indexOf(':')
    if (colon > 0) headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim())
  }
  const { parameters } = parseMediaType(headers.get('content-disposition') ?? '')
  const isBase64 = headers.get('content-transfer-encoding')?.toLowerCase() === 'base64'
  return {
    name: parameters.get('name') ?? String(position),
    isFile: parameters.has('filename') || parameters.has('filename*'),
    headers,
    bytes: (isBase64 ? fromBase64(text.slice(start)) : undefined) ?? bytes.subarray(start),
  }
}
