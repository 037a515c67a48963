// What the drivers of remote stores share: deadlines, errors and the spelling of an ETag.
import { StorageError } from './blob-store.ts'

const PATIENCE_MILLISECONDS = 4000
const SLOWEST_BYTES_PER_MILLISECOND = 200

/** The time that one call has, the SDK's retries and the reading of the body included. */
export interface Deadline {
  readonly signal: AbortSignal
  /** Starts the clock again, with time added for moving this many bytes. */
  allowFor(bytes: number): void
}

/** Why a call failed. An SDK's own message may quote a signed URL or a signature, so `reason` must not. */
export interface Fault {
  readonly reason: string
  readonly kind: StorageError['kind']
}

/** Runs one call against a store. `action` completes "Cannot …". */
export type RemoteCall = <T>(action: string, call: (deadline: Deadline) => Promise<T>) => Promise<T>

/** Gives calls a deadline, and turns whatever they throw into a `StorageError`. */
export function remoteCalls(faultOf: (error: unknown) => Fault, patience = PATIENCE_MILLISECONDS): RemoteCall {
  return (action, call) =>
    new Promise((resolve, reject) => {
      const controller = new AbortController()
      let timer: ReturnType<typeof setTimeout> | undefined
      const allowFor = (bytes: number): void => {
        const milliseconds = patience + bytes / SLOWEST_BYTES_PER_MILLISECOND
        clearTimeout(timer)
        timer = setTimeout(() => {
          reject(new StorageError(`Cannot ${action}: no answer within ${Math.round(milliseconds / 1000)} seconds`))
          controller.abort()
        }, milliseconds)
      }
      allowFor(0)
      call({ signal: controller.signal, allowFor })
        .then(resolve, (error: unknown) => {
          const { reason, kind } = faultOf(error)
          reject(new StorageError(`Cannot ${action}: ${reason}`, kind))
        })
        .finally(() => clearTimeout(timer))
    })
}

/** The fault behind an HTTP status, or behind a network error when there is none. `code` is the SDK's name for it. */
export function httpFault(status: number | undefined, code: string): Fault {
  const name = /^[\w.]{1,60}$/.test(code) ? code : 'Error'
  if (!status || status < 300) return { reason: `the connection failed (${name})`, kind: 'unavailable' }
  const reason = `the store answered ${status} ${name}`
  if (status === 429 || name === 'SlowDown' || name === 'ServerBusy') return { reason, kind: 'throttled' }
  const passing = status >= 500 || status === 408 || status === 409 || name === 'RequestTimeout'
  return { reason, kind: passing ? 'unavailable' : 'denied' }
}

/** An ETag without its quotes. A reply that has none did not come from a store. */
export function bareEtag(etag: string | undefined): string {
  if (!etag) throw Object.assign(new Error(), { name: 'NoETagInReply' })
  return etag.replace(/^W\//, '').replaceAll('"', '')
}
