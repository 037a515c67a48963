// A JSON request body as Spring Cloud Contract matches it: value by value, whatever else the request has.

import { spend } from '../../base/budget.ts'
import type { Check } from '../../contract/condition.ts'
import { entriesOf, isArray, isObject, type Json, objectOf } from '../../syntax/json/value.ts'
import { selectJson } from '../../syntax/json-path/select.ts'
import type { Filter, JsonPath } from '../../syntax/json-path/syntax.ts'
import { ANY } from '../../syntax/json-path/value-path.ts'
import { jsonPathIn } from '../stubs/languages.ts'
import { type BodyMatcher, IN_ANY_ITEM } from './matchers.ts'

/** Each value of an array is looked for in all its items, so past this many the example itself is tried first. */
const MANY_VALUES = 200

/** Stands for an item that a matcher has taken over. */
const HOLE: Json = Object.freeze({})

export function jsonChecks(example: Json, matchers: readonly BodyMatcher[]): Check[] {
  const paths = matchers
    .filter(({ type }) => type !== 'by_null')
    .map((matcher) => [matcher, jsonPathIn(matcher.path ?? '$', matcher.place)] as const)
  const checks: Check[] = []
  collect(
    paths.reduce<Json | undefined>((rest, [, path]) => without(rest, path), example),
    [],
    checks,
  )
  const exact: Check = { is: 'json', json: example, extraElements: false, anyOrder: false }
  if (!checks.length && !paths.length) return [exact]
  return [
    ...(checks.length > MANY_VALUES ? [{ is: 'or', checks: [exact, { is: 'and', checks }] } as const] : checks),
    ...paths.flatMap(([matcher, path]) => checksOf(matcher, path, example)),
  ]
}

/** The value without what a matcher's path selects; undefined when nothing is left of it. */
function without(value: Json | undefined, [step, ...rest]: JsonPath): Json | undefined {
  if (step === undefined || value === undefined) return undefined
  if (!isArray(value) && !isObject(value)) return value
  const members: [string | number, Json][] = isArray(value) ? [...value.entries()] : entriesOf(value)
  spend(10 * members.length)
  if (typeof step === 'object' && step.op === 'size') return value
  const isDeep = typeof step === 'object' && step.op === 'descend'
  if (typeof step === 'object' && !isDeep && isObject(value)) {
    return selectJson(value, [step]).length ? without(value, rest) : value
  }
  const isChosen = (key: string | number, member: Json): boolean =>
    typeof step === 'object'
      ? isDeep || selectJson([member], [step]).length > 0
      : step === ANY || key === (typeof step === 'number' && step < 0 ? members.length + step : step)
  const left = members.flatMap(([key, member]) => {
    const kept = isChosen(key, member) ? without(member, isDeep ? [step, ...rest] : rest) : member
    // A hole keeps the indexes of later paths right.
    return kept === undefined ? (isArray(value) ? [[key, HOLE] as const] : []) : [[key, kept] as const]
  })
  if (members.length && left.every(([, member]) => member === HOLE)) return undefined
  const whole = isArray(value) ? left.map(([, member]) => member) : objectOf(left as (readonly [string, Json])[])
  return isDeep ? without(whole, rest) : whole
}

function collect(value: Json | undefined, path: JsonPath, into: Check[]): void {
  if (value === undefined || value === HOLE) return
  spend(20 + path.length)
  const members: [string | typeof ANY, Json][] = isArray(value)
    ? value.map((item) => [ANY, item])
    : isObject(value)
      ? entriesOf(value)
      : []
  for (const [step, member] of members) collect(member, [...path, step], into)
  if (members.length || !path.length) return
  const isCollection = isArray(value) || isObject(value)
  const check = filtered(path, (at) =>
    isCollection ? { op: 'sameType', path: at, example: value } : { op: '==', path: at, value },
  )
  into.push(check)
}

/** The check that some value at `path` passes a filter. A missing key is judged too, as in the stubs that Spring writes. */
function filtered(path: JsonPath, filterAt: (last: JsonPath) => Filter): Check {
  const last = path.at(-1)
  const [base, own] = typeof last === 'string' ? [path.slice(0, -1), [last]] : [path, []]
  return { is: 'jsonPath', path: [...base, { op: 'itself', filter: filterAt(own) }] }
}

function checksOf(matcher: BodyMatcher, path: JsonPath, example: Json): Check[] {
  if (matcher.type === 'by_regex') {
    // Spring writes an optional value as `(…)?`, which a missing one passes.
    const isOptional = /^\(.*\)\?$/s.test(matcher.regex)
    const where = matcher.raw[IN_ANY_ITEM] ? path.map((step) => (typeof step === 'number' ? ANY : step)) : path
    return [
      filtered(where, (at) => {
        const filter: Filter = { op: '=~', path: at, regex: matcher.regex }
        return isOptional ? filter : { op: 'and', filters: [filter, { op: 'exists', path: at }] }
      }),
    ]
  }
  if (matcher.type === 'by_command') return matcher.place.unsupported('the matcher "by_command" in a request')
  const values = selectJson(example, path)
  if (matcher.type !== 'by_type') {
    if (!values.length) matcher.place.at('path').fail('points at nothing in the body')
    return values.map((value) => filtered(path, (at) => ({ op: '==', path: at, value })))
  }
  const { min, max } = matcher
  const filtersAt = (at: JsonPath): Filter[] => [
    { op: 'sameType', path: at, example: values[0] },
    ...(min === undefined ? [] : [{ op: '>=', path: [...at, { op: 'size' }], value: min } as const]),
    ...(max === undefined ? [] : [{ op: '<=', path: [...at, { op: 'size' }], value: max } as const]),
  ]
  return [filtered(path, (at) => ({ op: 'and', filters: filtersAt(at) }))]
}
