// Arithmetic on decimals, as Java's BigDecimal does it.
import { spend } from '../../base/budget.ts'
import { LIMITS } from '../../base/limits.ts'
import { quoted } from '../../base/words.ts'
import type { Value } from '../../syntax/handlebars/value.ts'
import { numberOf } from '../../syntax/json/value.ts'
import { type Family, fail, required, type Use } from './arguments.ts'

/** The number `digits / 10 ** scale`. */
interface Decimal {
  readonly digits: bigint
  readonly scale: number
}

/** WireMock takes any text that is no number for 0. */
function decimalOf(value: Value): Decimal {
  const text = required(value, 'a number')
  if (text.length > LIMITS.numberLength) fail(`a number has more than ${LIMITS.numberLength} digits`)
  const [, sign = '', whole = '', fraction = '', exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text) ?? []
  const scale = fraction.length - Number(exponent)
  spend(50 + 10 * (text.length + Math.abs(scale)))
  const digits = BigInt(`${sign}0${whole}${fraction}`)
  return scale < 0 ? { digits: digits * 10n ** BigInt(-scale), scale: 0 } : { digits, scale }
}

const magnitude = (number: bigint): bigint => (number < 0n ? -number : number)

/** A half is rounded away from zero. */
function divided(dividend: bigint, divisor: bigint): bigint {
  const rounded = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor))
  return dividend < 0n === divisor < 0n ? rounded : -rounded
}

function calculate(left: Decimal, operator: string, right: Decimal): Decimal {
  const scale = Math.max(left.scale, right.scale)
  const aligned = (one: Decimal): bigint => one.digits * 10n ** BigInt(scale - one.scale)
  if ((operator === '/' || operator === '%') && right.digits === 0n) fail('it cannot divide by zero')
  switch (operator) {
    case '+':
      return { digits: aligned(left) + aligned(right), scale }
    case '-':
      return { digits: aligned(left) - aligned(right), scale }
    case '*':
    case 'x':
      return { digits: left.digits * right.digits, scale: left.scale + right.scale }
    case '/':
      // The quotient has as many decimals as the dividend, so 7 / 2 is 4.
      return { digits: divided(left.digits * 10n ** BigInt(right.scale), right.digits), scale: left.scale }
    case '%':
      return { digits: aligned(left) % aligned(right), scale }
    default:
      return fail(`${quoted(operator)} is no operator`)
  }
}

/** A number that prints with a decimal point, as Java's doubles do. */
export const decimalNumber = (number: number): Value => numberOf(String(number).replace(/^-?\d+$/, '$&.0'))

function math({ params }: Use): Value {
  if (params.length !== 3) fail("it needs two numbers with an operator between them, such as 3 '+' 2")
  const { digits, scale } = calculate(decimalOf(params[0]), required(params[1], 'its operator'), decimalOf(params[2]))
  return scale ? decimalNumber(Number(`${digits}e-${scale}`)) : numberOf(String(digits))
}

export const MATH: Family = { math }
