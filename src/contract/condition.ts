// What Spring Cloud Contract and WireMock say of a request without an example, and what their responses take from it.

import type { Program } from '../syntax/handlebars/tree.ts'
import type { Json } from '../syntax/json/value.ts'
import type { JsonPath } from '../syntax/json-path/syntax.ts'
import type { XPath } from '../syntax/x-path/syntax.ts'
import type { Rule } from './rule.ts'

/** Some values of a request, or of one part of a multipart body. The URL and its pieces are as they were sent. */
export type Subject =
  | { readonly of: 'method' | 'url' | 'path' | 'queryText' | 'body' | 'partName' | 'fileName' }
  | { readonly of: 'segment'; readonly index: number }
  /** `header` is the whole line, and `headerItem` each piece between its commas. */
  | { readonly of: 'query' | 'header' | 'headerItem' | 'cookie' | 'form'; readonly name: string }

/** Holds when one of the subject's values passes the check, or when there is none and its absence passes. */
export interface Condition {
  readonly subject: Subject
  readonly check: Check
  /** How many values there must be. */
  readonly count?: number | undefined
}

export type Check =
  /** `example` is what an equality rule compares with. It excuses nothing. */
  | { readonly is: 'rule'; readonly rule: Rule; readonly example?: string | undefined }
  | { readonly is: 'absent' }
  | { readonly is: 'not'; readonly check: Check }
  | { readonly is: 'and' | 'or'; readonly checks: readonly Check[] }
  /** Strings in `json` may be JsonUnit placeholders. */
  | { readonly is: 'json'; readonly json: Json; readonly extraElements: boolean; readonly anyOrder: boolean }
  /** A text or attribute that equals a key of `placeholders` stands for any value that passes that rule. */
  | { readonly is: 'xml'; readonly text: string; readonly placeholders?: ReadonlyMap<string, Rule> }
  | { readonly is: 'bytes'; readonly bytes: Uint8Array }
  /** The path selects something, and if there is a `check`, something that passes it. */
  | { readonly is: 'jsonPath'; readonly path: JsonPath; readonly check?: Check | undefined }
  | { readonly is: 'xPath'; readonly path: XPath; readonly check?: Check | undefined }
  | { readonly is: 'somePart' | 'everyPart'; readonly conditions: readonly Condition[] }

/** Fixed text, and values from the request. */
export type RequestTemplate = readonly (string | RequestValue)[]

export interface RequestValue {
  readonly program: Program
  /** Set when all that it does is take one value from a JSON body. */
  readonly jsonPath?: JsonPath | undefined
  /** As it is, as the inside of a JSON string, or as a JSON value. */
  readonly as: 'text' | 'escaped' | 'json'
}
