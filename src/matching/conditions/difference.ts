// The words for a condition that fails.

import { cut } from '../../base/words.ts'
import type { Check } from '../../contract/condition.ts'
import type { Json } from '../../syntax/json/value.ts'
import { formatJsonPath, formatRelation, holds, operandOf } from '../../syntax/json-path/select.ts'
import type { Filter, JsonPath } from '../../syntax/json-path/syntax.ts'
import { MISSING } from '../names.ts'
import { differenceOf } from '../rules.ts'

/** A mismatch whose part is not yet known. */
export interface Difference {
  /** A place inside the value, if the difference has one. */
  readonly path?: string | undefined
  readonly expected: Json
  readonly actual: Json
  readonly reason: string
}

/** The value that a check asks for, where it names one; else the pattern. */
export function expectedBy(check: Check): Json {
  if (check.is === 'json') return check.json
  if (check.is === 'xml') return check.text
  if (check.is !== 'rule') return null
  const { rule, example } = check
  return example ?? ('regex' in rule ? withoutFlag(rule.regex) : 'value' in rule ? rule.value : null)
}

/** WireMock's regexes let `.` match a line break, which their authors never wrote. */
export const withoutFlag = (text: string): string => text.replace('(?s)', '')

/** Why a value that passes the check fails its negation. */
export function forbiddenBy(check: Check): string {
  if (check.is === 'absent') return MISSING
  if (check.is !== 'rule') return 'is what the stub rules out'
  const { rule } = check
  if (rule.match === 'regex') return `must not match the regex ${cut(withoutFlag(rule.regex))}`
  return rule.match === 'include' ? `must not include "${cut(rule.value)}"` : 'is the value that the stub rules out'
}

export const ORDERS = { '<': 'less than', '<=': 'at most', '>': 'more than', '>=': 'at least' } as const

/** Why `candidate`, found at `base`, does not pass a filter. */
export function filterDifference(filter: Filter, candidate: Json, base: JsonPath, root: Json): Difference {
  if ('filters' in filter) {
    return filterDifference(filter.filters.find((one) => !holds(one, candidate, root)) as Filter, candidate, base, root)
  }
  const inner = filter.op === 'not' ? filter.filter : filter
  const own = 'path' in inner ? inner.path : []
  const path = formatJsonPath([...base, ...own])
  const actual = operandOf(candidate, own, root)
  if (filter.op === 'not') return { path, expected: null, actual: actual ?? null, reason: 'is what the stub rules out' }
  const expected = expectedByComparison(filter)
  if (actual === undefined || filter.op === 'exists') return { path, expected, actual: null, reason: MISSING }
  if (filter.op === 'relation') return { path, expected, actual, reason: `fails the test ${formatRelation(filter)}` }
  if (filter.op === '=~') return { path, expected, actual, reason: `does not match the regex ${cut(filter.regex)}` }
  if (filter.op === '==' || filter.op === 'sameType')
    return { path, expected, actual, reason: differenceOf(expected, actual) }
  return { path, expected, actual, reason: `is not ${ORDERS[filter.op]} the expected value` }
}

function expectedByComparison(filter: Extract<Filter, { path: JsonPath }>): Json {
  if (filter.op === 'exists' || filter.op === 'relation') return null
  if (filter.op === 'sameType') return filter.example ?? null
  return filter.op === '=~' ? filter.regex : filter.value
}
