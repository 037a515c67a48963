// The DSL's calls that give a value. Each gives undefined for arguments that it cannot take.
import { textOf } from '../../../syntax/json/value.ts'
import { escapeRegex } from '../../stubs/checks.ts'
import { CONSTANT_CALLS } from './constants.ts'
import { NAMED_PATTERNS } from './patterns.ts'
import { isKind, isScalar, type Pattern, type Value } from './values.ts'

type Call = (args: readonly Value[]) => Value | undefined

const none =
  (value: Value): Call =>
  (args): Value | undefined =>
    args.length ? undefined : value

const one =
  (read: (value: Value) => Value | undefined): Call =>
  ([first, ...others]): Value | undefined =>
    first === undefined || others.length ? undefined : read(first)

const named = (names: string, call: Call): [string, Call][] => names.split(' ').map((name) => [name, call])

/** `equalToJson` is `equal_to_json` in YAML. */
const yamlName = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)

const spelt = (names: string, callFor: (type: string) => Call): [string, Call][] =>
  names.split(' ').map((name) => [name, callFor(yamlName(name))])

const CALLS: ReadonlyMap<string, Call> = new Map([
  ...[...CONSTANT_CALLS, ...NAMED_PATTERNS].map(([name, value]) => [name, none(value)] as const),
  ...named('$ value', sides),
  ...named(
    'c client stub consumer',
    one((value) => ({ is: 'consumer', value })),
  ),
  ...named('p test producer', one(producer)),
  ['server', (args): Value | undefined => (args.length ? one(producer) : none('Server'))(args)],
  ['regex', one(patternOf)],
  ['optional', one(optional)],
  ['anyOf', anyOf],
  ['execute', one(() => ({ is: 'execute' }))],
  ['fromRequest', none({ is: 'fromRequest' })],
  ['file', file],
  ['fileAsBytes', one((name) => (typeof name === 'string' ? { is: 'file', name, as: 'bytes' } : undefined))],
  ['named', namedFile],
  ['absent', none({ is: 'strategy', type: 'absent', value: '' })],
  ...spelt('equalTo containing matching notMatching equalToJson equalToXml', (type) =>
    one((value) => ({ is: 'strategy', type, value })),
  ),
  ...spelt('byEquality byNull byDate byTime byTimestamp', (type) => none({ is: 'matcher', type })),
  ['byCommand', one(() => ({ is: 'matcher', type: 'by_command' }))],
  ['byRegex', one(byRegex)],
  ['byType', byType],
])

/** Undefined when the DSL has no such call. */
export const callFunction = (name: string, args: readonly Value[]): Value | undefined => CALLS.get(name)?.(args)

function producer(value: Value): Value {
  return { is: 'producer', value }
}

/** A value for one side alone holds for both. Beside a side, `anyNumber()` and its kin are the other one. */
function sides(args: readonly Value[]): Value | undefined {
  if (args.length !== 2) return args.length === 1 ? args[0] : undefined
  const pattern = args.find((arg) => isKind(arg, 'regex'))
  const [consumer, producer] = (['consumer', 'producer'] as const).map((side) => {
    const given = args.find((arg) => isKind(arg, side))
    return given ? given.value : pattern
  })
  if (consumer === undefined || producer === undefined || args.every((arg) => isKind(arg, 'regex'))) return undefined
  return { is: 'sides', consumer, producer }
}

export function patternOf(value: Value): Pattern | undefined {
  if (typeof value === 'string') return { is: 'regex', regex: value, type: 'string' }
  if (!isKind(value, 'text')) return isKind(value, 'regex') ? value : undefined
  const parts = value.parts.map((part) => (isKind(part, 'regex') ? `(?:${part.regex})` : part))
  return parts.every(isScalar) ? patternOf(parts.map(textOf).join('')) : undefined
}

function optional(value: Value): Value | undefined {
  const inner = isKind(value, 'consumer') || isKind(value, 'producer') ? value.value : value
  const pattern = patternOf(isScalar(inner) ? textOf(inner ?? '') : inner)
  return pattern && { ...pattern, regex: `(${pattern.regex})?` }
}

function anyOf(args: readonly Value[]): Value | undefined {
  if (!args.length || !args.every((arg) => typeof arg === 'string')) return undefined
  return { is: 'regex', regex: args.map(escapeRegex).join('|'), type: 'string', example: args[0] }
}

function file([name, charset = 'UTF-8', ...others]: readonly Value[]): Value | undefined {
  if (typeof name !== 'string' || typeof charset !== 'string' || others.length) return undefined
  if (/^ISO-8859-1$/i.test(charset)) return { is: 'file', name, as: 'latin1' }
  return /^(?:UTF-?8|US-ASCII)$/i.test(charset) ? { is: 'file', name, as: 'text' } : undefined
}

function namedFile(args: readonly Value[]): Value | undefined {
  const [first] = args
  const [name, content, contentType = null] = isKind(first, 'map')
    ? ['name', 'content', 'contentType'].map((key) => first.entries.get(key))
    : args
  return name === undefined || content === undefined ? undefined : { is: 'named', name, content, contentType }
}

function byRegex(value: Value): Value | undefined {
  const pattern = patternOf(value)
  return pattern && { is: 'matcher', type: 'by_regex', regex: pattern.regex }
}

function byType([bounds, ...others]: readonly Value[]): Value | undefined {
  if (bounds === undefined) return { is: 'matcher', type: 'by_type' }
  return isKind(bounds, 'block') && !others.length ? { is: 'matcher', type: 'by_type', steps: bounds.steps } : undefined
}
