import { type Closest, describeClosest } from '../../api/describe.ts'
import { cut, quoted } from '../../base/words.ts'
import type { Miss, NearMiss } from '../../catalog/choosing/explain.ts'
import { describeProblem } from '../../catalog/problems.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import { describeDifference } from '../../matching/describe-difference.ts'
import type { Mask } from '../../secrets/mask.ts'

export type MissDescription = {
  readonly detail: string
  readonly closest: readonly Closest[]
  /** Errors in files, any of which may have held the right interaction. */
  readonly unserved?: readonly string[]
}

const EXCLUDERS = { provider: 'provider selector', consumer: 'consumer selector', state: 'state filter' }

/** A miss in words and as data, with credentials masked. */
export function describeMiss(miss: Miss, request: ActualRequest, mask: Mask): MissDescription {
  const closest = miss.closest.map((near) => describeClosest(near.interaction, near.mismatches, mask, request.body))
  const unserved = miss.unserved.map(({ file, problem }) => describeProblem(file, problem))
  const sentences = [
    `${requestLine(request, mask)} matches no interaction.`,
    nearest(miss.closest[0], closest[0]),
    ...(miss.outranked
      ? [`${mask.text(miss.outranked)} does not answer, since a contract has this method and path.`]
      : []),
    ...(unserved.length ? [`Something is not served: ${unserved[0]}.`] : []),
  ]
  return { detail: sentences.join(' '), closest, ...(unserved.length > 0 && { unserved }) }
}

function nearest(near: NearMiss | undefined, described: Closest | undefined): string {
  if (!near || !described) return 'There is none to compare it with.'
  if (!near.excludedBy) return `The closest is ${withFirstDifference(described)}.`
  return `It would match ${quoted(described.description)}, but the ${EXCLUDERS[near.excludedBy]} leaves that out.`
}

export const withFirstDifference = ({ description, mismatches: [first] }: Closest): string =>
  first ? `${quoted(description)}: ${describeDifference(first)}` : quoted(description)

export const requestLine = ({ method, path }: ActualRequest, mask: Mask): string => `${method} ${mask.text(cut(path))}`
