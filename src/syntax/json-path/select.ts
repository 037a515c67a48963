// JSONPath as Jayway's library, which WireMock uses, evaluates it.

import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { sameJson } from '../json/equality.ts'
import {
  isArray,
  isNumber,
  isObject,
  type Json,
  keysOf,
  literalOf,
  memberOf,
  numberOf,
  textOf,
  typeOf,
} from '../json/value.ts'
import { tryCompileRegex } from '../regex/regex.ts'
import { type Filter, isDefinite, isFilter, type JsonPath, type JsonStep } from './syntax.ts'
import { ANY, formatPath } from './value-path.ts'

const NUMERAL = /^-?\d{1,100}(?:\.\d{1,100})?(?:e[+-]?\d{1,9})?$/i
/** A longer literal is read as a decimal and not as a double. */
const LONGEST_DOUBLE = 18

/** Every value that the path selects, in the order of the document. */
export function selectJson(root: Json, path: JsonPath): readonly Json[] {
  let values: readonly Json[] = [root]
  for (const step of path) {
    const next: Json[] = []
    for (const value of values) take(value, step, next)
    values = next
  }
  return values
}

function take(value: Json, step: JsonStep, into: Json[]): void {
  spend(4)
  if (step === ANY) {
    for (const member of membersOf(value)) into.push(member)
  } else if (isFilter(step)) {
    for (const candidate of candidatesIn(value)) if (holds(step, candidate)) into.push(candidate)
  } else if (typeof step !== 'object') {
    const member = memberOf(value, step)
    if (member !== undefined) into.push(member)
  } else if (step.op === 'itself') {
    if (holds(step.filter, value)) into.push(value)
  } else if (isArray(value) || isObject(value)) {
    into.push(step.op === 'size' ? membersOf(value).length : value)
    if (step.op === 'descend') for (const member of membersOf(value)) take(member, step, into)
  }
}

function membersOf(value: Json): readonly Json[] {
  const members = isArray(value) ? value : isObject(value) ? keysOf(value).map((key) => value[key] as Json) : []
  spend(4 * members.length)
  return members
}

/** A filter looks at each item of an array, and at an object itself. */
export const candidatesIn = (value: Json): readonly Json[] => (isArray(value) ? value : isObject(value) ? [value] : [])

/** The one value of a definite path, or the list of values of any other. */
export function operandOf(value: Json, path: JsonPath): Json | undefined {
  const values = selectJson(value, path)
  return isDefinite(path) ? values[0] : values
}

export function holds(filter: Filter, value: Json): boolean {
  spend(8)
  if (filter.op === 'not') return !holds(filter.filter, value)
  if ('filters' in filter) return filter.filters[filter.op === 'and' ? 'every' : 'some']((one) => holds(one, value))
  const operand = operandOf(value, filter.path)
  if (filter.op === '=~') return (isArray(operand) ? operand : [operand]).some((one) => matches(filter, one))
  if (operand === undefined) return false
  if (filter.op === 'exists') return true
  if (filter.op === 'sameType') return filter.example === undefined || typeOf(operand) === typeOf(filter.example)
  if (filter.op === '==') return looselyEqual(operand, filter.value)
  const order = orderOf(operand, filter.value)
  return filter.op === '<' ? order < 0 : filter.op === '<=' ? order <= 0 : filter.op === '>' ? order > 0 : order >= 0
}

const regexOf = memo(({ regex }: { readonly regex: string }) => tryCompileRegex(regex))

/** What is neither text, a number nor a boolean counts as empty text, and so does a missing value. */
function matches(filter: { readonly regex: string }, value: Json | undefined): boolean {
  const text = value == null || isArray(value) || isObject(value) ? '' : scalarText(value)
  spend(text.length >> 4)
  return regexOf(filter)?.matches(text) ?? false
}

/** A number equals the text that spells it. */
function looselyEqual(actual: Json, wanted: Json): boolean {
  if (typeof actual === 'string' && isNumber(wanted)) return actual === literalOf(wanted)
  if (isNumber(actual) && typeof wanted === 'string') return NUMERAL.test(wanted) && sameJson(actual, numberOf(wanted))
  return sameJson(actual, wanted)
}

/** NaN for values that have no order. */
function orderOf(a: Json, b: Json): number {
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1
  if (!isNumber(a) || !isNumber(b)) return Number.NaN
  const [left, right] = [literalOf(a), literalOf(b)]
  return /^-?\d+,-?\d+$/.test(`${left},${right}`) ? Number(BigInt(left) - BigInt(right)) : Number(left) - Number(right)
}

/** A value as Java prints it once parsed: `1.50` is `1.5`, and `1e3` is `1000.0`. */
export function scalarText(value: Json): string {
  const text = textOf(value)
  if (!isNumber(value) || text.length > LONGEST_DOUBLE || !/[.e]/i.test(text)) return text
  const double = String(Number(text))
  return /^-?\d+$/.test(double) ? `${double}.0` : double
}

/** The path without its filters, for a person. */
export function formatJsonPath(path: JsonPath): string {
  const textFor = (step: JsonStep): string => {
    if (typeof step !== 'object') return formatPath([step]).slice(1)
    return step.op === 'descend' ? '.' : step.op === 'size' ? '.size()' : ''
  }
  return `$${path.map(textFor).join('')}`
}
