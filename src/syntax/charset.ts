import { latin1Text, utf8Bytes, utf8Text } from '../base/bytes.ts'

// The web standard reads these names as windows-1252, and runtimes differ on whether they follow it.
const LATIN_1 = /^(?:iso[-_]?8859[-_]1|latin-?1|l1)$/
const WINDOWS_1252_FROM_0X80 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
const QUESTION_MARK = 0x3f

/** Text from bytes in the named charset; UTF-8 when the charset is absent or unknown. Drops a byte-order mark. */
export function decodeText(bytes: Uint8Array, charset: string | undefined): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe && mayBeUtf16(charset)) return decode(bytes, 'utf-16le')
  if (bytes[0] === 0xfe && bytes[1] === 0xff && mayBeUtf16(charset)) return decode(bytes, 'utf-16be')
  const encoding = encodingOf(charset)
  // Without a mark UTF-16 is big-endian, yet Windows writes it the other way round.
  if (encoding === 'utf-16') return decode(bytes, bytes[0] !== 0 && bytes[1] === 0 ? 'utf-16le' : 'utf-16be')
  return decode(bytes, encoding)
}

/** Bytes in the named charset, with "?" for characters that it lacks; UTF-8 when the charset is absent or unknown. */
export function encodeText(text: string, charset: string | undefined): Uint8Array {
  const encoding = encodingOf(charset)
  if (encoding === 'utf-8') return utf8Bytes(text)
  if (encoding === 'utf-16') return utf16Bytes(`\uFEFF${text}`, false)
  if (encoding.startsWith('utf-16')) return utf16Bytes(text, encoding === 'utf-16le')
  const bytes = new Uint8Array(text.length * 2)
  let size = 0
  for (const character of text) {
    const code = character < '\x80' ? character.charCodeAt(0) : (codesOf(encoding).get(character) ?? QUESTION_MARK)
    if (code > 0xff) bytes[size++] = code >> 8
    bytes[size++] = code
  }
  return bytes.slice(0, size)
}

const mayBeUtf16 = (charset: string | undefined): boolean => encodingOf(charset).startsWith('utf-')

function encodingOf(charset: string | undefined): string {
  if (charset === undefined || charset === 'utf-8') return 'utf-8'
  const label = charset.trim().toLowerCase()
  if (LATIN_1.test(label)) return 'latin1'
  if (label === 'utf-16' || label === 'utf16') return 'utf-16'
  try {
    return new TextDecoder(label).encoding
  } catch {
    return 'utf-8'
  }
}

function decode(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'utf-8') return utf8Text(bytes)
  if (encoding === 'latin1') return latin1Text(bytes)
  if (encoding !== 'windows-1252') return new TextDecoder(encoding).decode(bytes)
  return latin1Text(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_FROM_0X80.charAt(byte.charCodeAt(0) - 0x80))
}

function utf16Bytes(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * 2))
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), littleEndian)
  return new Uint8Array(view.buffer)
}

const codeTables = new Map<string, ReadonlyMap<string, number>>()

/** Runtimes only decode, so an encoder's table comes from decoding every code of one and two bytes. */
function codesOf(encoding: string): ReadonlyMap<string, number> {
  const known = codeTables.get(encoding)
  if (known) return known
  const codes = new Map<string, number>()
  for (let lead = 0x80; lead <= 0xff; lead++) {
    const single = decode(Uint8Array.of(lead), encoding)
    if (single !== '\uFFFD') {
      codes.set(single, lead)
      continue
    }
    const decoder = new TextDecoder(encoding)
    for (let trail = 0x40; trail <= 0xfe; trail++) {
      const pair = decoder.decode(Uint8Array.of(lead, trail))
      if (pair.length === 1 && pair !== '\uFFFD' && !codes.has(pair)) codes.set(pair, (lead << 8) | trail)
    }
  }
  codeTables.set(encoding, codes)
  return codes
}
