import { Refusal } from '../api/refusal.ts'
import { NO_BYTES } from '../base/bytes.ts'
import { LIMITS, LimitError } from '../base/limits.ts'
import { messageOf } from '../base/log.ts'
import { decompress, readStream } from '../base/streams.ts'
import { canonicalMethod } from '../syntax/http/method.ts'
import type { Delivery } from './types.ts'

type BodyLimit = 'requestBodyBytes' | 'contractFileBytes'

/** `URL` would escape some characters, and a stub may match the text as it was sent. */
const PATH_AND_QUERY = /^\w+:\/\/[^/]*([^?#]+)\??([^#]*)/

/** A request as the routes see it, whatever platform delivered it. */
export class Incoming {
  readonly request: Request
  readonly delivery: Delivery
  readonly method: string
  /** Still percent-encoded, and without the base path. */
  readonly path: string
  /** Without the `?`. */
  readonly search: string
  /** What was taken off the front of the path; undefined when the path lies outside the base path. */
  readonly basePath: string | undefined

  constructor(request: Request, delivery: Delivery, basePath: string) {
    const [, path = '/', search = ''] = PATH_AND_QUERY.exec(request.url) ?? []
    const inside = isUnder(path, basePath)
    this.request = request
    this.delivery = delivery
    this.method = canonicalMethod(request.method)
    this.path = inside ? path.slice(basePath.length) || '/' : path
    this.search = search
    this.basePath = inside ? basePath : undefined
  }

  /** Takes a lower-case name. */
  header(name: string): string | undefined {
    return this.delivery.header ? this.delivery.header(name) : (this.request.headers.get(name) ?? undefined)
  }

  /** The URL of this mock as the caller reaches it, without selectors or a trailing slash. */
  get baseUrl(): string {
    return new URL(this.request.url).origin + (this.delivery.prefix ?? '') + (this.basePath ?? '')
  }

  /** The body, decompressed. Needs no waiting when the adapter already has it. */
  body(limit: BodyLimit = 'requestBodyBytes'): Uint8Array | Promise<Uint8Array> {
    const given = this.delivery.body ?? this.request.body ?? NO_BYTES
    if (given instanceof Uint8Array) return this.decoded(given, limit)
    if (Number(this.header('content-length')) > LIMITS[limit]) throw new LimitError(limit, 'The request body')
    return (typeof given === 'function' ? given(LIMITS[limit]) : readStream(given, LIMITS[limit])).then(
      (bytes) => this.decoded(bytes, limit),
      (error: unknown) => unreadable(`The request body did not arrive whole: ${messageOf(error)}`),
    )
  }

  private decoded(bytes: Uint8Array, limit: BodyLimit): Uint8Array | Promise<Uint8Array> {
    if (bytes.length > LIMITS[limit]) throw new LimitError(limit, 'The request body')
    const format = compressionOf(bytes, this.header('content-encoding'))
    if (!format) return bytes
    return decompress(bytes, format, LIMITS[limit]).then(
      (plain) => {
        if (plain.length > LIMITS[limit]) throw new LimitError(limit, 'The decompressed request body')
        return plain
      },
      () => unreadable(`The request body is marked as ${format} but is damaged.`),
    )
  }
}

export const isUnder = (path: string, prefix: string): boolean =>
  path.startsWith(prefix) && (path.length === prefix.length || path[prefix.length] === '/')

function unreadable(detail: string): never {
  throw new Refusal(400, 'Unreadable body', detail)
}

/** The first bytes must agree with the header, since a gateway may decompress a body and leave the header. */
function compressionOf(bytes: Uint8Array, encoding: string | undefined): 'gzip' | 'deflate' | undefined {
  if (!encoding) return undefined
  const [first = 0, second = 0] = bytes
  if (/gzip/i.test(encoding) && first === 0x1f && second === 0x8b) return 'gzip'
  return /deflate/i.test(encoding) && (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0 ? 'deflate' : undefined
}

/** The Hono environment of every route. */
export interface Env {
  readonly Bindings: Incoming
}
