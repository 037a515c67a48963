import { LimitError } from '../../base/limits.ts'
import type { Mismatch } from '../../contract/comparison.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { type Interaction, NONE } from '../../contract/interaction.ts'
import type { Route } from '../../formats/outline.ts'
import { uncheckedReason } from '../../matching/findings.ts'
import { compareRequest } from '../../matching/request.ts'
import type { Compared } from './rank.ts'

/** A body past a limit leaves the candidate undecided: it refuses the request only if this one could have won. */
export function compareCandidate(route: Route, interaction: Interaction, request: ActualRequest): Compared {
  try {
    return { route, interaction, comparison: compareRequest(interaction.request, request) }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error
    const reason = uncheckedReason(error)
    const mismatch: Mismatch = { part: 'body', path: '$', expected: null, actual: null, reason, undecided: true }
    return { route, interaction, comparison: { mismatches: [mismatch], departures: NONE, equal: 0 }, refusal: error }
  }
}
