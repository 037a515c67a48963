// What a broker may be told of one pact. It keeps a single yes or no, so a yes must stand for the whole pact.
import { counted } from '../../base/words.ts'
import { listOf, textAt } from '../../broker/client/hal.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Finding } from '../check-files.ts'
import { type Outcome, wentWrong } from '../outcome.ts'
import type { Against } from './subjects.ts'

export type PactResult =
  | { readonly success: boolean; readonly testResults: readonly JsonObject[] }
  /** Nothing failed, but not everything was checked. */
  | { readonly withheldBecause: string }

function testResult(outcome: Outcome, interactionId: string | undefined): JsonObject {
  const { result, description, reason = '', differences = [] } = outcome
  const mismatches = differences.map(({ part, path, message }) => ({
    attribute: part,
    ...(path && { identifier: path }),
    description: message,
  }))
  return {
    ...(interactionId !== undefined && { interactionId }),
    interactionDescription: description,
    success: result === 'passed',
    ...(mismatches.length > 0 && { mismatches }),
    ...(result === 'error' && { exceptions: [{ message: reason }] }),
  }
}

/** A provider that cannot answer has failed, as it has for `pact verifier`; a comparator that cannot has found nothing. */
function isDecided({ result, incomplete }: Outcome, method: Against['method']): boolean {
  if (result === 'error') return method === 'replay'
  return result === 'failed' || (result === 'passed' && !incomplete)
}

/** `findings` are those of `pact`. An interaction that is pending counts like any other. */
export function resultOf(pact: JsonObject, findings: readonly Finding[], method: Against['method']): PactResult {
  const entries = [...listOf(pact.interactions), ...listOf(pact.messages)]
  const decided = findings.filter(({ outcome }) => isDecided(outcome, method))
  const testResults = decided.map(({ outcome, position }) =>
    testResult(outcome, position === undefined ? undefined : textAt(entries[position], '_id')),
  )
  if (decided.some(({ outcome }) => wentWrong(outcome))) return { success: false, testResults }
  if (!decided.length && findings.length) return { withheldBecause: 'nothing in it could be checked' }
  const passed = new Set(decided.map(({ position }) => position))
  const unchecked = entries.filter((_, position) => !passed.has(position)).length
  if (unchecked)
    return {
      withheldBecause: `${unchecked} of its ${counted(entries.length, 'interaction')} could not be checked in full`,
    }
  return decided.length < findings.length
    ? { withheldBecause: 'part of it could not be read' }
    : { success: true, testResults }
}
