import type { Comparison } from '../contract/comparison.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import { ANY_METHOD, type HttpRequest } from '../contract/interaction.ts'
import type { RequestSchema } from '../contract/operation.ts'
import { compareHttpBody } from './bodies/body.ts'
import { compareConditions } from './conditions/conditions.ts'
import { comparing, type Findings } from './findings.ts'
import { compareHeaders } from './headers.ts'
import { pathFault } from './path.ts'
import { compareQuery } from './query.ts'

/**
 * Compares a request with the one that a contract expects. Throws `LimitError` when only a body past a limit is in the way.
 * `extraKeys` allows query parameters and body fields that the contract does not name.
 */
export const compareRequest = (expected: HttpRequest, actual: ActualRequest, extraKeys = false): Comparison =>
  comparing(extraKeys, (found) => compareParts(found, expected, actual))

function compareSchema(found: Findings, schema: RequestSchema, request: ActualRequest): void {
  for (const { part, path, expected, actual, reason, undecided } of schema.mismatches(request)) {
    found.enter(part, path)
    found.mismatch(expected, actual, reason, undecided)
  }
}

function compareParts(found: Findings, expected: HttpRequest, actual: ActualRequest): void {
  const { method, conditions, schema } = expected
  if (method !== actual.method && method !== ANY_METHOD) {
    found.mismatch(method, actual.method, 'is not the expected method')
  }
  if (conditions) {
    compareConditions(found, conditions, actual)
    return
  }
  if (schema) {
    compareSchema(found, schema, actual)
    return
  }

  found.enter('path')
  const fault = pathFault(expected.path, actual)
  if (fault !== undefined) found.mismatch(expected.path.value, actual.path, fault)
  else if (expected.path.value === actual.path) found.equal++
  else found.departure(expected.path.value, actual.path)

  compareQuery(found, expected, actual)
  compareHeaders(found, expected.headers, actual)
  compareHttpBody(found, expected, actual)
}
