// The query of the routes that give pages of requests.
import { RESULTS } from '../../api/journal.ts'
import { LARGEST_PAGE, PAGE_SIZE } from '../../api/operation.ts'
import { invalid, unknownName } from '../../api/refusal.ts'
import type { PageQuery } from '../../runs/pages.ts'
import { isStamp } from '../../runs/stamp.ts'

export const ENTRY_PARAMETERS = ['result', 'interaction', 'since', 'until', 'text', 'cursor', 'limit'] as const

type Given = Partial<Record<(typeof ENTRY_PARAMETERS)[number] | 'order', string>>

export function entryQueryOf({ cursor, limit, ...filters }: Given): PageQuery {
  const { result, interaction, since, until, text = '', order = 'oldest' } = filters
  const results = result?.split(',')
  const unknown = results?.find((one) => !(RESULTS as readonly string[]).includes(one))
  if (unknown !== undefined) throw unknownName('result', unknown, RESULTS)
  if (order !== 'oldest' && order !== 'newest') throw invalid('order must be oldest or newest.')
  const stamps = cursor ? cursor.split('_') : []
  if (stamps.length > 2 || !stamps.every(isStamp)) throw invalid('cursor must be the "next" of an earlier page.')
  if (interaction !== undefined && !/^[0-9a-f]{12}$/.test(interaction)) throw invalid('interaction must be an id.')
  if (text.length > MOST_TEXT) throw invalid(`text may have up to ${MOST_TEXT} characters.`)
  return {
    results,
    interaction,
    since: since === undefined ? undefined : timeIn('since', since),
    until: until === undefined ? undefined : timeIn('until', until),
    words: text.toLowerCase().split(/\s+/).filter(Boolean),
    newestFirst: order === 'newest',
    after: stamps[0],
    reading: stamps[1],
    spelling: JSON.stringify([result, interaction, since, until, order]),
    limit: limitOf(limit),
  }
}

export function limitOf(text = String(PAGE_SIZE.default)): number {
  if (/^\d+$/.test(text) && Number(text) >= 1) return Math.min(Number(text), LARGEST_PAGE)
  throw invalid('limit must be a whole number above 0.')
}

const MOST_TEXT = 200
const MILLISECONDS_IN: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }
/** A time without a zone is refused: it would mean one thing to the caller and another to the server. */
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d))?$/i

/** In milliseconds since 1970. */
function timeIn(name: string, text: string): number {
  const [, count, unit = ''] = /^(\d{1,9})([smhd])$/.exec(text) ?? []
  if (count) return Math.max(0, Date.now() - Number(count) * (MILLISECONDS_IN[unit] ?? 0))
  // The plus of an offset arrives as a space unless it was escaped.
  const written = text.replace(' ', '+')
  const [, day = ''] = ISO_TIME.exec(written) ?? []
  const time = Date.parse(written)
  // `Date` takes 30 February for a day in March.
  if (day && !Number.isNaN(time) && new Date(day).toISOString().startsWith(day)) return Math.max(0, time)
  throw invalid(
    `${name} must be a time with its zone, such as 2026-01-31T12:00:00Z, or an age, such as 90s, 15m or 2h.`,
  )
}
