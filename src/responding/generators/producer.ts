// What each generator does. Serving and `lint` share it, so a warning and a fallback cannot disagree.

import { LIMITS, LimitError } from '../../base/limits.ts'
import { memo } from '../../base/memo.ts'
import { type Random, randomInt, randomText, seededRandom } from '../../base/random.ts'
import type { Generator } from '../../contract/generator.ts'
import { parseDateExpression } from '../../syntax/dates/expression.ts'
import { formatDate } from '../../syntax/dates/format.ts'
import { type DateKind, datePatternFault } from '../../syntax/dates/match.ts'
import { isArray, isObject, type Json, numberOf } from '../../syntax/json/value.ts'
import { tryCompileRegex } from '../../syntax/regex/regex.ts'
import { sampleRegex } from '../../syntax/regex/sample.ts'
import { captures } from '../captures.ts'
import { retype } from '../retype.ts'
import { convert, evaluate, parseStateExpression } from './provider-state.ts'
import type { Source } from './source.ts'

/** Makes a value, or says why the generator never can. */
type Producer = ((source: Source) => Json | undefined) | { readonly fault: string }

const DIGITS = '0123456789'
const HEX = `${DIGITS}abcdef`
const ALPHANUMERIC = `${DIGITS}abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ`

/** A value in the example's JSON type where it allows; undefined when the example has to stay. */
export function generate(generator: Generator, example: Json, source: Source): Json | undefined {
  const producer = producerOf(generator)
  const value = 'fault' in producer ? undefined : producer(source)
  return value === undefined || generator.type === 'ProviderState' ? value : retype(value, example)
}

/** Only a state's parameter can stand for a whole array or object. */
export const canReplace = (generator: Generator, example: Json): boolean =>
  generator.type === 'ProviderState' || !(isArray(example) || isObject(example))

/** Why the generator can never give a value, as a clause. */
export function generatorFault(generator: Generator): string | undefined {
  const producer = producerOf(generator)
  return 'fault' in producer ? producer.fault : undefined
}

const producerOf = memo((generator: Generator): Producer => {
  switch (generator.type) {
    case 'RandomInt':
      return integers(generator.min, generator.max)
    case 'RandomDecimal':
      return sized(generator.digits, 1, (random) => decimal(random, generator.digits))
    case 'RandomHexadecimal':
      return sized(generator.digits, 1, (random) => randomText(random, HEX, generator.digits))
    case 'RandomString':
      return sized(generator.size, 0, (random) => randomText(random, ALPHANUMERIC, generator.size))
    case 'RandomBoolean':
      return ({ random }) => random() < 0.5
    case 'Regex':
      return samples(generator.regex)
    case 'Uuid':
      return uuids(generator.format)
    case 'Date':
    case 'Time':
    case 'DateTime':
      return dates(generator.type.toLowerCase() as DateKind, generator.format, generator.expression)
    case 'ProviderState':
      return stateValues(generator.expression, generator.dataType)
    case 'MockServerURL':
      return links(generator.regex, generator.example)
  }
})

function integers(min: number, max: number): Producer {
  const low = Math.max(Math.ceil(min), Number.MIN_SAFE_INTEGER)
  const high = Math.min(Math.floor(max), Number.MAX_SAFE_INTEGER)
  if (low <= high) return ({ random }) => randomInt(random, low, high)
  return { fault: `no integer within ±2^53 lies between its min ${min} and its max ${max}` }
}

function sized(size: number, least: number, make: (random: Random) => Json): Producer {
  if (size > LIMITS.generatedLength) return { fault: new LimitError('generatedLength', `its size of ${size}`).message }
  if (Number.isInteger(size) && size >= least) return ({ random }) => make(random)
  return { fault: `its size of ${size} is not a whole number of at least ${least}` }
}

/** Starts and ends with a digit other than 0, so that it keeps its digits and its fraction in any parser. */
function decimal(random: Random, digits: number): Json {
  const edge = (): number => randomInt(random, 1, 9)
  if (digits === 1) return edge() / 10
  const all = `${edge()}${randomText(random, DIGITS, digits - 2)}${edge()}`
  const point = randomInt(random, 1, Math.min(digits - 1, 15))
  return numberOf(`${all.slice(0, point)}.${all.slice(point)}`)
}

function samples(regex: string): Producer {
  if (!tryCompileRegex(regex)) return { fault: `its regex ${regex} is invalid` }
  const trial = seededRandom(regex)
  for (let attempt = 0; attempt < 3; attempt++) {
    if (sampleRegex(regex, trial) !== undefined) return ({ random }) => sampleRegex(regex, random)
  }
  return { fault: `no text of at most ${LIMITS.generatedLength} characters was found for its regex ${regex}` }
}

const UUID_FORMATS = new Map<string, (uuid: string) => string>([
  ['lower-case-hyphenated', (uuid): string => uuid],
  ['upper-case-hyphenated', (uuid): string => uuid.toUpperCase()],
  ['simple', (uuid): string => uuid.replaceAll('-', '')],
  ['urn', (uuid): string => `urn:uuid:${uuid}`],
])

function uuids(format: string | undefined): Producer {
  const spell = UUID_FORMATS.get(format?.toLowerCase() || 'lower-case-hyphenated')
  if (!spell) return { fault: `its format ${format} is none of ${[...UUID_FORMATS.keys()].join(', ')}` }
  return ({ random }) => {
    const hex = (length: number): string => randomText(random, HEX, length)
    return spell(`${hex(8)}-${hex(4)}-4${hex(3)}-${randomText(random, '89ab', 1)}${hex(3)}-${hex(12)}`)
  }
}

function dates(kind: DateKind, format: string | undefined, expression = ''): Producer {
  const fault = format && datePatternFault(format)
  if (fault) return { fault: `its pattern ${format} is invalid: ${fault}` }
  const move = parseDateExpression(kind, expression)
  if (!move) return { fault: `its expression "${expression}" is not a ${kind} expression` }
  const at = (now: number): string | undefined => {
    const date = new Date(move(now))
    return date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999 ? formatDate(kind, format, date) : undefined
  }
  if (at(Date.now()) === undefined) return { fault: `its expression "${expression}" leaves the years 1 to 9999` }
  return ({ now }) => at(now)
}

function stateValues(expression: string, dataType: string | undefined): Producer {
  const pieces = parseStateExpression(expression)
  if (!pieces) return { fault: `its expression "${expression}" lacks a closing brace` }
  return ({ param }) => {
    const value = evaluate(pieces, param)
    return value === undefined ? undefined : convert(value, dataType)
  }
}

function links(regex: string, example: string): Producer {
  if (!tryCompileRegex(regex)) return { fault: `its regex ${regex} is invalid` }
  const [tail] = captures(regex, example)
  if (tail === undefined) return { fault: `its regex ${regex} captures no part of its example ${example}` }
  const path = /^(?:[/?#]|$)/.test(tail) ? tail : `/${tail}`
  return ({ baseUrl }) => baseUrl && baseUrl() + path
}
