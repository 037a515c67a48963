// JSONPath as Jayway's library, which WireMock uses, evaluates it.

import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { cut } from '../../base/words.ts'
import {
  isArray,
  isNumber,
  isObject,
  type Json,
  keysOf,
  memberOf,
  stringifyJson,
  textOf,
  typeOf,
} from '../json/value.ts'
import { tryCompileRegex } from '../regex/regex.ts'
import { RELATIONS } from './relations.ts'
import { type Filter, isDefinite, isFilter, type JsonPath, type JsonStep, type Relation } from './syntax.ts'
import { ANY, formatPath } from './value-path.ts'

/** A longer literal is read as a decimal and not as a double. */
const LONGEST_DOUBLE = 18

/** Every value that the path selects, in the order of the document. */
export function selectJson(start: Json, path: JsonPath, root = start): readonly Json[] {
  let values: readonly Json[] = [start]
  for (const step of path) {
    const next: Json[] = []
    for (const value of values) take(value, step, root, next)
    values = next
  }
  return values
}

function take(value: Json, step: JsonStep, root: Json, into: Json[]): void {
  spend(4)
  if (step === ANY) {
    for (const member of membersOf(value)) into.push(member)
  } else if (isFilter(step)) {
    for (const candidate of candidatesIn(value)) if (holds(step, candidate, root)) into.push(candidate)
  } else if (typeof step !== 'object') {
    const member = memberOf(value, step)
    if (member !== undefined) into.push(member)
  } else if (step.op === 'itself') {
    if (holds(step.filter, value, root)) into.push(value)
  } else if (step.op === 'root') {
    into.push(root)
  } else if (step.op === 'union') {
    for (const member of step.members) take(value, member, root, into)
  } else if (step.op === 'slice') {
    if (isArray(value)) for (const item of membersOf(value).slice(step.from, step.to)) into.push(item)
  } else if (isArray(value) || isObject(value)) {
    into.push(step.op === 'size' ? membersOf(value).length : value)
    if (step.op === 'descend') for (const member of membersOf(value)) take(member, step, root, into)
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
export function operandOf(value: Json, path: JsonPath, root = value): Json | undefined {
  const values = selectJson(value, path, root)
  return isDefinite(path) ? values[0] : values
}

export function holds(filter: Filter, value: Json, root = value): boolean {
  spend(8)
  if (filter.op === 'not') return !holds(filter.filter, value, root)
  if ('filters' in filter)
    return filter.filters[filter.op === 'and' ? 'every' : 'some']((one) => holds(one, value, root))
  const operand = operandOf(value, filter.path, root)
  if (filter.op === '=~') return (isArray(operand) ? operand : [operand]).some((one) => matches(filter, one))
  if (operand === undefined) return false
  if (filter.op === 'exists') return true
  if (filter.op === 'sameType') return filter.example === undefined || typeOf(operand) === typeOf(filter.example)
  if (filter.op !== 'relation') return RELATIONS[filter.op](operand, filter.value)
  const other = 'value' in filter.other ? filter.other.value : operandOf(value, filter.other.path, root)
  return other !== undefined && RELATIONS[filter.name](operand, other)
}

const regexOf = memo(({ regex }: { readonly regex: string }) => tryCompileRegex(regex))

/** What is neither text, a number nor a boolean counts as empty text, and so does a missing value. */
function matches(filter: { readonly regex: string }, value: Json | undefined): boolean {
  const text = value == null || isArray(value) || isObject(value) ? '' : scalarText(value)
  spend(text.length >> 4)
  return regexOf(filter)?.matches(text) ?? false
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
    if (step.op === 'slice') return `[${step.from ?? ''}:${step.to ?? ''}]`
    if (step.op === 'union') return `[${step.members.map((member) => JSON.stringify(member))}]`
    return step.op === 'descend' ? '.' : step.op === 'size' ? '.size()' : ''
  }
  const fromRoot = path.slice(1 + path.findLastIndex((step) => typeof step === 'object' && step.op === 'root'))
  return `$${fromRoot.map(textFor).join('')}`
}

/** As it is written, after its first path. */
export const formatRelation = ({ name, other }: Relation): string =>
  `${name} ${'value' in other ? cut(stringifyJson(other.value)) : formatJsonPath(other.path)}`
