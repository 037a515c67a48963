// What an OpenAPI operation says beyond examples. The code behind these is loaded with the first document.
import type { Mismatch, PartName } from './comparison.ts'
import type { ActualRequest } from './exchange.ts'

/** The requests that an operation takes. */
export interface RequestSchema {
  /** In the path, query, headers and body. Throws `LimitError`. */
  mismatches(request: ActualRequest): readonly Mismatch[]
  /** For people. `text` continues a sentence that starts with the place. */
  readonly rules: readonly { readonly part: PartName; readonly path: string; readonly text: string }[]
}

/** What one request settles about a response. */
export interface Fitting {
  readonly status: number
  /** One of `mediaTypes`, if there are any. */
  readonly mediaType: string | undefined
  /** The request's header, which settles the type where `mediaType` is a range. */
  readonly accept: string | undefined
  /** The request whose values are carried into the body. */
  readonly echo: ActualRequest | undefined
}
