// A ZIP archive by its central directory. No size that the archive declares is trusted.
import type { Inflate } from 'fflate/browser'
import { concatBytes, utf8Text } from '../../base/bytes.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'

/** The files of an archive by name, each unpacked when first asked for. Unpacking throws `ZipError`. */
export type Archive = ReadonlyMap<string, () => Uint8Array>

/** The archive as a whole cannot be used. */
export class ZipError extends Error {}

/** It breaks the format, where other archives are only too large or ask for a feature. */
export class ZipSyntaxError extends ZipError {}

const END = 0x06054b50
const ENTRY = 0x02014b50
const LOCAL_HEADER = 0x04034b50
const [STORED, DEFLATED] = [0, 8]
/** Deflate grows a thousandfold at most, so the limit is passed by 4 MB at most before it is noticed. */
const PIECE_BYTES = 4_096

function fail(message: string): never {
  throw new ZipError(message)
}

function damaged(message: string): never {
  throw new ZipSyntaxError(message)
}

export async function openZip(bytes: Uint8Array): Promise<Archive> {
  const library = await import('./library.ts')
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const uint = (at: number, size: 2 | 4): number => {
    if (at + size > bytes.length) damaged('it is cut short')
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true)
  }
  let end = bytes.length - 22
  while (end >= 0 && uint(end, 4) !== END) end--
  if (end < 0) damaged('it is no ZIP archive, or it is cut short')
  const count = uint(end + 10, 2)
  if (count > LIMITS.jarEntries) fail(new LimitError('jarEntries', 'The number of its entries').message)

  let room: number = LIMITS.unpackedJarBytes
  const spend = (size: number): void => {
    room -= size
    if (room < 0) fail(new LimitError('unpackedJarBytes', 'Its unpacked size').message)
  }
  const unpack = (entry: number, name: string): Uint8Array => {
    const [method, size, header] = [uint(entry + 10, 2), uint(entry + 20, 4), uint(entry + 42, 4)]
    if (uint(entry + 8, 2) & 1) fail(`${name} is encrypted`)
    if (method !== STORED && method !== DEFLATED) fail(`${name} is packed by method ${method}, not by deflate`)
    if (uint(header, 4) !== LOCAL_HEADER) damaged(`${name} is not where its directory says`)
    const start = header + 30 + uint(header + 26, 2) + uint(header + 28, 2)
    const packed = bytes.subarray(start, start + size)
    if (method === STORED) spend(packed.length)
    const content = method === STORED ? packed : inflate(new library.Inflate(), packed, spend, name)
    return crc32(content) === uint(entry + 16, 4) ? content : damaged(`the checksum of ${name} is wrong`)
  }

  const files = new Map<string, () => Uint8Array>()
  for (let index = 0, at = uint(end + 16, 4), packedBytes = 0; index < count; index++) {
    if (uint(at, 4) !== ENTRY) damaged('its directory is damaged')
    // Entries that share their data would make a small archive slow to read.
    packedBytes += uint(at + 20, 4)
    if (packedBytes > bytes.length) damaged('its entries overlap, or it is in the ZIP64 format')
    const entry = at
    const name = utf8Text(bytes.subarray(at + 46, at + 46 + uint(at + 28, 2))).replaceAll('\\', '/')
    let content: Uint8Array | undefined
    if (!name.endsWith('/')) files.set(name, () => (content ??= unpack(entry, name.slice(0, 200))))
    at += 46 + uint(at + 28, 2) + uint(at + 30, 2) + uint(at + 32, 2)
  }
  return files
}

function inflate(stream: Inflate, packed: Uint8Array, spend: (size: number) => void, name: string): Uint8Array {
  const chunks: Uint8Array[] = []
  stream.ondata = (chunk): void => {
    spend(chunk.length)
    chunks.push(chunk)
  }
  try {
    for (let at = 0; at < packed.length; at += PIECE_BYTES) {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length)
    }
  } catch (error) {
    if (error instanceof ZipError) throw error
    damaged(`${name} is damaged`)
  }
  return concatBytes(chunks)
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1
  return crc
})

function crc32(bytes: Uint8Array): number {
  let crc = -1
  for (let at = 0; at < bytes.length; at++)
    crc = (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number) ^ (crc >>> 8)
  return ~crc >>> 0
}
