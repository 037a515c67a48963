// What a broker may be told of one pact. It keeps a single yes or no, so a yes must stand for the whole pact.
import { counted } from '../../base/words.ts'
import { listOf, textAt } from '../../broker/client/hal.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Finding } from '../check-files.ts'
import { type Outcome, wentWrong } from '../outcome.ts'

export type PactResult =
  | { readonly success: boolean; readonly testResults: readonly JsonObject[] }
  /** Nothing went wrong, but not everything was checked. */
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

/** `findings` are those of `pact`. An interaction that is pending counts like any other, as it does for `pact verifier`. */
export function resultOf(pact: JsonObject, findings: readonly Finding[]): PactResult {
  const entries = [...listOf(pact.interactions), ...listOf(pact.messages)]
  const checked = findings.filter(({ outcome }) => outcome.result !== 'skipped')
  const testResults = checked.map(({ outcome, position }) =>
    testResult(outcome, position === undefined ? undefined : textAt(entries[position], '_id')),
  )
  if (checked.some(({ outcome }) => wentWrong(outcome))) return { success: false, testResults }
  const passed = new Set(checked.map(({ position }) => position))
  const unchecked = entries.filter((_, position) => !passed.has(position)).length
  if (!unchecked) return { success: true, testResults }
  return { withheldBecause: `${unchecked} of its ${counted(entries.length, 'interaction')} went unchecked` }
}
