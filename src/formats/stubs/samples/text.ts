// A mapping has no example request, so one is made up: the same one every time.

import { BudgetError, withBudget } from '../../../base/budget.ts'
import { LimitError } from '../../../base/limits.ts'
import { seededRandom } from '../../../base/random.ts'
import { undefinedOn } from '../../../base/undefined-on.ts'
import type { Check } from '../../../contract/condition.ts'
import type { Rule } from '../../../contract/rule.ts'
import { differences } from '../../../matching/conditions/check.ts'
import { PLACEHOLDERS, placeholderOf } from '../../../matching/conditions/json-equality.ts'
import { entriesOf, isArray, isObject, type Json, objectOf, stringifyJson } from '../../../syntax/json/value.ts'
import { sampleRegex } from '../../../syntax/regex/sample.ts'
import { escapeXml } from '../../../syntax/xml/tree.ts'
import { sampleJson } from './json.ts'
import { sampleXml } from './xml.ts'

/** For a check that only rules values out. */
const ANYTHING = ['example', '1', 'X', '-']
const MOST_MERGED = 300
const MOST_TRIED = 20

/** Leaves out an open end such as that of `application/json.*`, which is there for others' sake. */
export function sampleOfRegex(regex: string): string | undefined {
  const sample = (source: string): string | undefined => sampleRegex(source, seededRandom(source))
  if (/^(?:\(\?s\))?\.\*$/.test(regex)) return 'example'
  const closed = /[\w)]\.\*$/.test(regex) ? sample(regex.slice(0, -2)) : undefined
  return closed ?? sample(regex)
}

/** A text that passes the check, if one is found, or else one that comes close. Undefined when absence passes best. */
export function sampleOf(check: Check): string | undefined {
  const candidates = candidatesFor(check).slice(0, MOST_TRIED)
  if (candidates.length === 1) return candidates[0]
  return candidates.find((text) => passes(check, text)) ?? (passes(check, undefined) ? undefined : candidates[0])
}

const passes = (check: Check, text: string | undefined): boolean =>
  undefinedOn([BudgetError, LimitError], () => withBudget(() => differences(check, text)))?.length === 0

function candidatesFor(check: Check): readonly string[] {
  switch (check.is) {
    case 'rule': {
      const { rule, example } = check
      return [example ?? ('regex' in rule ? sampleOfRegex(rule.regex) : 'value' in rule ? rule.value : '') ?? '']
    }
    case 'not':
      return ANYTHING
    case 'json':
      return [stringifyJson(withoutPlaceholders(check.json))]
    case 'xml':
      return [[...(check.placeholders ?? [])].reduce(withPlaceholderFilled, check.text)]
    case 'or':
      return check.checks.slice(0, MOST_TRIED).flatMap(candidatesFor)
    case 'and':
      return candidatesForAll(check.checks.slice(0, MOST_MERGED))
    case 'jsonPath':
    case 'xPath':
      return candidatesForAll([check])
    default:
      return []
  }
}

function candidatesForAll(checks: readonly Check[]): string[] {
  const jsonPaths = checks.filter((check) => check.is === 'jsonPath')
  const xPaths = checks.filter((check) => check.is === 'xPath')
  const others = checks.filter(({ is }) => is !== 'jsonPath' && is !== 'xPath')
  const positive = others.filter(({ is }) => is !== 'not').map(candidatesFor)
  return [
    ...(jsonPaths.length ? [stringifyJson(sampleJson(jsonPaths, sampleOf))] : []),
    ...(xPaths.length ? [sampleXml(xPaths, sampleOf)] : []),
    ...(positive.length > 1 ? [positive.map(([first]) => first ?? '').join(' ')] : []),
    ...positive.flat(),
    ...(others.some(({ is }) => is === 'not') ? ANYTHING : []),
  ]
}

function withoutPlaceholders(json: Json): Json {
  if (isArray(json)) return json.map(withoutPlaceholders)
  if (isObject(json)) return objectOf(entriesOf(json).map(([key, value]) => [key, withoutPlaceholders(value)]))
  const [name, regex = ''] = placeholderOf(json) ?? []
  if (name === undefined) return json
  return (name === 'regex' ? sampleOfRegex(regex) : PLACEHOLDERS.get(name)) ?? ''
}

function withPlaceholderFilled(xml: string, [placeholder, rule]: readonly [string, Rule]): string {
  const value = rule.match === 'regex' ? sampleOfRegex(rule.regex.replace(/\(\?s:\.\*\??\)/g, '')) : undefined
  return xml.replaceAll(placeholder, () => escapeXml(value ?? 'example'))
}
