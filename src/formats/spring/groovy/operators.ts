// `+`, `as` and typed variables. Each gives undefined where its result is not plain from the text.
import { isNumber, numberOf, textOf } from '../../../syntax/json/value.ts'
import { isKind, isScalar, joined, type Value } from './values.ts'

export function sumOf(terms: readonly Value[]): Value | undefined {
  if (terms.every((term) => isKind(term, 'list'))) return { is: 'list', items: terms.flatMap(({ items }) => items) }
  if (terms.every((term) => isKind(term, 'map'))) {
    return { is: 'map', entries: new Map(terms.flatMap(({ entries }) => [...entries])) }
  }
  if (terms.every((term): term is number => Number.isSafeInteger(term))) {
    const sum = terms.reduce((total, term) => total + term)
    // Past this, Groovy's integers wrap around.
    return Math.abs(sum) < 2 ** 31 ? sum : undefined
  }
  return typeof terms[0] === 'string' || isKind(terms[0], 'text') ? joined(terms) : undefined
}

const isAscii = (value: Value): value is number => Number.isInteger(value) && Number(value) >= 0 && Number(value) < 128

export function castOf(value: Value, type: string): Value | undefined {
  if (type === 'String') return value !== null && isScalar(value) ? textOf(value) : undefined
  if (type === 'byte[]' && isKind(value, 'list') && value.items.every(isAscii)) {
    return value.items.map((code) => String.fromCharCode(code)).join('')
  }
  if (/^Map\b/.test(type)) return isKind(value, 'map') ? value : undefined
  return /^(?:List|Collection)\b|\[\]$/.test(type) && !/^byte/i.test(type) && isKind(value, 'list') ? value : undefined
}

/** What a variable of that type holds once it is set to `value`, since Groovy converts as it assigns. */
export function convertedTo(type: string, value: Value): Value | undefined {
  if (value === null) return /^[a-z]/.test(type) && !/^(?:def|var|final)$/.test(type) ? undefined : null
  if (type === 'String')
    return isKind(value, 'list') || isKind(value, 'map') ? undefined : (castOf(value, type) ?? value)
  if (/^boolean$/i.test(type)) return typeof value === 'boolean' ? value : undefined
  if (/Set$/.test(type)) return isKind(value, 'list') && isKeptAsSet(type, value.items) ? value : undefined
  const digits = isNumber(value) ? textOf(value) : ''
  if (/^(?:int|Integer|long|Long|Short|BigInteger)$/.test(type)) return /^-?\d+$/.test(digits) ? value : undefined
  if (!/^(?:double|float)$/i.test(type)) return value
  return digits ? numberOf(String(Number(digits)).replace(/^-?\d+$/, '$&.0')) : undefined
}

/** A plain `Set` keeps the order of its items, and drops those that come again. */
const isKeptAsSet = (type: string, items: readonly Value[]): boolean =>
  /^(?:LinkedHash)?Set$/.test(type) && new Set(items.map((item) => JSON.stringify(item))).size === items.length
