import { latin1Bytes } from './bytes.ts'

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
