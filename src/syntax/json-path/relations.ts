// How Jayway's library compares two values.
import { spend } from '../../base/budget.ts'
import { sameJson } from '../json/equality.ts'
import { isArray, isNumber, type Json, literalOf, numberOf } from '../json/value.ts'
import type { Relation } from './syntax.ts'

const NUMERAL = /^-?\d{1,100}(?:\.\d{1,100})?(?:e[+-]?\d{1,9})?$/i

export const RELATIONS: Readonly<Record<Relation['name'], (a: Json, b: Json) => boolean>> = {
  '==': looselyEqual,
  '<': (a, b) => orderOf(a, b) < 0,
  '<=': (a, b) => orderOf(a, b) <= 0,
  '>': (a, b) => orderOf(a, b) > 0,
  '>=': (a, b) => orderOf(a, b) >= 0,
  in: (a, b) => hasItem(b, a),
  contains: (a, b) => (typeof a === 'string' ? typeof b === 'string' && a.includes(b) : hasItem(a, b)),
  size: (a, b) => (typeof a === 'string' || isArray(a)) && a.length === b,
  empty: (a, b) => (typeof a === 'string' || isArray(a)) && (a.length === 0) === b,
  subsetof: (a, b) => isArray(a) && isArray(b) && a.every((item) => hasItem(b, item)),
  anyof: (a, b) => isArray(a) && a.some((item) => hasItem(b, item)),
  noneof: (a, b) => isArray(a) && isArray(b) && !a.some((item) => hasItem(b, item)),
}

function hasItem(list: Json, wanted: Json): boolean {
  if (!isArray(list)) return false
  spend(4 * list.length)
  return list.some((item) => looselyEqual(item, wanted))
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
