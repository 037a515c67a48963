// A value as the stub sees it: an example, and what else it allows.
import { spend } from '../../../base/budget.ts'
import { latin1Text } from '../../../base/bytes.ts'
import { seededRandom } from '../../../base/random.ts'
import type { Located } from '../../../syntax/groovy/syntax.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import { isNumber, textOf } from '../../../syntax/json/value.ts'
import { checkRegex, RegexSyntaxError } from '../../../syntax/regex/regex.ts'
import { sampleRegex } from '../../../syntax/regex/sample.ts'
import { fileText } from '../../file-text.ts'
import type { Place } from '../../place.ts'
import { escapeRegex } from '../../stubs/checks.ts'
import type { Files } from '../../stubs/origin.ts'
import { sampleOfRegex } from '../../stubs/samples/text.ts'
import { isKind, isScalar, type Pattern, refuse, type Scalar, type Value } from './values.ts'
import { escapedForXml, isXml, startsAsXml } from './xml-text.ts'

export interface Context {
  /** The statement that is being read. */
  readonly at: Located
  /** The consumer sends a request and an input, and receives a response and an output. */
  readonly isSent: boolean
  readonly files: Files
  readonly place: Place
}

export interface Leaf {
  readonly example: Scalar
  /** What the stub accepts, or what the provider may answer. */
  readonly regex?: string | undefined
  /** Whether the provider may answer with another value, which no regex describes. */
  readonly isFree?: boolean
}

/** The value without `consumer(…)` or `producer(…)` around it, and with a text file read. */
export function bare(value: Value, context: Context): Value {
  if (isKind(value, 'unknown')) throw value.fault
  if (isKind(value, 'consumer') || isKind(value, 'producer')) return bare(value.value, context)
  if (!isKind(value, 'file') || value.as === 'bytes') return value
  const bytes = context.files(value.name, context.place)
  return value.as === 'latin1' ? latin1Text(bytes) : fileText(bytes, context.place)
}

/** What the consumer's side holds. */
export function consumerSide(value: Value, context: Context): Value {
  const own = bare(value, context)
  return isKind(own, 'sides') ? consumerSide(own.consumer, context) : own
}

/** A text, number or boolean. `quote` turns the plain parts of a string that holds a regex into a regex. */
export function leafOf(given: Value, context: Context, quote = escapeRegex): Leaf {
  const value = bare(given, context)
  if (isScalar(value)) return { example: value }
  if (value.is === 'regex') return { example: exampleOf(value, context), regex: checked(value.regex, context) }
  if (value.is === 'sides') return bothSides(value.consumer, value.producer, context, quote)
  if (value.is === 'execute')
    return refuse(context.at, "has execute(…) on the consumer's side, where a value is needed")
  if (value.is !== 'text') return refuse(context.at, 'holds a value that cannot stand there')
  const leaves = value.parts.map((part) => leafOf(part, context))
  const example = filled(value.parts, leaves)
  if (leaves.every(({ regex, isFree }) => regex === undefined && !isFree)) return { example }
  const regexes = leaves.map(({ example, regex, isFree }) =>
    regex === undefined && !isFree ? quote(textOf(example)) : `(?:${unanchored(regex ?? '.*')})`,
  )
  return { example, regex: regexes.join('') }
}

/** Spring escapes the values in a string when that makes XML of it. */
function filled(parts: readonly Value[], leaves: readonly Leaf[]): string {
  const texts = leaves.map(({ example }) => textOf(example))
  if (!startsAsXml(parts[0])) return texts.join('')
  const escaped = texts.map((text, at) => (typeof parts[at] === 'string' ? text : escapedForXml(text))).join('')
  return isXml(escaped) ? escaped : texts.join('')
}

export const textFrom = (value: Value, context: Context): string => textOf(leafOf(value, context).example)

const unanchored = (regex: string): string => regex.replace(/^\^/, '').replace(/(?<!\\)\$$/, '')

function bothSides(consumer: Value, given: Value, context: Context, quote: (text: string) => string): Leaf {
  const producer = isKind(given, 'execute') ? given : bare(given, context)
  if (context.isSent) {
    const own = bare(consumer, context)
    const isExample = isScalar(producer) && producer !== null
    if (isExample && isKind(own, 'regex')) return { example: producer, regex: checked(own.regex, context) }
    const leaf = leafOf(own, context, quote)
    return isExample && leaf.regex !== undefined ? { ...leaf, example: producer } : leaf
  }
  const { example } = leafOf(consumer, context)
  if (isKind(producer, 'regex')) return { example, regex: checked(producer.regex, context) }
  return { example, isFree: !isScalar(producer) || textOf(producer) !== textOf(example) }
}

export function checked(regex: string, { at }: Context): string {
  try {
    return checkRegex(regex)
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error
    return refuse(at, `has a regex that cannot be used: ${error.message}`)
  }
}

const TRIES = 20
const STEPS_PER_SAMPLE = 1_000
const STEPS_PER_CHARACTER = 100

/** Spring makes up a new example in each build. This one is the same each time. */
function exampleOf({ regex, type, example }: Pattern, context: Context): Scalar {
  checked(regex, context)
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const first = example === undefined ? sampleOfRegex(regex) : textOf(example)
    const text = attempt ? sampleRegex(regex, seededRandom(regex + attempt)) : first
    spend(STEPS_PER_SAMPLE + STEPS_PER_CHARACTER * (text?.length ?? 0))
    if (text === undefined || (text === '' && attempt < TRIES - 1)) continue
    if (type === 'string') return text
    const json = tryParseJson(text)
    if (type === 'number' && isNumber(json)) return json
    if (type === 'boolean' && typeof json === 'boolean') return json
  }
  return refuse(context.at, `has a regex for which no ${type} could be made up; give an example beside it`)
}
