// Version 1, which is only read: one object for the main pacts and all branches. It is the gzip of a JSON line
// {"version": 1, "files": [{"key", "etag", "size"}, …]} and then the files' bytes.
import { utf8Text } from '../../../base/bytes.ts'
import { decompress } from '../../../base/streams.ts'
import type { BlobInfo } from '../../../storage/blob-store.ts'
import { HeldBlob } from '../held-blob.ts'
import type { Entry } from './contents.ts'

const MAX_BYTES = 40 * 1024 * 1024

/** Rejects when the snapshot is damaged, which gzip's checksum shows, or of another version. */
export async function unpackVersion1(packed: Uint8Array): Promise<Entry[]> {
  const bytes = await decompress(packed, 'gzip', MAX_BYTES)
  let end = bytes.indexOf(0x0a) + 1
  const { version, files } = JSON.parse(utf8Text(bytes.subarray(0, end))) as { version: unknown; files: BlobInfo[] }
  if (version !== 1) throw new Error(`it has version ${version}`)
  const entries = files.map(({ key, etag, size }): Entry => {
    end += size
    return [key, new HeldBlob(etag, size, bytes.subarray(end - size, end))]
  })
  if (end !== bytes.length) throw new Error('its length is not the stated one')
  return entries
}
