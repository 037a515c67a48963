// What Spring Cloud Contract and WireMock say of a request without an example, and what their responses take from it.
import type { Json } from '../syntax/json/value.ts'
import type { ANY } from '../syntax/json-path/value-path.ts'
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
  | { readonly is: 'xml'; readonly text: string }
  | { readonly is: 'bytes'; readonly bytes: Uint8Array }
  /** The path selects something, and if there is a `check`, something that passes it. */
  | { readonly is: 'jsonPath'; readonly path: JsonPath; readonly check?: Check | undefined }
  | { readonly is: 'xPath'; readonly path: XPath; readonly check?: Check | undefined }
  | { readonly is: 'somePart' | 'everyPart'; readonly conditions: readonly Condition[] }

export type JsonPath = readonly JsonStep[]

/** A negative index counts from the end. `descend` is `..`, and `size` is `size()` or `length()`. */
export type JsonStep =
  | string
  | number
  | typeof ANY
  | { readonly op: 'descend' }
  | { readonly op: 'size' }
  | Filter
  /** Keeps a value that passes as a whole, where a bare filter would look at the items of an array. */
  | { readonly op: 'itself'; readonly filter: Filter }

/** What is written inside `[?(…)]`. Its paths start at `@`. */
export type Filter =
  | { readonly op: 'and' | 'or'; readonly filters: readonly Filter[] }
  | { readonly op: 'not'; readonly filter: Filter }
  | { readonly op: 'exists'; readonly path: JsonPath }
  | { readonly op: '==' | '<' | '<=' | '>' | '>='; readonly path: JsonPath; readonly value: Json }
  | { readonly op: 'rule'; readonly path: JsonPath; readonly rule: Rule; readonly example?: Json | undefined }

export interface XPath {
  readonly source: string
  readonly steps: readonly XStep[]
}

export interface XStep {
  /** Written after `//`. */
  readonly deep: boolean
  readonly node: 'element' | 'attribute' | 'text' | 'self'
  readonly name: XName
  readonly predicates: readonly XPredicate[]
}

/** What is left undefined may be anything. */
export interface XName {
  readonly local?: string | undefined
  readonly prefix?: string | undefined
  readonly namespace?: string | undefined
}

/** A position from 1, a name, or a relative path that selects something, with that text if `equals` is given. */
export type XPredicate =
  number | { readonly name: XName } | { readonly steps: readonly XStep[]; readonly equals: string | undefined }

/** Fixed text, and values from the request. */
export type RequestTemplate = readonly (string | RequestValue)[]

export interface RequestValue {
  readonly subject: Subject
  /** Which of several values; a negative one counts from the end. */
  readonly index: number
  /** Whether percent-escapes are undone. */
  readonly decodes?: boolean | undefined
  readonly jsonPath?: JsonPath | undefined
  readonly xPath?: XPath | undefined
  /** Stands in when the request has no such value. */
  readonly fallback?: string | undefined
  /** As it is, as the inside of a JSON string, or as a JSON value. */
  readonly as: 'text' | 'escaped' | 'json'
}

/** Whether a path names one place at most. */
export const isDefinite = (path: JsonPath): boolean =>
  path.every((step) => typeof step !== 'symbol' && (typeof step !== 'object' || step.op === 'size'))

export const isFilter = (step: JsonStep | undefined): step is Filter =>
  typeof step === 'object' && step.op !== 'descend' && step.op !== 'size' && step.op !== 'itself'
