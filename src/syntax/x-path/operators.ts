// Comparison and arithmetic.
import { spend } from '../../base/budget.ts'
import type { Operator } from './syntax.ts'
import { asBoolean, asNumber, stringValue, type Value } from './values.ts'

type Plain = string | number | boolean
type OnValues = Exclude<Operator, 'or' | 'and' | '|'>

const ARITHMETIC: Partial<Record<OnValues, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
}

/** A comparison of nodes holds if it holds for one of them. */
export function operate(operator: OnValues, left: Value, right: Value): Value {
  const arithmetic = ARITHMETIC[operator]
  if (arithmetic) return arithmetic(asNumber(left), asNumber(right))
  const others = comparable(right, left)
  return comparable(left, right).some((one) => others.some((other) => compare(operator, one, other)))
}

function comparable(value: Value, other: Value): readonly Plain[] {
  if (typeof value !== 'object') return [value]
  return typeof other === 'boolean' ? [asBoolean(value)] : value.map(stringValue)
}

function compare(operator: OnValues, a: Plain, b: Plain): boolean {
  spend(2)
  if (operator === '=' || operator === '!=') return isEqual(a, b) === (operator === '=')
  const [left, right] = [asNumber(a), asNumber(b)]
  if (operator === '<') return left < right
  if (operator === '<=') return left <= right
  return operator === '>' ? left > right : left >= right
}

function isEqual(a: Plain, b: Plain): boolean {
  if (typeof a === 'boolean' || typeof b === 'boolean') return asBoolean(a) === asBoolean(b)
  return typeof a === 'number' || typeof b === 'number' ? asNumber(a) === asNumber(b) : a === b
}
