import { latin1Bytes } from '../contract/bytes.ts'

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** Whether a header value is spelt differently as bytes and as text. */
export const isBeyondAscii = (value: string): boolean => /[\u0080-\uffff]/.test(value)

/** The standard `Headers` holds one character per byte, but Lambda and Workers deal in text. */
export function headerText(value: string): string {
  if (!isBeyondAscii(value) || /[\u0100-\uffff]/.test(value)) return value
  try {
    return strictUtf8.decode(latin1Bytes(value))
  } catch {
    return value
  }
}
