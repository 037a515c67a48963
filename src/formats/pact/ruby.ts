// Old Ruby pacts hold matchers in place of values. This rewrites them as examples with version 2 rules.

import { LIMITS } from '../../base/limits.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, objectOf } from '../../syntax/json/value.ts'
import { ANY, formatPath, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'

/** The key under which a rewritten part keeps the rules, beside any `matchingRules` of its own. */
export const INLINE_RULES = 'pacthost:inlineRules'

export function expandRubyMatchers(interaction: JsonObject, place: Place): JsonObject {
  const expanded: Record<string, Json> = { ...interaction }
  for (const name of ['request', 'response']) {
    const part = interaction[name]
    if (isObject(part)) expanded[name] = expandPart(part, place.at(name))
  }
  return expanded
}

function expandPart(part: JsonObject, place: Place): JsonObject {
  const rules = new Map<string, Json[]>()
  let values = 0

  const example = (value: Json, path: ValuePath, copies: number): Json => {
    values += copies
    if (values > LIMITS.jsonValues) place.fail(`its examples exceed the limit of ${LIMITS.jsonValues} (jsonValues)`)
    if (path.length > LIMITS.jsonDepth) place.fail(`JSON nesting exceeds the limit of ${LIMITS.jsonDepth} (jsonDepth)`)
    if (isArray(value)) return value.map((item, index) => example(item, [...path, index], copies))
    if (!isObject(value)) return value
    const add = (rule: Json): unknown => rules.set(formatPath(path), [...(rules.get(formatPath(path)) ?? []), rule])
    switch (value.json_class) {
      case 'Pact::Term': {
        const { generate, matcher } = isObject(value.data) ? value.data : ({} as JsonObject)
        if (generate === undefined || !isObject(matcher) || typeof matcher.s !== 'string') {
          return place.fail(`the Pact::Term at ${formatPath(path)} lacks its example or its regex`)
        }
        add({ match: 'regex', regex: flagsOf(Number(matcher.o)) + matcher.s })
        return generate
      }
      case 'Pact::SomethingLike': {
        let contents = value.contents ?? null
        while (isObject(contents) && contents.json_class === value.json_class) contents = contents.contents ?? null
        if (!isObject(contents) || contents.json_class !== 'Pact::Term') add({ match: 'type' })
        return example(contents, path, copies)
      }
      case 'Pact::ArrayLike': {
        const min = Number.isInteger(value.min) ? Number(value.min) : 1
        const length = Math.max(min, 1)
        add({ match: 'type', min })
        const item = example(value.contents ?? null, [...path, ANY], copies * length)
        return Array(length).fill(item)
      }
      default:
        return objectOf(entriesOf(value).map(([key, item]) => [key, example(item, [...path, key], copies)]))
    }
  }

  return { ...(example(part, [], 1) as JsonObject), [INLINE_RULES]: objectOf(rules) }
}

/** Ruby's option bits: 1 ignores case, 2 is extended, 4 lets a dot match a line break. */
function flagsOf(options: number): string {
  const flags = ['i', 'x', 's'].filter((_, bit) => options & (1 << bit)).join('')
  return flags && `(?${flags})`
}
