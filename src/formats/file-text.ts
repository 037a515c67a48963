import { latin1Text, utf8Text } from '../base/bytes.ts'
import type { Place } from './place.ts'

const strictUtf8 = new TextDecoder('utf-8', { fatal: true })
// Bytes 0x80 to 0x9F. Some Node releases decode the label "windows-1252" as Latin-1.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** The text of a file, however an editor or a shell saved it. */
export function fileText(bytes: Uint8Array, place: Place): string {
  const text = decode(bytes, place)
  let start = 0
  let end = text.length
  while (text[start] === '\uFEFF') start++
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--
  return text.slice(start, end)
}

function decode(bytes: Uint8Array, place: Place): string {
  // A contract starts with a byte-order mark or an ASCII character, so the zero bytes give its encoding away.
  const [a, b, c, d] = bytes
  if (a === 0 && b === 0) return fromUnits(bytes, 4, false, place)
  if ((a === 0xff && b === 0xfe) || b === 0) return fromUnits(bytes, c === 0 && d === 0 ? 4 : 2, true, place)
  if ((a === 0xfe && b === 0xff) || a === 0) return fromUnits(bytes, 2, false, place)
  // The strict decoder is several times slower.
  const text = utf8Text(bytes)
  try {
    return text.includes('\uFFFD') ? strictUtf8.decode(bytes) : text
  } catch {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length
    if (/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/.test(latin1Text(bytes))) {
      place.fail(`line ${line} is not valid UTF-8, and the file's encoding cannot be told; save it as UTF-8`)
    }
    place.warn(
      'guessed-encoding',
      `line ${line} is not valid UTF-8, so the file was read as Windows-1252; save it as UTF-8 to be sure`,
    )
    return latin1Text(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80))
  }
}

function fromUnits(bytes: Uint8Array, width: 2 | 4, littleEndian: boolean, place: Place): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  let text = ''
  let units: number[] = []
  for (let at = 0; at + width <= bytes.length; at += width) {
    const unit = width === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian)
    if (unit > 0x10ffff) place.fail('the file is not text')
    if (units.push(unit) < 8192) continue
    text += String.fromCodePoint(...units)
    units = []
  }
  return text + String.fromCodePoint(...units)
}
