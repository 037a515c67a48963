import type { Departure } from '../contract/comparison.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import type { JsonObject } from '../syntax/json/value.ts'

/** All that an answer depends on besides the contract. */
export interface ResponseContext {
  /** Makes generated values repeat. */
  readonly seed?: string | undefined
  /** These override the parameters of the interaction's own states. */
  readonly params?: JsonObject | undefined
  /** The mock's URL with base path and selectors, and no trailing slash. */
  readonly baseUrl?: (() => string) | undefined
  /** The request that is answered, for a response that takes values from it. */
  readonly request?: ActualRequest | undefined
  /** The body file that the request has named, for a response whose file's name is a template. */
  readonly file?: Uint8Array | undefined
  /** The request to echo, with the departures that its comparison found. */
  readonly echo?: { readonly request: ActualRequest; readonly departures: readonly Departure[] } | undefined
}
