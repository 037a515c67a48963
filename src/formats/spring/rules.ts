// The matchers of a response or message as Pact rules, by which `verify` judges a provider and `--echo` a value.
import { NONE } from '../../contract/interaction.ts'
import type { PlacedRules, Rule } from '../../contract/rule.ts'
import { ANY, parsePath, type ValuePath } from '../../syntax/json-path/value-path.ts'
import { type BodyMatcher, type KeyedMatcher, regexFor } from './matchers.ts'

export const wholeValue = (...rules: readonly Rule[]): PlacedRules[] =>
  rules.length ? [{ path: NONE, rules, combine: 'AND' }] : []

/** A command runs in the provider's own tests; all that is left to ask here is a value of the same type. */
export function rulesFor(name: string, matchers: readonly KeyedMatcher[]): PlacedRules[] {
  const regex = regexFor(name, matchers)
  if (regex !== undefined) return wholeValue({ match: 'regex', regex })
  return matchers.some(({ key, raw }) => key === name && raw.command != null) ? wholeValue({ match: 'type' }) : []
}

export function bodyRules(matchers: readonly BodyMatcher[]): PlacedRules[] {
  return matchers.flatMap((matcher) => {
    const { path: source = '$', place } = matcher
    const path = source.startsWith('/')
      ? xmlPath(source)
      : /\.\.|\[\s*\?|\(/.test(source)
        ? undefined
        : parsePath(source)
    if (path) return [{ path, rules: [ruleOf(matcher)], combine: 'AND' }]
    place.warn('broken-rule', 'this path is not understood, so `verify` compares what it selects with the example')
    return []
  })
}

function ruleOf(matcher: BodyMatcher): Rule {
  if (matcher.type === 'by_regex') return { match: 'regex', regex: matcher.regex }
  if (matcher.type === 'by_type') return { match: 'type', min: matcher.min, max: matcher.max }
  return { match: matcher.type === 'by_equality' ? 'equality' : matcher.type === 'by_null' ? 'null' : 'type' }
}

function xmlPath(source: string): ValuePath | undefined {
  const path: ValuePath[number][] = []
  for (const step of source.slice(1).split('/')) {
    const [, name, position] = /^(text\(\)|\*|@?[\p{L}_][\p{L}\d_.:-]*)(?:\[([1-9]\d*)\])?$/u.exec(step) ?? []
    if (name === undefined) return undefined
    path.push(name === 'text()' ? '#text' : name === '*' ? ANY : name)
    if (position) path.push(Number(position) - 1)
  }
  return path
}
