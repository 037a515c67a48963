// An interaction in a chosen state did not match, and one that fits the chosen states less well did.

import { type Closest, describeClosest } from '../../api/describe.ts'
import { quoted } from '../../base/words.ts'
import type { Hit } from '../../catalog/choosing/choose.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { Mask } from '../../secrets/mask.ts'
import { requestLine, withFirstDifference } from './miss.ts'

/** Their ids must fit a header, and their differences a journal entry. */
const MOST_NAMED = 20

/** With credentials masked. */
export const passedOverIn = ({ passedOver }: Hit, { body }: ActualRequest, mask: Mask): Closest[] =>
  passedOver.slice(0, MOST_NAMED).map((near) => describeClosest(near.interaction, near.mismatches, mask, body))

export function describePassedOver(first: Closest, count: number): string {
  const states = first.states.map(quoted).join(' and ')
  const others = count > 1 ? ' Others in a chosen state did not match either.' : ''
  return `Passed over the state ${states} and its interaction ${withFirstDifference(first)}.${others}`
}

export function describeStrictMiss(hit: Hit, first: Closest, request: ActualRequest, mask: Mask): string {
  const match = `${requestLine(request, mask)} matches ${quoted(hit.interaction.description)}`
  return `${match}, but strict forbids passing over a chosen state. The closest in one is ${withFirstDifference(first)}.`
}
