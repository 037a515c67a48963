import zlib from 'node:zlib'
import type { Received } from '../../base/http-client.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'

type Decoder = (bytes: Uint8Array, options: { maxOutputLength: number }) => Uint8Array

/** Some servers leave out the zlib header that `deflate` calls for. */
const inflate: Decoder = (bytes, options) =>
  (((bytes[0] ?? 0) & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync)(bytes, options)

const DECODERS = new Map<string, Decoder | undefined>([
  ['identity', (bytes): Uint8Array => bytes],
  ['gzip', zlib.gunzipSync],
  ['x-gzip', zlib.gunzipSync],
  ['deflate', inflate],
  ['br', zlib.brotliDecompressSync],
  // Absent before Node 22.15.
  ['zstd', zlib.zstdDecompressSync],
])

/** The body without its Content-Encoding. Throws when that cannot be undone. */
export function decodedBody({ body, header }: Received): Uint8Array {
  const encoding = body.length ? header('content-encoding') : undefined
  const codings = encoding?.toLowerCase().match(/[^\s,]+/g) ?? []
  let bytes = body
  for (const coding of codings.toReversed()) {
    const decode = DECODERS.get(coding)
    if (!decode) throw new Error(`the response has the Content-Encoding ${coding}, which cannot be decoded here`)
    try {
      bytes = decode(bytes, { maxOutputLength: LIMITS.contractFileBytes })
    } catch (error) {
      if (error instanceof RangeError) throw new LimitError('contractFileBytes', 'The decompressed response')
      throw new Error(`the response is marked as ${coding} but is damaged`)
    }
  }
  return bytes
}
