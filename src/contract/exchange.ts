// What really travels, as opposed to what a contract describes.
import type { JsonObject } from '../syntax/json/value.ts'

export interface ActualRequest {
  /** In upper case. */
  readonly method: string
  /** In the form that `canonicalPath` gives, without base path and selectors. */
  readonly path: string
  /** The same path, percent-encoded as it was sent. */
  readonly rawPath: string
  readonly query: ReadonlyMap<string, readonly string[]>
  /** The query string as it was sent, without the `?`. When absent, `formatQuery(query)` stands for it. */
  readonly rawQuery?: string
  /** Takes a lower-case name; repeated headers come joined by ", ". */
  header(name: string): string | undefined
  /** Already decompressed. */
  readonly body: Uint8Array
}

export interface ActualResponse {
  readonly status: number
  header(name: string): string | undefined
  readonly body: Uint8Array
}

export interface ActualMessage {
  readonly body: Uint8Array
  readonly contentType: string | undefined
  readonly metadata: JsonObject
}

/** A response that is ready to send. */
export interface Reply {
  readonly status: number
  /** One pair per header line. */
  readonly headers: readonly (readonly [name: string, value: string])[]
  readonly body: Uint8Array | undefined
}

export const forbidsBody = (status: number): boolean => status === 204 || status === 205 || status === 304
