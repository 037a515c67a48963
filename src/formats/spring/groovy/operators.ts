// `+` and `as`. Each gives undefined where its result is not plain from the text.
import { textOf } from '../../../syntax/json/value.ts'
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
