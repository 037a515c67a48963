// Responses that are worked out for each request. The code that does so is loaded with the formats that need it.
import type { ActualRequest } from './exchange.ts'

/** All that a template draws on. */
export interface TemplateInput {
  readonly request: ActualRequest
  /** The mock's URL as the caller reaches it, with no trailing slash. */
  baseUrl(): string
  /** Gives numbers from 0 up to but excluding 1. */
  random(): number
  /** In milliseconds. */
  readonly now: number
  /** The bytes of the file that `BodyFile.keyFor` named. */
  readonly file?: Uint8Array | undefined
}

/** A body file whose name depends on the request. */
export interface BodyFile {
  /** What the keys of the files that it is meant to name start with. */
  readonly prefix: string
  /** Throws `TemplateError`, `LimitError` or `BudgetError`. */
  keyFor(input: TemplateInput): string
}
