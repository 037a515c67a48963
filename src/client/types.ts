// The JSON of the admin routes, as a caller's `JSON.parse` gives it.
import type * as common from '../api/common.ts'
import type * as journal from '../api/journal.ts'
import type * as messages from '../api/messages.ts'
import type * as runs from '../api/runs.ts'
import type { Json } from '../syntax/json/value.ts'

/** The same shape, with `unknown` wherever it holds the user's own data. */
type Parsed<Shape> = Json extends Shape
  ? unknown
  : Shape extends object
    ? { [Name in keyof Shape]: Parsed<Shape[Name]> }
    : Shape

/** A provider state: its name, or its name with values for ProviderState generators. */
export type State = Parsed<runs.State>
/** Applied in this order: `states` replaces the active states, then `remove`, then `add`. */
export interface StateChange extends Parsed<runs.StateChange> {}
/** How a run steers the mock. */
export interface RunSettings extends Parsed<runs.RunSettings> {}
export interface Mismatch extends Parsed<common.Mismatch> {}
/** One request that a run received, with its credentials masked. */
export interface JournalEntry extends Parsed<journal.JournalEntry> {}
/** What a run received, in numbers. */
export interface Report extends Parsed<journal.Report> {}
/** How to choose, fill and deliver a message. */
export interface TriggerOptions extends Parsed<Omit<messages.Trigger, 'run'>> {}
/** A message with generators applied. */
export interface TriggeredMessage extends Parsed<messages.Triggered> {}
