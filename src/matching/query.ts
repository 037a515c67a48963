import type { ActualRequest } from '../contract/exchange.ts'
import { lacksExample } from '../contract/generator.ts'
import type { Field, HttpRequest, Part } from '../contract/interaction.ts'
import { formatQuery, percentDecode } from '../syntax/http/url.ts'
import type { Findings } from './findings.ts'
import { compareParameters, type ParameterStyle } from './parameters.ts'
import { combinedFault, regexFault, ruleFault } from './rules.ts'
import { scopeOf } from './scope.ts'

const QUERY: ParameterStyle<Field> = {
  scopeOf: ({ rules }) => scopeOf(rules),
  placeOf: (name) => name,
  isOptional: lacksExample,
}

/** Compares a query by its parameters, or by a rule for the whole string where the contract has one. */
export function compareQuery(found: Findings, expected: HttpRequest, actual: ActualRequest): void {
  const { query, wholeQuery } = expected
  found.enter('query')
  if (!wholeQuery) {
    compareParameters(found, query, actual.query, QUERY)
  } else if (!found.attempt(() => compareParameters(found, query, actual.query, QUERY))) {
    found.enter('query')
    compareWhole(found, wholeQuery, actual.rawQuery ?? formatQuery(actual.query))
  }
}

function compareWhole(found: Findings, { value, rules }: Part<string>, encoded: string): void {
  // An escaped "&" or "=" must not pass for a separator.
  const decoded = encoded.replace(/(?:%(?!26|3D)[\dA-F]{2})+/gi, percentDecode)
  const fault = combinedFault(scopeOf(rules), (rule) =>
    rule.match === 'regex' ? regexFault(rule, [encoded, decoded], [value]) : ruleFault(rule, decoded, value, true),
  )
  if (fault !== undefined) found.mismatch(value, encoded, fault)
}
