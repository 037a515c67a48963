import { field, isArray, isNumber, isObject, type Json, type JsonNumber, keysOf, literalOf } from './value.ts'

const LITERAL = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i

/** One spelling per value: significant digits and an exponent, so that `1e999999999` is never written out. */
function canonicalNumber(value: JsonNumber): string {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = LITERAL.exec(literalOf(value)) ?? []
  const digits = (whole + fraction).replace(/^0+/, '')
  let end = digits.length
  while (digits[end - 1] === '0') end--
  if (end === 0) return '0'
  return `${sign}${digits.slice(0, end)}e${BigInt(exponent) + BigInt(digits.length - end - fraction.length)}`
}

/** Deep equality, with numbers by value and keys in any order. */
export function sameJson(a: Json, b: Json): boolean {
  if (a === b) return true
  if (typeof a !== 'object' && typeof b !== 'object') return false
  if (isNumber(a)) return isNumber(b) && canonicalNumber(a) === canonicalNumber(b)
  if (isArray(a)) return isArray(b) && a.length === b.length && a.every((item, at) => sameJson(item, b[at] as Json))
  if (!isObject(a) || !isObject(b)) return false
  const keys = keysOf(a)
  return (
    keys.length === keysOf(b).length &&
    keys.every((key) => field(b, key) !== undefined && sameJson(a[key] as Json, b[key] as Json))
  )
}

/** A text that two scalars share exactly when `sameJson` holds; empty for anything else. */
export function scalarKey(value: Json | undefined): string {
  if (isNumber(value)) return canonicalNumber(value)
  return value === undefined || isArray(value) || isObject(value) ? '' : JSON.stringify(value)
}
