// The JSON of the admin routes that the typed client does not already name.
import type { Identity, JournalEntry, RunSettings } from '../../client/types.ts'
import type { Json, JsonObject } from '../../syntax/json/value.ts'

export type { Fault, Report } from '../../client/types.ts'
export type { Detail, Example, Summary } from '../../http/admin/interaction/detail.ts'
export type { Note } from '../../http/admin/interaction/notes.ts'
export type { Identity, JournalEntry }

export type Closest = JournalEntry['closest'][number]
export type Mismatch = Closest['mismatches'][number]

export interface Remark {
  readonly place: string
  readonly message: string
}

export interface PactFile {
  readonly key: string
  readonly branch: string | null
  readonly consumer: string | null
  readonly provider: string | null
  readonly status: 'served' | 'last-good' | 'broken'
  readonly interactions: number
  readonly messages: number
  readonly errors: readonly Remark[]
  readonly warnings: readonly Remark[]
}

export interface Run extends RunSettings {
  readonly id: string
  readonly created: string
  readonly expires: string
}

export interface JournalPage {
  readonly requests: readonly JournalEntry[]
  readonly next: string | null
  readonly total: number
}

export interface MessageContent {
  readonly body: Json
  readonly encoding: 'json' | 'text' | 'base64'
  readonly contentType: string | null
  readonly metadata: JsonObject
}

export interface Message extends Identity {
  readonly label: string
  readonly request: MessageContent | null
  readonly contents: readonly MessageContent[]
}
