import { latin1Text } from '../../base/bytes.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { decodeText } from '../charset.ts'

const AMPERSAND = 0x26
const EQUALS = 0x3d
const PERCENT = 0x25
const PLUS = 0x2b
const SPACE = 0x20

/** The fields of a URL-encoded form, whose escapes stand for bytes in its charset. Throws `LimitError`. */
export function parseForm(bytes: Uint8Array, charset: string | undefined): Map<string, string[]> {
  const fields = new Map<string, string[]>()
  for (let start = 0, count = 1; start < bytes.length; count++) {
    if (count > LIMITS.formFields) throw new LimitError('formFields', 'The number of form fields')
    const end = bytes.indexOf(AMPERSAND, start)
    const pair = bytes.subarray(start, end < 0 ? bytes.length : end)
    start += pair.length + 1
    if (pair.length === 0) continue
    const split = pair.indexOf(EQUALS)
    const name = unescaped(split < 0 ? pair : pair.subarray(0, split), charset)
    const value = split < 0 ? '' : unescaped(pair.subarray(split + 1), charset)
    if (!fields.get(name)?.push(value)) fields.set(name, [value])
  }
  return fields
}

function hexDigit(code = 0): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x66 ? (code | 0x20) - 0x57 : Number.NaN
}

function unescaped(escaped: Uint8Array, charset: string | undefined): string {
  const bytes = new Uint8Array(escaped.length)
  let size = 0
  let bits = 0
  for (let at = 0; at < escaped.length; at++) {
    let code = escaped[at] as number
    const value = code === PERCENT ? hexDigit(escaped[at + 1]) * 16 + hexDigit(escaped[at + 2]) : Number.NaN
    if (code === PLUS) code = SPACE
    else if (!Number.isNaN(value)) {
      code = value
      at += 2
    }
    bytes[size++] = code
    bits |= code
  }
  const plain = bytes.subarray(0, size)
  if (bits < 0x80) return latin1Text(plain)
  const text = decodeText(plain, charset)
  // Bytes that are no text in the charset stay escaped, so that different bytes stay different.
  return text.includes('\uFFFD') ? latin1Text(escaped) : text
}
