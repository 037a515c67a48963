import { latin1Bytes, latin1Text, utf8Bytes } from '../../base/bytes.ts'

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** Whether a header value is spelt differently as bytes and as text. */
export const isBeyondAscii = (value: string): boolean => /[\u0080-\uffff]/.test(value)

/** The text in a header value. Node and the standard `Headers` hold one character per byte. */
export function headerText(value: string): string {
  if (!isBeyondAscii(value) || /[\u0100-\uffff]/.test(value)) return value
  try {
    return strictUtf8.decode(latin1Bytes(value))
  } catch {
    return value
  }
}

/** What HTTP allows as a header name or a method. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/

/** A value as it can travel: a folded line is unfolded, and control characters become a space. */
export const onOneLine = (value: string): string =>
  value
    .replace(/\r?\n\s*/g, ' ')
    .replace(/[^\t -~\u0080-\uffff]+/g, ' ')
    .trim()

/** A value on one line, and as its UTF-8 bytes if Latin-1 cannot hold it. */
export function wireValue(value: string): string {
  const line = onOneLine(value)
  return /[\u0100-\uffff]/.test(line) ? latin1Text(utf8Bytes(line)) : line
}

/** These describe one hop, and proxies and cloud platforms rewrite them. They are neither sent nor compared. */
export const FRAMING: ReadonlySet<string> = new Set([
  'content-length',
  'transfer-encoding',
  'connection',
  'keep-alive',
  'proxy-connection',
  'trailer',
])
