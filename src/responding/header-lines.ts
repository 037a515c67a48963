import { utf8Text } from '../base/bytes.ts'
import { lacksExample } from '../contract/generator.ts'
import type { Field } from '../contract/interaction.ts'
import { FRAMING, onOneLine, TOKEN, wireValue } from '../syntax/http/header-text.ts'
import type { Payload } from './payload.ts'

export type HeaderLine = readonly [name: string, value: string]

/** The header lines that travel with a payload, each of them safe for `new Headers`. */
export function headerLines(fields: readonly Field[], payload: Payload | undefined): HeaderLine[] {
  const lines: HeaderLine[] = []
  let typed = false
  for (const field of fields) {
    const { name, value } = field
    const key = name.toLowerCase()
    if (FRAMING.has(key) || !TOKEN.test(name) || lacksExample(field)) continue
    if (key === 'content-encoding' && payload && !isEncoded(payload.bytes, value.join(','))) continue
    typed ||= key === 'content-type'
    if (key === 'set-cookie') for (const cookie of value) lines.push([name, wireValue(cookie)])
    else lines.push([name, wireValue(value.map(onOneLine).join(key === 'cookie' ? '; ' : ', '))])
  }
  if (payload && !typed) lines.push(['Content-Type', wireValue(payload.contentType)])
  return lines
}

/** Whether the bytes can be in the outermost coding named. Pacts often record the header beside a decoded body. */
function isEncoded(bytes: Uint8Array, codings: string): boolean {
  const [first = 0, second = 0] = bytes
  switch (
    codings
      .toLowerCase()
      .split(',')
      .map((coding) => coding.trim())
      .findLast((coding) => coding !== 'identity')
  ) {
    case 'gzip':
    case 'x-gzip':
      return first === 0x1f && second === 0x8b
    case 'compress':
    case 'x-compress':
      return first === 0x1f && second === 0x9d
    case 'zstd':
      return first === 0x28 && second === 0xb5
    case 'deflate':
      return (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0 && !isText(bytes)
    case 'br':
      return !isText(bytes)
    default:
      return true
  }
}

const isText = (bytes: Uint8Array): boolean => !/[^\t\n\r -\ufffc]/.test(utf8Text(bytes))
