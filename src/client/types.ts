// The JSON of the admin routes. This folder imports nothing from the server, so its declarations stand alone.

type Values = Readonly<Record<string, unknown>>

/** A provider state: its name, or its name with values for ProviderState generators. */
export type State = string | { readonly name: string; readonly params?: Values }

/** Applied in this order: `states` replaces the active states, then `remove`, then `add`. */
export interface StateChange {
  readonly states?: readonly State[]
  readonly remove?: readonly string[]
  readonly add?: readonly State[]
}

/** Needs an `interaction` or a `path`, and a `status` or a delay. */
export interface Fault {
  /** An id or a description. */
  readonly interaction?: string
  /** A whole path, or its beginning followed by `*`. */
  readonly path?: string
  readonly method?: string
  readonly status?: number
  readonly retryAfterSeconds?: number
  readonly delayMilliseconds?: number | { readonly min: number; readonly max: number }
  /** Only the first calls, this many; otherwise all. */
  readonly times?: number
}

/** How a run steers the mock. */
export interface RunSettings {
  readonly provider?: string
  readonly consumer?: string
  readonly branch?: string
  readonly states?: readonly State[]
  /** Values for all ProviderState generators. */
  readonly params?: Values
  readonly lenient?: boolean
  /** Passing over a chosen state is a miss, and a request whose entry or transition cannot be stored gets 503. */
  readonly strict?: boolean
  readonly echo?: boolean
  /** Each changes the states once the interaction with the id or description `after` is served. */
  readonly transitions?: readonly (StateChange & { readonly after: string })[]
  /** The first that concerns a request and has calls left applies. */
  readonly faults?: readonly Fault[]
}

/** An interaction or a message. */
export interface Identity {
  readonly id: string
  readonly description: string
  readonly consumer: string
  readonly provider: string
  readonly states: readonly string[]
  readonly file: string
}

export interface Mismatch {
  readonly part: string
  readonly path: string
  readonly expected: unknown
  readonly actual: unknown
  readonly reason: string
}

type NearMiss = Identity & { readonly mismatches: readonly Mismatch[] }

/** One request that a run received, with its credentials masked. */
export interface JournalEntry {
  readonly id: string
  readonly time: string
  readonly result: 'hit' | 'miss' | 'error'
  readonly status: number
  readonly request: {
    readonly method: string
    readonly path: string
    readonly query: Readonly<Record<string, readonly string[]>>
    readonly headers: Readonly<Record<string, string>>
    readonly body: {
      readonly size: number
      readonly truncated: boolean
      readonly encoding: 'text' | 'base64'
      readonly content: string
    } | null
  }
  /** The run's active states when the request came. */
  readonly states: readonly string[]
  readonly interaction: Identity | null
  readonly detail: string | null
  readonly closest: readonly NearMiss[]
  /** Interactions in a chosen state that did not match while another did. Absent when there are none. */
  readonly passedOver?: readonly NearMiss[]
  readonly fault: {
    readonly status?: number
    readonly retryAfterSeconds?: number
    readonly delayMilliseconds?: number
  } | null
  readonly transition: { readonly stored: boolean; readonly states?: readonly string[] } | null
}

/** What a run received, in numbers. */
export interface Report {
  readonly total: number
  readonly hits: number
  readonly misses: number
  readonly errors: number
  /** The hits and misses that met a fault. */
  readonly faults: number
  /** The errors whose journal entry or transition could not be stored. Above 0, the other counts are unsure. */
  readonly lost: number
  /** Each interaction that a request passed over first, with the mismatches of the latest. Past 20, only ids and counts. */
  readonly passedOver: readonly (Partial<NearMiss> & { readonly id: string; readonly requests: number })[]
  /** Those that were called. One that the run does not now serve has only its id and counts. */
  readonly interactions: readonly (Partial<Identity> & {
    readonly id: string
    readonly calls: number
    readonly faults: number
  })[]
  readonly unused: readonly Identity[]
}

interface MessageContent {
  readonly body: unknown
  readonly encoding: 'json' | 'text' | 'base64'
  readonly contentType: string | null
  readonly metadata: Values
}

/** How to choose, fill and deliver a message. */
export interface TriggerOptions {
  readonly provider?: string
  readonly consumer?: string
  readonly state?: string
  readonly branch?: string
  /** The name of a target that the operator configured. */
  readonly target?: string
  readonly params?: Values
  /** The request that a synchronous message is to answer. */
  readonly request?: Partial<MessageContent>
}

/** A message with generators applied. */
export interface TriggeredMessage extends Identity {
  readonly label: string
  readonly synchronous: boolean
  /** One for an asynchronous message; the responses of a synchronous one. */
  readonly contents: readonly MessageContent[]
  readonly delivery: { readonly target: string; readonly statuses: readonly number[] } | null
}
