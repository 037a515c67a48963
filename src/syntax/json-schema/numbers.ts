// Arithmetic on numbers as they are written: a double cannot tell 2^63 from 2^63 - 1, nor find 0.3 a multiple of 0.1.
import { spend } from '../../base/budget.ts'
import { type JsonNumber, literalOf } from '../json/value.ts'

/** `digits` times ten to the `exponent`. The digits end in no zero. */
interface Decimal {
  readonly digits: bigint
  readonly exponent: number
}

const LITERAL = /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i
/** More than the digits of any literal can make up for, so a longer shift would give the same verdict. */
const LONGEST_SHIFT = 4_000

export const doubleOf = (value: JsonNumber): number => (typeof value === 'number' ? value : Number(value.literal))

function decimalOf(value: JsonNumber): Decimal {
  const [, whole = '0', fraction = '', exponent = '0'] = LITERAL.exec(literalOf(value)) ?? []
  const all = whole + fraction
  spend(30 + all.length)
  let end = all.length
  while (all[end - 1] === '0') end--
  if (end === 0 || all[end - 1] === '-') return { digits: 0n, exponent: 0 }
  return { digits: BigInt(all.slice(0, end)), exponent: Number(exponent) + all.length - end - fraction.length }
}

/** Both as whole numbers of the same unit. */
function aligned(first: JsonNumber, second: JsonNumber): readonly [bigint, bigint] {
  const [a, b] = [decimalOf(first), decimalOf(second)]
  const shift = Math.min(Math.abs(a.exponent - b.exponent) || 0, LONGEST_SHIFT)
  spend(shift)
  const scale = 10n ** BigInt(shift)
  return a.exponent > b.exponent ? [a.digits * scale, b.digits] : [a.digits, b.digits * scale]
}

/** Below zero if the first is less, zero if they are equal, and else above zero. */
export function compareNumbers(first: JsonNumber, second: JsonNumber): number {
  if (typeof first === 'number' && typeof second === 'number') return first - second
  if (doubleOf(first) !== doubleOf(second)) return doubleOf(first) - doubleOf(second)
  const [a, b] = aligned(first, second)
  return Number(a - b)
}

export const isWhole = (value: JsonNumber): boolean =>
  typeof value === 'number' ? Number.isInteger(value) : decimalOf(value).exponent >= 0

/** A step of zero, which no schema may have, allows anything. */
export function isMultiple(value: JsonNumber, step: JsonNumber): boolean {
  const [a, b] = aligned(value, step)
  return b === 0n || a % b === 0n
}
