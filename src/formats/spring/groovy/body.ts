// A body and its `bodyMatchers`, as YAML would have them.
import { LIMITS } from '../../../base/limits.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import {
  entriesOf,
  isArray,
  isObject,
  type Json,
  type JsonObject,
  objectOf,
  textOf,
} from '../../../syntax/json/value.ts'
import { IN_ANY_ITEM, STRATEGY, type Written } from '../matchers.ts'
import { jsonInText } from './json-text.ts'
import { bare, type Context, checked, consumerSide, type Leaf, leafOf } from './sides.ts'
import { isKind, isScalar, refuse, type Step, type Value } from './values.ts'
import { startsAsXml } from './xml-text.ts'

export interface Body {
  /** `body` or `bodyFromFileAsBytes`. */
  readonly content: JsonObject
  readonly matchers: readonly Written[]
}

export function bodyOf(given: Value, contentType: string, context: Context): Body {
  const value = bare(given, context)
  const own = isKind(value, 'sides') ? consumerSide(value, context) : value
  if (isKind(own, 'file')) return { content: { bodyFromFileAsBytes: own.name }, matchers: [] }
  if (isKind(own, 'strategy') && context.isSent) {
    const { example, strategy } = strategyOf(own, context)
    return { content: { body: example }, matchers: [{ type: 'by_equality', [STRATEGY]: strategy }] }
  }
  const kind = mediaKindOf(contentType)
  const whole = kind === 'form' ? (formText(own) ?? value) : value
  // Plain text is sent as it is written, even when it spells JSON.
  const tree = isScalar(own) || (kind === 'form' && whole !== value) ? undefined : treeOf(own)
  const matchers: Written[] = []
  if (tree) return { content: { body: jsonOf(whole, '$', { ...context, matchers, depth: 0 }) }, matchers }
  const leaf = leafOf(whole, context)
  const body = leaf.example === null ? null : textOf(leaf.example)
  if (leaf.regex === undefined || !isKind(own, 'text') || !startsAsXml(body)) {
    return { content: { body }, matchers: matchersFor(leaf, '$') }
  }
  if (context.isSent) refuse(context.at, 'has a regex inside XML; give it in bodyMatchers, with an xPath')
  return { content: { body }, matchers }
}

function formText(value: Value): Value | undefined {
  const pairs = isKind(value, 'map') ? [...value.entries].map(([name, one]) => [`${name}=`, one]) : undefined
  const fields = pairs ?? (isKind(value, 'list') ? value.items.map((item) => [item]) : undefined)
  return fields && { is: 'text', parts: fields.flatMap((field) => ['&', ...field]).slice(1) }
}

/** Spring takes any string that spells a map or a list for one, also within another. */
function treeOf(value: Value): Value | undefined {
  if (isKind(value, 'map') || isKind(value, 'list')) return value
  return isKind(value, 'text') ? jsonInText(value.parts) : typeof value === 'string' ? jsonInText([value]) : undefined
}

interface Walk extends Context {
  readonly matchers: Written[]
  readonly depth: number
}

function jsonOf(given: Value, path: string, walk: Walk): Json {
  if (walk.depth > LIMITS.jsonDepth) refuse(walk.at, `is nested more than ${LIMITS.jsonDepth} levels deep`)
  const value = bare(given, walk)
  const tree = treeOf(isKind(value, 'sides') ? consumerSide(value, walk) : value)
  const inner = { ...walk, depth: walk.depth + 1 }
  if (tree && !walk.isSent && isKind(value, 'sides')) walk.matchers.push({ path, type: 'by_command' })
  if (isKind(tree, 'list')) return tree.items.map((item, index) => jsonOf(item, `${path}[${index}]`, inner))
  if (isKind(tree, 'map')) {
    const pathTo = (key: string): string => `${path}['${key.replace(/['\\]/g, '\\$&')}']`
    return objectOf([...tree.entries].map(([key, member]) => [key, jsonOf(member, pathTo(key), inner)]))
  }
  const leaf = leafOf(value, walk)
  walk.matchers.push(...matchersFor(leaf, path))
  return leaf.example
}

/** In the map of a response, Spring takes `\"` within a string for a quote that was escaped in advance. */
export function withPlainQuotes(json: Json): Json {
  if (isArray(json)) return json.map(withPlainQuotes)
  if (isObject(json)) return objectOf(entriesOf(json).map(([key, member]) => [key, withPlainQuotes(member)]))
  return typeof json === 'string' ? json.replaceAll('\\"', '"') : json
}

export function plainJson(value: Value, context: Context): Json {
  const matchers: Written[] = []
  const json = jsonOf(value, '$', { ...context, matchers, depth: 0 })
  return matchers.length ? refuse(context.at, 'has a regex where only plain values can stand') : json
}

function matchersFor({ regex, isFree, example }: Leaf, path: string): Written[] {
  if (regex !== undefined) return [{ path, type: 'by_regex', value: regex, [IN_ANY_ITEM]: true }]
  return isFree && example !== null ? [{ path, type: 'by_command' }] : []
}

/** `equalTo(…)` and its kin as YAML's matcher for a query parameter, with an example where there is one. */
export function strategyOf(
  { type, value }: Extract<Value, { is: 'strategy' }>,
  context: Context,
): { example: string; strategy: JsonObject } {
  const own = consumerSide(value, context)
  if (isKind(own, 'map') || isKind(own, 'list')) {
    const text = textOf(plainJson(own, context))
    return { example: text, strategy: { type, value: text } }
  }
  const isRegex = type.endsWith('matching')
  const plain = isRegex && typeof own === 'string' ? ({ is: 'regex', regex: own, type: 'string' } as const) : own
  const both = bare(value, context)
  const { example, regex } = leafOf(isKind(both, 'sides') ? { ...both, consumer: plain } : plain, context, String)
  if (regex !== undefined && !isRegex) refuse(context.at, 'has a regex where text is compared')
  const text = textOf(example)
  return { example: type === 'not_matching' ? '-' : text, strategy: { type, value: regex ?? text } }
}

/** `jsonPath(…)` or `xPath(…)`. */
export function bodyMatcherOf({ values }: Step, context: Context): Written {
  const [path, matcher] = values.map((value) => bare(value, context))
  if (typeof path !== 'string' || !isKind(matcher, 'matcher') || values.length > 2) {
    return refuse(context.at, 'needs a path and a matcher')
  }
  const bounds = (matcher.steps ?? []).flatMap((step): [string, Json][] => {
    const keys = step.name === 'occurrence' ? BOUNDS : BOUNDS.filter((key) => key === step.name)
    const count = bare(step.values[0] ?? null, context)
    return keys.length && typeof count === 'number' ? keys.map((key) => [key, count]) : refuse(step)
  })
  const value = matcher.regex === undefined ? null : checked(matcher.regex, context)
  return { path, type: matcher.type, value, ...objectOf(bounds) }
}

const BOUNDS = ['minOccurrence', 'maxOccurrence']
