// Recent traffic is stored in batches, each written once under a key of its own.
// docs/internals/stored-formats.md describes the layout.
import type { JournalEntry } from '../api/journal.ts'
import { timeOf, timeText } from '../runs/stamp.ts'
import { pack, Unreadable, unpack } from '../runs/stored-json.ts'
import { isArray } from '../syntax/json/value.ts'

export const TRAFFIC = 'traffic/'
/** Batches of hits alone lie apart, so that a miss is found however many hits came after it. */
export const HITS = `${TRAFFIC}hits/`
export const MIXED = `${TRAFFIC}mixed/`

export type Counts = Record<JournalEntry['result'], number>

export const noCounts = (): Counts => ({ hit: 0, miss: 0, error: 0 })

/** What the key of a batch tells. */
export interface BatchSummary {
  readonly key: string
  /** The times of its entries, in milliseconds since 1970. */
  readonly newest: number
  readonly oldest: number
  readonly kept: Counts
  /** Requests since the instance's batch before that are in neither. */
  readonly dropped: Counts
}

export interface Batch extends BatchSummary {
  readonly bytes: Uint8Array
}

/** Keys count time backwards, since stores list in rising order and readers want the newest. It is its own inverse. */
export const backwards = (time: number): number => 9_999_999_999_999 - time

const NAME = /\/(\d{13})\.(\d{13})\.(\d+-\d+-\d+)\.(\d+-\d+-\d+)\.[0-9a-f]+\.json$/

const countsText = ({ hit, miss, error }: Counts): string => `${hit}-${miss}-${error}`

function countsIn(text: string): Counts {
  const [hit = 0, miss = 0, error = 0] = text.split('-').map(Number)
  return { hit, miss, error }
}

/** `entries` is not empty. */
export function batchOf(entries: readonly JournalEntry[], dropped: Counts): Batch {
  const times = entries.map(({ id }) => timeOf(id))
  const [newest, oldest] = [Math.max(...times), Math.min(...times)]
  const kept = noCounts()
  for (const { result } of entries) kept[result]++
  const folder = kept.miss + kept.error + dropped.miss + dropped.error > 0 ? MIXED : HITS
  const random = crypto.randomUUID().slice(-12)
  const name = [timeText(backwards(newest)), timeText(oldest), countsText(kept), countsText(dropped), random].join('.')
  return { key: `${folder}${name}.json`, newest, oldest, kept, dropped, bytes: pack({ entries }) }
}

/** Undefined when the key is not that of a batch. */
export function summaryOf(key: string): BatchSummary | undefined {
  const [, newest, oldest, kept = '', dropped = ''] = NAME.exec(key) ?? []
  if (!newest) return undefined
  const times = { newest: backwards(Number(newest)), oldest: Number(oldest) }
  return { key, ...times, kept: countsIn(kept), dropped: countsIn(dropped) }
}

/** Throws `Unreadable`. */
export function entriesIn(key: string, bytes: Uint8Array): readonly JournalEntry[] {
  const { entries } = unpack(key, bytes)
  if (!isArray(entries)) throw new Unreadable(key, 'it is not a batch of requests')
  return entries as readonly JournalEntry[]
}
