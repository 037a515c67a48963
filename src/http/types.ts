import type { LogWriter } from '../base/log.ts'
import type { Reply } from '../contract/exchange.ts'
import type { GivenSettings } from '../settings/table.ts'
import type { BlobStore } from '../storage/blob-store.ts'

export interface AppOptions extends Omit<GivenSettings, 'store' | 'data' | 'ledger' | 'port' | 'host'> {
  /** Holds the contract files. */
  readonly store: BlobStore
  /** Holds runs, journals and the snapshot. Without it, runs live in this instance's memory. */
  readonly data?: BlobStore | undefined
  /** Holds versions, results and deployments, and must never lose them. By default `pacthost-ledger/` in `store`. */
  readonly ledger?: BlobStore | undefined
  /** Receives the log entries; by default they go to the console as JSON lines. */
  readonly log?: LogWriter | undefined
}

/** What an adapter knows about a request and a `Request` cannot carry. */
export interface Delivery {
  /** Replaces the request's own body, which a GET cannot have. A reader may stop once it has more than `maxBytes`. */
  readonly body?: Uint8Array | ((maxBytes: number) => Promise<Uint8Array>) | undefined
  /** Reads a header more cheaply or more exactly than `request.headers` does. Takes a lower-case name. */
  header?(name: string): string | undefined
  /** Names and values in turn, as Node gives them. They cost less to keep than `request.headers`. */
  readonly rawHeaders?: readonly string[] | undefined
  /** Throws a `Refusal` for a reply that the platform cannot carry, so that it is logged and journalled as an error. */
  checkReply?(reply: Reply): void
  /** Keeps work alive after the response. Absent where the platform may freeze or kill it, as Lambda and Azure do. */
  readonly waitUntil?: ((work: Promise<unknown>) => void) | undefined
  /** Aborted when the server has closed, so that work which only waits can finish at once. */
  readonly closed?: AbortSignal | undefined
  /** A path that the platform took off the front of the URL, such as a stage. Generated links restore it. */
  readonly prefix?: string | undefined
  /** The server is bound to loopback, so the admin routes may answer without a token. */
  readonly loopback?: boolean | undefined
}

export interface App {
  /** Answers mock traffic and admin routes alike. Never rejects. */
  fetch(request: Request, delivery?: Delivery): Response | Promise<Response>
}
