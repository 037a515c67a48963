import { ABOUT, BODY, Closest, FROM_DOCUMENT, Identity, Mismatch } from './common.ts'
import { gives, inQuery, NEXT, operation, PAGING, type Paths } from './operation.ts'
import { RUN_ID } from './runs.ts'
import { COUNT, FLAG, listOf, mapOf, namedObject, noted, object, oneOf, orNull, TEXT, type TypeOf } from './schema.ts'

export const RESULTS = ['hit', 'miss', 'error'] as const

export const JournalEntry = namedObject(
  'JournalEntry',
  {
    id: noted('Unique, and sorts by time of arrival.', TEXT),
    time: noted('An ISO 8601 time.', TEXT),
    result: oneOf(...RESULTS),
    status: COUNT,
    request: object({
      method: TEXT,
      path: TEXT,
      query: mapOf(listOf(TEXT)),
      headers: mapOf(TEXT),
      body: orNull(object({ size: COUNT, truncated: FLAG, ...BODY })),
    }),
    states: noted("The run's active states when the request came.", listOf(TEXT)),
    interaction: orNull(Identity),
    detail: noted('Why it missed or failed, or what a hit overlooked or passed over.', orNull(TEXT)),
    closest: listOf(Closest),
    fault: orNull(object({}, { status: COUNT, retryAfterSeconds: COUNT, delayMilliseconds: COUNT })),
    transition: orNull(object({ stored: FLAG }, { states: listOf(TEXT) })),
  },
  {
    passedOver: noted('Interactions in a chosen state that did not match while another did.', listOf(Closest)),
    selectors: noted('The selectors that led the path, other than the run and the key.', TEXT),
  },
)
export type JournalEntry = TypeOf<typeof JournalEntry>

const JournalPage = namedObject('Journal', {
  requests: listOf(JournalEntry),
  next: NEXT,
  total: noted('The entries that pass the filters other than text, on all pages.', COUNT),
})
export type JournalPage = TypeOf<typeof JournalPage>

const Report = namedObject(
  'Report',
  {
    total: COUNT,
    hits: COUNT,
    misses: COUNT,
    errors: COUNT,
    faults: noted('The hits and misses that met a fault.', COUNT),
    interactions: noted(
      'Those that were called. One that the run does not now serve has only its id and counts.',
      listOf(object({ id: TEXT, calls: COUNT, faults: COUNT }, { ...ABOUT, ...FROM_DOCUMENT })),
    ),
    unused: noted('Those of contracts. A document promises no call.', listOf(Identity)),
  },
  // Always sent, but an older mock's report and a program's own stand-in for one lack them.
  {
    lost: noted('The errors whose entry or transition could not be stored. Above 0, the counts are unsure.', COUNT),
    passedOver: noted(
      'Each interaction that a request passed over first, with the mismatches of the latest. Past 20, only ids and counts.',
      listOf(object({ id: TEXT, requests: COUNT }, { ...ABOUT, ...FROM_DOCUMENT, mismatches: listOf(Mismatch) })),
    ),
  },
)
export type Report = TypeOf<typeof Report>

export const FILTERS = [
  inQuery('result', 'hit, miss or error; several may be parted by commas.'),
  inQuery('interaction', 'The id of an interaction.'),
  inQuery('since', 'From this time on: ISO 8601 with a zone, or an age such as 90s, 15m, 2h or 1d.'),
  inQuery('until', 'Up to this time, written in the same way.'),
  inQuery('text', 'Words that must all be in the entry, in any case. A page may be short or empty and have a "next".'),
]
const ORDER = inQuery('order', 'Which come first.', { ...oneOf('oldest', 'newest'), default: 'oldest' })

export const JOURNAL_PATHS: Paths = {
  '/runs/{id}/requests': {
    parameters: [RUN_ID],
    get: operation(
      'listRequests',
      'The journal',
      { 200: gives('A page', JournalPage) },
      { parameters: [...FILTERS, ORDER, ...PAGING] },
    ),
  },
  '/runs/{id}/report': {
    parameters: [RUN_ID],
    get: operation('getReport', 'Counts, and what was never used', { 200: gives('The report', Report) }),
  },
}
