// What a verifier's report amounts to. Verifiers report success for a run that was filtered down to some interactions.

import { counted, quoted } from '../base/words.ts'
import { entriesIn, entryId } from '../ledger/content.ts'
import type { Result } from '../ledger/records.ts'
import { isArray, isObject, type Json, type JsonObject, textOf } from '../syntax/json/value.ts'

const MOST_NAMED = 3

/** The Ruby verifier wraps its list. Undefined for a report that lists nothing, which is taken at its word. */
function testsIn(testResults: Json | undefined): JsonObject[] | undefined {
  const tests = isObject(testResults) ? testResults.tests : testResults
  return isArray(tests) ? tests.filter(isObject) : undefined
}

function named(label: string, entries: readonly JsonObject[]): string | undefined {
  if (!entries.length) return undefined
  const names = entries.slice(0, MOST_NAMED).map(({ description }) => quoted(textOf(description ?? '')))
  const more = entries.length > MOST_NAMED ? ` and ${counted(entries.length - MOST_NAMED, 'other')}` : ''
  return `${label}: ${names.join(', ')}${more}.`
}

/** Older Ruby verifiers name an interaction by its description and first state. */
function nameOf({ description, providerStates, providerState, provider_state }: JsonObject): string {
  const [first] = isArray(providerStates) ? providerStates : []
  const state = isObject(first) ? first.name : (providerState ?? provider_state)
  return JSON.stringify([description, state])
}

const subjectOf = (test: JsonObject): Json =>
  test.interactionId ?? JSON.stringify([test.interactionDescription, test.interactionProviderState])

export function outcomeOf(
  pact: JsonObject,
  success: boolean,
  testResults: Json | undefined,
): Pick<Result, 'outcome' | 'detail'> {
  const tests = testsIn(testResults)
  if (!tests) return { outcome: success ? 'passed' : 'failed' }
  const tried = new Set(tests.map(subjectOf))
  const failing = new Set(tests.filter((test) => test.success === false || test.status === 'failed').map(subjectOf))
  const isAmong = (subjects: ReadonlySet<Json>, entry: JsonObject): boolean =>
    subjects.has(entryId(entry)) || subjects.has(nameOf(entry))
  const entries = entriesIn(pact)

  // The pact itself may mark an interaction as one that is allowed to fail.
  const failed = entries.filter(
    (entry) => (!success || entry.pending !== true) && failing.size && isAmong(failing, entry),
  )
  if (!success || failed.length) return { outcome: 'failed', detail: named('Failed', failed) }
  const untried = entries.filter((entry) => !isAmong(tried, entry))
  return untried.length ? { outcome: 'partial', detail: named('Not tried', untried) } : { outcome: 'passed' }
}
