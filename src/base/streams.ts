import { concatBytes } from './bytes.ts'

/** Reads a stream to its end, or until it has given more than `maxBytes`. */
export async function readStream(stream: ReadableStream<Uint8Array>, maxBytes: number): Promise<Uint8Array> {
  const reader = stream.getReader()
  const chunks: Uint8Array[] = []
  for (let size = 0; size <= maxBytes; ) {
    const { done, value } = await reader.read()
    if (done) return concatBytes(chunks)
    chunks.push(value)
    size += value.length
  }
  await reader.cancel()
  return concatBytes(chunks)
}

/** Small pieces, because a transform turns each one into output, however large, before it can be stopped. */
const PIECE_BYTES = 16_384

function through(chunks: readonly Uint8Array[], transform: GenericTransformStream): ReadableStream<Uint8Array> {
  let index = 0
  let offset = 0
  const source = new ReadableStream<Uint8Array>({
    pull(controller): void {
      while (chunks[index] && offset >= (chunks[index] as Uint8Array).length) [index, offset] = [index + 1, 0]
      const chunk = chunks[index]
      if (chunk) controller.enqueue(chunk.subarray(offset, offset + PIECE_BYTES))
      else controller.close()
      offset += PIECE_BYTES
    },
  })
  return source.pipeThrough(transform)
}

export const gzip = (chunks: readonly Uint8Array[]): Promise<Uint8Array> =>
  readStream(through(chunks, new CompressionStream('gzip')), Number.POSITIVE_INFINITY)

/** Stops once it has more than `maxBytes`; rejects when the data is damaged. */
export const decompress = (bytes: Uint8Array, format: 'gzip' | 'deflate', maxBytes: number): Promise<Uint8Array> =>
  readStream(through([bytes], new DecompressionStream(format)), maxBytes)
