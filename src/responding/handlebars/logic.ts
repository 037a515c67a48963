// Comparisons and variables.
import { doubleOf, isTruthy, itemsOf, printed, type Value } from '../../syntax/handlebars/value.ts'
import { isNumber } from '../../syntax/json/value.ts'
import { compileRegex } from '../../syntax/regex/regex.ts'
import { type Family, fail, givenOrKept, required, trimmed, type Use } from './arguments.ts'
import { Moment } from './dates.ts'

/** A test gives one side of its block, or else its `yes` or its `no`. */
const test =
  (holds: (params: readonly Value[]) => boolean) =>
  ({ params, hash, block }: Use): Value => {
    const result = holds(params)
    if (block) return result ? block.body() : block.inverse()
    return hash.get(result ? 'yes' : 'no') ?? result
  }

/** As in Java, values of different kinds are never equal: a query parameter is a list, and so equals no text. */
function isEqual(a: Value, b: Value): boolean {
  if (a == null || b == null) return a == null && b == null
  if (isNumber(a) && isNumber(b)) return doubleOf(a) === doubleOf(b)
  if (a instanceof Moment && b instanceof Moment) return a.time === b.time
  const [left, right] = [itemsOf(a), itemsOf(b)]
  if (left && right) return left.length === right.length && left.every((item, at) => isEqual(item, right[at]))
  if (typeof a !== 'object' || typeof b !== 'object') return a === b
  return a.constructor === b.constructor && printed(a) === printed(b)
}

function order([a, b]: readonly Value[]): number {
  if (isNumber(a) && isNumber(b)) return doubleOf(a) - doubleOf(b)
  if (a instanceof Moment && b instanceof Moment) return a.time - b.time
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : Number(a > b)
  return fail('it needs two numbers, two texts or two dates')
}

function contains([within, wanted]: readonly Value[]): boolean {
  if (within == null || wanted == null) return false
  return itemsOf(within)?.some((item) => isEqual(item, wanted)) ?? printed(within).includes(printed(wanted))
}

const matches = ([value, regex]: readonly Value[]): boolean =>
  compileRegex(required(regex, 'its regex')).matches(required(value, 'its value'))

/** WireMock's own two tests never give what follows `{{else}}`. */
const withoutElse =
  (holds: (params: readonly Value[]) => boolean) =>
  ({ params, block }: Use): Value => {
    const result = holds(params)
    return block ? (result ? block.body() : '') : result
  }

function assign(use: Use): Value {
  const text = trimmed(use.block?.body() ?? '')
  return givenOrKept(use, required(use.params[0], 'the name of its variable'), text)
}

function val(use: Use): Value {
  const { params, hash } = use
  return givenOrKept(use, hash.get('assign'), params[0] ?? hash.get('or') ?? hash.get('default'))
}

export const LOGIC: Family = {
  eq: test(([a, b]) => isEqual(a, b)),
  neq: test(([a, b]) => !isEqual(a, b)),
  gt: test((params) => order(params) > 0),
  gte: test((params) => order(params) >= 0),
  lt: test((params) => order(params) < 0),
  lte: test((params) => order(params) <= 0),
  and: test((params) => params.every(isTruthy)),
  or: test((params) => params.some(isTruthy)),
  not: test(([value]) => !isTruthy(value)),
  contains: withoutElse(contains),
  matches: withoutElse(matches),
  assign,
  val,
}
