import { spend } from '../../base/budget.ts'
import { type Random, randomInt, randomText } from '../../base/random.ts'
import { checkLength, itemsOf, joined, type Value } from '../../syntax/handlebars/value.ts'
import { type Family, fail, option, type Use, wholeNumber } from './arguments.ts'
import { decimalNumber } from './math.ts'

const between = (first: string, last: string): string => {
  const from = first.charCodeAt(0)
  return String.fromCharCode(...Array.from({ length: last.charCodeAt(0) - from + 1 }, (_, at) => from + at))
}

const DIGITS = between('0', '9')
const LETTERS = between('a', 'z')
const ALPHABETS = new Map([
  ['ALPHANUMERIC', LETTERS + DIGITS],
  ['ALPHABETIC', LETTERS],
  ['NUMERIC', DIGITS],
  ['HEXADECIMAL', DIGITS + between('a', 'f')],
  ['ALPHANUMERIC_AND_SYMBOLS', between('!', '}')],
])
/** What WireMock draws from for a type that it does not know. */
const ASCII = between(' ', '~')
const CHUNK = 10_000
const INTEGERS = 2 ** 31

export function randomUuid(random: Random): string {
  const hex = (length: number): string => randomText(random, '0123456789abcdef', length)
  return `${hex(8)}-${hex(4)}-4${hex(3)}-${randomText(random, '89ab', 1)}${hex(3)}-${hex(12)}`
}

function randomValue(use: Use): Value {
  const { hash, host } = use
  const type = option(use, 'type') ?? 'ALPHANUMERIC'
  const length = wholeNumber(hash.get('length') ?? 36, 'length')
  if (length < 0) fail('length is negative')
  checkLength(length)
  spend(4 * length)
  const cased = (text: string): string => (hash.get('uppercase') === true ? text.toUpperCase() : text.toLowerCase())
  if (type === 'UUID') return cased(randomUuid(host.random))
  // A text that grows letter by letter takes many times its size in memory until it is first read.
  const sizes = Array.from({ length: Math.ceil(length / CHUNK) }, (_, at) => Math.min(CHUNK, length - at * CHUNK))
  return joined(sizes, (size) => cased(randomText(host.random, ALPHABETS.get(type) ?? ASCII, size)))
}

/** As in WireMock, `upper` itself never occurs. */
function randomInteger({ hash, host }: Use): Value {
  const lower = wholeNumber(hash.get('lower') ?? -INTEGERS, 'lower')
  const upper = wholeNumber(hash.get('upper') ?? INTEGERS - 1, 'upper')
  return lower < upper ? randomInt(host.random, lower, upper - 1) : fail('upper must be above lower')
}

function randomDecimal(use: Use): Value {
  const lower = Number(option(use, 'lower') ?? Number.MIN_VALUE)
  const upper = Number(option(use, 'upper') ?? Number.MAX_VALUE)
  if (!(lower < upper)) fail('upper must be a number above lower')
  const share = use.host.random()
  return decimalNumber(lower * (1 - share) + upper * share)
}

function pickRandom({ params, hash, host }: Use): Value {
  const left = [...(itemsOf(params[0]) ?? params)]
  if (left[0] == null) fail('it has nothing to pick from')
  const take = (): Value => {
    const at = randomInt(host.random, 0, left.length - 1)
    const picked = left[at]
    left[at] = left.at(-1)
    left.pop()
    return picked
  }
  const count = wholeNumber(hash.get('count') ?? 0, 'count')
  return count > 0 ? Array.from({ length: Math.min(count, left.length) }, take) : take()
}

export const RANDOM: Family = { randomValue, randomInt: randomInteger, randomDecimal, pickRandom }
