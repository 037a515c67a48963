import { LIMITS } from '../../base/limits.ts'
import { type JsonNumber, numberOf } from '../json/value.ts'

/** The number that a literal such as `1_000L`, `0xFF` or `2.50` stands for. Undefined when it is malformed. */
export function groovyNumber(literal: string, isNegative: boolean): JsonNumber | undefined {
  if (literal.length > LIMITS.numberLength) return undefined
  const sign = isNegative ? '-' : ''
  const text = literal.replaceAll('_', '').toLowerCase()
  const whole = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)[lig]?$/.exec(text)?.[1]
  if (whole) return numberOf(String(BigInt(whole.replace(/^0(?=\d)/, '0o')) * (isNegative ? -1n : 1n)))
  const [, digits, suffix] = /^((?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)([gdf]?)$/.exec(text) ?? []
  if (digits === undefined) return undefined
  // A decimal keeps its zeros. A double or float drops them, but for one after the point.
  if (suffix !== 'd' && suffix !== 'f') return numberOf(sign + digits)
  const value = Number(digits)
  return Number.isFinite(value) ? numberOf(sign + String(value).replace(/^\d+$/, '$&.0')) : undefined
}
