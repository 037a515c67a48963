import type { Comparison } from '../contract/comparison.ts'
import { type ActualResponse, forbidsBody } from '../contract/exchange.ts'
import type { HttpResponse } from '../contract/interaction.ts'
import { compareHttpBody } from './bodies/body.ts'
import { comparing, type Findings } from './findings.ts'
import { compareHeaders } from './headers.ts'
import { scopeOf } from './scope.ts'
import { compareValue } from './values.ts'

/** Compares a response with the one that a contract describes; extra fields are fine. Throws `LimitError`. */
export const compareResponse = (expected: HttpResponse, actual: ActualResponse): Comparison =>
  comparing(true, (found) => compareParts(found, expected, actual))

function compareParts(found: Findings, expected: HttpResponse, actual: ActualResponse): void {
  found.enter('status')
  compareValue(found, expected.status.value, actual.status, scopeOf(expected.status.rules))
  compareHeaders(found, expected.headers, actual)
  if (!forbidsBody(expected.status.value) || !forbidsBody(actual.status)) compareHttpBody(found, expected, actual)
}
