// The one interface of everything that a message can be sent to.
import type { ActualMessage } from '../contract/exchange.ts'
import type { TargetKind } from '../settings/message-target.ts'

/** A message in the form that its target takes. */
export interface Parcel {
  /** The names of the metadata that the target has no place for. */
  readonly omitted: readonly string[]
  /** Sends it once, and gives the target's HTTP status, or `ACCEPTED` if it has none. */
  send(signal: AbortSignal): Promise<number>
}

/** Packs a message for an address, and calls nothing. Throws `Unfit` for one that would not arrive as it is. */
export type Driver = (address: string, message: ActualMessage) => Parcel

/** The drivers that a runtime has besides HTTP. Each is loaded when it is first needed. */
export type QueueDrivers = { readonly [Kind in TargetKind]?: () => Promise<Driver> }

export const ACCEPTED = 202

/** Its message completes "The target cannot carry this message: …". */
export class Unfit extends Error {}

/** Its message completes "The target …". A client's own message may quote the address, so this one must not. */
export class Undelivered extends Error {}

/** A failure by its HTTP status, if there was an answer, and the client's name for it. */
export function undelivered(status: number | undefined, code: unknown): Undelivered {
  const name = typeof code === 'string' && /^[\w.]{1,60}$/.test(code) ? code : 'Error'
  return new Undelivered(status ? `answered ${status} (${name})` : `could not be reached (${name})`)
}
