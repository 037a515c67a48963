// What bytes are, judged by the bytes themselves, for the contentType rule.

import { spend } from '../../base/budget.ts'
import { latin1Text } from '../../base/bytes.ts'
import { memo } from '../../base/memo.ts'
import { decodeText } from '../charset.ts'
import { tryParseJson } from '../json/parse.ts'
import { essenceOf, mediaKindOf } from './media-type.ts'

/** The start of a file, one character per byte, and the names that its type goes by. */
const SIGNATURES: readonly (readonly [start: string, type: string, ...aliases: string[]])[] = [
  ['\x89PNG\r\n\x1a\n', 'image/png', 'image/apng'],
  ['\xff\xd8\xff', 'image/jpeg', 'image/jpg', 'image/pjpeg'],
  ['GIF8[79]a', 'image/gif'],
  ['RIFF....WEBP', 'image/webp'],
  ['BM....\0\0\0\0', 'image/bmp', 'image/x-ms-bmp'],
  ['II\\*\0|MM\0\\*', 'image/tiff'],
  ['\0\0\x01\0', 'image/vnd.microsoft.icon', 'image/x-icon'],
  ['8BPS\0', 'image/vnd.adobe.photoshop'],
  ['....ftypavi[fs]', 'image/avif'],
  ['....ftyp(?:hei[cx]|m[is]f1)', 'image/heif', 'image/heic'],
  ['....ftypM4A', 'audio/mp4', 'audio/m4a', 'audio/x-m4a'],
  ['....ftypqt', 'video/quicktime'],
  ['....ftyp', 'video/mp4', 'audio/mp4', 'application/mp4'],
  ['\x1aE\xdf\xa3', 'video/webm', 'audio/webm', 'video/x-matroska'],
  ['RIFF....AVI ', 'video/x-msvideo'],
  ['\0\0\x01[\xb3\xba]', 'video/mpeg'],
  ['RIFF....WAVE', 'audio/wav', 'audio/x-wav', 'audio/wave'],
  ['ID3[\x02-\x04]|\xff[\xfb\xf3\xf2]', 'audio/mpeg', 'audio/mp3'],
  ['OggS\0', 'audio/ogg', 'video/ogg', 'application/ogg', 'audio/opus'],
  ['fLaC', 'audio/flac', 'audio/x-flac'],
  ['%PDF-', 'application/pdf'],
  ['%!PS', 'application/postscript'],
  ['\\{\\\\rtf', 'application/rtf', 'text/rtf'],
  ['PK(?:\x03\x04|\x05\x06)', 'application/zip', 'application/x-zip-compressed'],
  ['\x1f\x8b\x08', 'application/gzip', 'application/x-gzip'],
  ['BZh[1-9]1AY', 'application/x-bzip2'],
  ['\xfd7zXZ\0', 'application/x-xz'],
  ['\\(\xb5/\xfd', 'application/zstd'],
  ["7z\xbc\xaf'\x1c", 'application/x-7z-compressed'],
  ['Rar!\x1a\x07', 'application/vnd.rar', 'application/x-rar-compressed'],
  ['.{257}ustar[\0 ]', 'application/x-tar'],
  ['\xd0\xcf\x11\xe0', 'application/x-ole-storage', 'application/msword', 'application/vnd.ms-excel'],
  ['\0asm', 'application/wasm'],
  ['SQLite format 3\0', 'application/vnd.sqlite3', 'application/x-sqlite3'],
  ['wOFF', 'font/woff', 'application/font-woff'],
  ['wOF2', 'font/woff2'],
]
const ANY_SIGNATURE = new RegExp(`^(?:${SIGNATURES.map(([start]) => `(${start})`).join('|')})`, 's')
const ZIPPED = /\+zip$|officedocument|opendocument|java-archive|android\.package/
const UNKNOWN = 'application/octet-stream'
const HEAD_BYTES = 1024

/** The names of the type that the bytes appear to be, the usual one first. */
const typesOf = memo(sniff)

function sniff(bytes: Uint8Array): readonly string[] {
  const head = bytes.subarray(0, HEAD_BYTES)
  const groups = ANY_SIGNATURE.exec(latin1Text(head))?.slice(1)
  const signature = groups && SIGNATURES[groups.findIndex((group) => group !== undefined)]
  if (signature) return signature.slice(1)
  const text = decodeText(head, undefined).trimStart()
  if (/[^\t-\r -\uffff]/.test(text)) return [UNKNOWN]
  if (/^<(?:!doctype html|html|head|body)\b/i.test(text)) return ['text/html', 'application/xhtml+xml']
  if (/^<[?!a-z_]/i.test(text)) return ['application/xml']
  if (!/^[[{]/.test(text)) return ['text/plain']
  spend(bytes.length)
  return [tryParseJson(decodeText(bytes, undefined)) === undefined ? 'text/plain' : 'application/json']
}

/** Why the bytes are not of the wanted type; undefined when they are, or when nothing in them says otherwise. */
export function contentTypeFault(wanted: string, bytes: Uint8Array, example?: Uint8Array): string | undefined {
  const essence = essenceOf(wanted)
  if (essence === UNKNOWN) return undefined
  const types = typesOf(bytes)
  const [type = UNKNOWN] = types
  if (types.includes(essence) || mayBe(essence, type, example)) return undefined
  return type === UNKNOWN ? `does not look like ${essence}` : `looks like ${type}, not ${essence}`
}

function mayBe(essence: string, detected: string, example: Uint8Array | undefined): boolean {
  if (SIGNATURES.some((signature) => signature.includes(essence))) return false
  if (ZIPPED.test(essence)) return detected === 'application/zip'
  const kind = mediaKindOf(essence)
  if (kind === 'json' || kind === 'xml') return mediaKindOf(detected) === kind
  if (essence === 'text/html') return detected === 'application/xml'
  if (kind === 'text' || kind === 'form') return mediaKindOf(detected) !== 'binary'
  // A type with no signature: anything that is not plainly something else.
  return (
    detected === UNKNOWN || detected === 'text/plain' || (example !== undefined && typesOf(example)[0] === detected)
  )
}
