import { messageOf } from '../base/log.ts'
import type { BlobStore } from './blob-store.ts'
import { type Fault, remoteCalls } from './remote.ts'

interface R2Object {
  readonly key: string
  readonly etag: string
  readonly size: number
}

/** The part of a Worker's `R2Bucket` binding that the driver uses. */
export interface R2Binding {
  list(options: {
    prefix: string
    cursor?: string
    startAfter?: string
    limit?: number
    delimiter?: string
  }): Promise<{ objects: R2Object[]; truncated: boolean; cursor?: string }>
  get(key: string): Promise<(R2Object & { arrayBuffer(): Promise<ArrayBuffer> }) | null>
  put(key: string, bytes: Uint8Array, options: { onlyIf?: object }): Promise<R2Object | null>
  delete(key: string): Promise<void>
}

/** A whole R2 bucket, bound to the Worker as `name`. */
export function r2Store(name: string, bucket: R2Binding): BlobStore {
  const call = remoteCalls(faultOf)
  const named = (key: string): string => `r2://${name}/${key}`
  return {
    list: (prefix, cursor, { after, limit, shallow } = {}) =>
      call(`list ${named(prefix)}`, async () => {
        const start = cursor ? { cursor } : after && { startAfter: after }
        const page = await bucket.list({
          prefix,
          ...start,
          ...(limit && { limit }),
          ...(shallow && { delimiter: '/' }),
        })
        const blobs = page.objects.map(({ key, etag, size }) => ({ key, etag, size }))
        return { blobs, cursor: page.truncated ? page.cursor : undefined }
      }),
    get: (key) =>
      call(`read ${named(key)}`, async ({ allowFor }) => {
        const object = await bucket.get(key)
        if (!object) return undefined
        allowFor(object.size)
        return { bytes: new Uint8Array(await object.arrayBuffer()), etag: object.etag }
      }),
    put: (key, bytes, condition) =>
      call(`write ${named(key)}`, async ({ allowFor }) => {
        allowFor(bytes.length)
        const onlyIf = condition?.etag === null ? { etagDoesNotMatch: '*' } : { etagMatches: condition?.etag }
        return (await bucket.put(key, bytes, condition ? { onlyIf } : {}))?.etag
      }),
    delete: (key) => call(`delete ${named(key)}`, async () => bucket.delete(key)),
  }
}

/** A binding holds no credential, so its messages may be shown. They end in R2's error code. */
function faultOf(error: unknown): Fault {
  const reason = messageOf(error)
  if (/\(10058\)|too many requests|reduce your concurrent/i.test(reason)) return { reason, kind: 'throttled' }
  return { reason, kind: /\(100(02|03|06|20|42|69)\)/.test(reason) ? 'denied' : 'unavailable' }
}
