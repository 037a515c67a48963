// The one model that every format is read into.

import type { WarningKind } from '../base/warning-kinds.ts'
import type { Json, JsonObject } from '../syntax/json/value.ts'
import type { Condition } from './condition.ts'
import type { ActualRequest } from './exchange.ts'
import type { PlacedGenerator } from './generator.ts'
import type { Fitting, RequestSchema } from './operation.ts'
import type { PlacedRules } from './rule.ts'
import type { ScenarioStep } from './scenario.ts'
import type { BodyFile, TemplateInput } from './template.ts'

/** An example value, with the rules and generators for places inside it. */
export interface Part<Value> {
  readonly value: Value
  readonly rules: readonly PlacedRules[]
  readonly generators: readonly PlacedGenerator[]
}

/** A header or query parameter, its name as written. Paths start at the list of values: `$`, `$[0]`, `$[*]`. */
export interface Field extends Part<readonly string[]> {
  readonly name: string
}

export type Content =
  | { readonly kind: 'empty' }
  | { readonly kind: 'json'; readonly json: Json }
  /** XML, forms, plain text, and JSON that the file holds in a string. */
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }

export interface Body extends Part<Content> {
  /** From the Content-Type header or metadata, else from the body's wrapper; undefined when none is stated. */
  readonly contentType: string | undefined
}

export interface HttpRequest {
  /** In upper case, or `ANY_METHOD`. */
  readonly method: string
  /** In the form that `canonicalPath` gives. */
  readonly path: Part<string>
  /** Decoded. */
  readonly query: readonly Field[]
  /** When present, its rules judge the query string as one text (`rawQuery`), in place of the parameters one by one. */
  readonly wholeQuery?: Part<string> | undefined
  readonly headers: readonly Field[]
  /** Undefined when the contract says nothing of the body. */
  readonly body: Body | undefined
  /** When present, these and the method alone decide a match, and the other fields are a request to show or send. */
  readonly conditions?: readonly Condition[] | undefined
  /** The same for an operation of an OpenAPI document. */
  readonly schema?: RequestSchema | undefined
}

export interface HttpResponse {
  readonly status: Part<number>
  readonly headers: readonly Field[]
  readonly body: Body | undefined
  /** For a response that takes values from the request. The other fields then answer the example request. */
  readonly templates?: ResponseTemplates | undefined
}

export interface ResponseTemplates {
  /** For each of the response's headers, whether it holds one. */
  readonly inHeaders: readonly boolean[]
  readonly inBody: boolean
  /** Whether they do no more than copy values of the request. */
  readonly isPlain: boolean
  readonly bodyFile?: BodyFile | undefined
  /** The response to one request. Throws `TemplateError`, `LimitError` or `BudgetError`. */
  fill(input: TemplateInput): HttpResponse
}

/** In milliseconds. `fixed` is added to what is drawn. */
export type RandomDelay = { readonly fixed: number } & (
  | { readonly type: 'uniform'; readonly lower: number; readonly upper: number }
  | { readonly type: 'lognormal'; readonly median: number; readonly sigma: number; readonly max: number }
)

export interface MetadataEntry extends Part<Json> {
  readonly name: string
}

export interface MessageContent {
  readonly body: Body | undefined
  readonly metadata: readonly MetadataEntry[]
}

export interface ProviderState {
  readonly name: string
  readonly params: JsonObject
}

export interface Identity {
  /** The same on every instance, and unchanged while the file's key, the description and the states are. */
  readonly id: string
  readonly description: string
  readonly states: readonly ProviderState[]
  readonly consumer: string
  readonly provider: string
  /** The key of its file in the store. */
  readonly file: string
  /** Its order within the file. */
  readonly position: number
  /** Where a person finds it in the file, such as `interactions[3]`. */
  readonly place: string
  /** Version 4 lets a consumer mark what the provider need not satisfy yet. */
  readonly pending?: boolean | undefined
  /** Version 4's notes for whoever verifies it, one line each. */
  readonly comments?: readonly string[] | undefined
}

export interface Interaction extends Identity {
  readonly request: HttpRequest
  readonly response: HttpResponse
  /** Among matches the lowest is chosen, `DEFAULT_PRIORITY` standing for none. Pacts have none. */
  readonly priority?: number | undefined
  /** Among matches of one priority that come from the same list of WireMock mappings, the last is chosen. */
  readonly list?: string | undefined
  /** With a `randomDelay`, this is its median. */
  readonly delayMilliseconds?: number | undefined
  readonly randomDelay?: RandomDelay | undefined
  /** For a mapping with a template but no transformer: what changes when `globalResponseTemplating` is on, or off. */
  readonly globalTemplating?:
    | Record<'on' | 'off', Partial<Pick<Interaction, 'response' | 'leftOutBecause'>>>
    | undefined
  readonly scenario?: ScenarioStep | undefined
  /** Set when it is a response of an OpenAPI operation, for which no contract vouches. */
  readonly documented?: Documented | undefined
  /** Why it cannot be served. Only those in `Contract.leftOut` have this, and their response is never sent. */
  readonly leftOutBecause?: string | undefined
}

/** An operation of an OpenAPI document. Each of its responses, and each of their named examples, is one interaction. */
export interface Operation {
  /** In the order in which they are preferred, the lowest 2xx first. */
  responses(): readonly DocumentedInteraction[]
  /** The named examples that the request equals, each with the number of values that it gives. */
  examplesEqualTo(request: ActualRequest): ReadonlyMap<string, number>
}

export interface Documented {
  readonly operation: Operation
  /** `404`, `4XX` or `default`. */
  readonly code: string
  /** The name of its example. */
  readonly example: string | undefined
  /** The one that `Interaction.response` has is first. */
  readonly mediaTypes: readonly string[]
  /** The same interaction, with its response for that request. Most requests get the same object every time. */
  fitted(fitting: Fitting): Interaction
  /** Warnings about its examples. */
  exampleProblems(): Problem[]
  /** Warnings about the bodies that are made from its schemas, which takes making them. */
  sampleProblems(): Problem[]
}

export interface DocumentedInteraction extends Interaction {
  readonly documented: Documented
}

/** Asynchronous: no `request` and one of `contents`. Synchronous: a `request`, answered by `contents`. */
export interface Message extends Identity {
  /** The name that triggers it: the key or label that the file gives, else its id. */
  readonly label: string
  readonly request: MessageContent | undefined
  readonly contents: readonly MessageContent[]
}

interface Finding {
  /** Such as `interactions[3].response.status` or `line 4, column 2`; empty for the whole file. */
  readonly place: string
  readonly message: string
  /** Set on a warning that, like an error, leaves a stub unserved. */
  readonly leavesOut?: true
  /** Set on the reason why a whole OpenAPI document is not served. */
  readonly ofDocument?: true
}

export interface Warning extends Finding {
  readonly severity: 'warning'
  readonly kind: WarningKind
  /** Set on a warning that is true only while `globalResponseTemplating` has this value. */
  readonly ifGlobalTemplating?: boolean
}

/** An error leaves a file or an interaction unserved; a warning does not. */
export type Problem = Warning | (Finding & { readonly severity: 'error' })

/** All that one file holds. */
export interface Contract {
  readonly consumer: string
  readonly provider: string
  readonly interactions: readonly Interaction[]
  /** Stubs that cannot be served, each with as much of its request as is understood, so that no other answers for it. */
  readonly leftOut?: readonly Interaction[] | undefined
  readonly messages: readonly Message[]
  readonly problems: readonly Problem[]
  /** Warnings about the file as a whole that take too long to find before they are asked for. */
  readonly moreProblems?: () => readonly Problem[]
}

export const NONE: readonly never[] = Object.freeze([])

export const ANY_METHOD = '*'

export const DEFAULT_PRIORITY = 5
