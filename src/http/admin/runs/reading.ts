// The journal and the report, as the admin routes give them.
import type { View } from '../../../catalog/view.ts'
import { type Heading, RESULTS } from '../../../runs/heading.ts'
import type { PageQuery } from '../../../runs/journal.ts'
import { RUN_LIMITS } from '../../../runs/limits.ts'
import { callsOf, totalsOf } from '../../../runs/report.ts'
import type { Run } from '../../../runs/run.ts'
import { isStamp } from '../../../runs/stamp.ts'
import type { JsonObject } from '../../../syntax/json/value.ts'
import { unknownName } from '../../catalog-access.ts'
import { describe } from '../../describe.ts'
import type { Incoming } from '../../incoming.ts'
import { invalid, readQuery } from '../exchange.ts'
import { inScope } from './check.ts'

export function limitOf(text = '100'): number {
  if (/^\d+$/.test(text) && Number(text) >= 1) return Math.min(Number(text), RUN_LIMITS.pageSize)
  throw invalid('limit must be a whole number above 0.')
}

export function pageQueryOf(incoming: Incoming): PageQuery {
  const query = readQuery(incoming, ['result', 'interaction', 'order', 'cursor', 'limit'])
  const { interaction, order = 'oldest', cursor } = query
  const results = query.result?.split(',')
  const unknown = results?.find((result) => !(RESULTS as readonly string[]).includes(result))
  if (unknown !== undefined) throw unknownName('result', unknown, RESULTS)
  if (order !== 'oldest' && order !== 'newest') throw invalid('order must be oldest or newest.')
  if (cursor && !isStamp(cursor)) throw invalid('cursor must be the "next" of an earlier page.')
  if (interaction !== undefined && !/^[0-9a-f]{12}$/.test(interaction)) throw invalid('interaction must be an id.')
  return { results, interaction, newestFirst: order === 'newest', cursor, limit: limitOf(query.limit) }
}

export function reportOf(run: Run, view: View, journal: readonly Heading[]): JsonObject {
  const used = callsOf(journal)
  const interactions = [...used].map(([id, counts]) => {
    // Its pact may since have been replaced, or the request may have chosen a branch of its own.
    const interaction = view.interaction(id)
    return { ...(interaction ? describe(interaction) : { id }), ...counts }
  })
  const unused = view.interactions().filter((one) => inScope(run.settings, one) && !used.has(one.id))
  return { ...totalsOf(journal), interactions, unused: unused.map(describe) }
}
