import { NONE } from '../../contract/interaction.ts'
import type { PlacedRules, Rule, StatusClass, Variant } from '../../contract/rule.ts'
import { entriesOf, isArray, isNumber, isObject, type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'
import { parsePath, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'
import { readGenerator } from './generators.ts'

const EQUALITY: Rule = { match: 'equality' }
const TYPE: Rule = { match: 'type' }
const MAX_NESTING = 20

const STATUS_CLASSES: Readonly<Record<string, StatusClass>> = {
  info: 'information',
  information: 'information',
  success: 'success',
  redirect: 'redirect',
  clienterror: 'clientError',
  servererror: 'serverError',
  nonerror: 'nonError',
  error: 'error',
}

/** Gives undefined when the rule lacks what it needs. */
type RuleReader = (spec: JsonObject, place: Place, depth: number) => Rule | undefined

const plain =
  (rule: Rule): RuleReader =>
  (): Rule =>
    rule

const bounded: RuleReader = (spec) => {
  const [min, max] = [spec.min, spec.max].map((bound) => (bound == null ? undefined : Number(textOf(bound))))
  if (min === undefined && max === undefined) return TYPE
  return Number.isNaN(min) || Number.isNaN(max) ? undefined : { match: 'type', min, max }
}

const unordered: RuleReader = (spec, place, depth) => {
  const bounds = bounded(spec, place, depth)
  return bounds && { ...bounds, match: 'ignoreOrder' }
}

const dated =
  (match: 'date' | 'time' | 'datetime'): RuleReader =>
  (spec): Rule => {
    const format = spec.format ?? spec.date ?? spec.time ?? spec.timestamp ?? spec.datetime
    return { match, format: typeof format === 'string' && format ? format : undefined }
  }

const valued =
  (match: 'include' | 'contentType'): RuleReader =>
  ({ value }): Rule | undefined =>
    value == null ? undefined : { match, value: textOf(value) }

const each =
  (match: 'eachKey' | 'eachValue'): RuleReader =>
  ({ rules }, place, depth): Rule | undefined =>
    isArray(rules) ? { match, rules: rules.map((rule) => readRule(rule, place, depth + 1)) } : undefined

/** By name, in lower case and without dashes, underscores or the ending of a class name. */
const READERS = new Map<string, RuleReader>(
  Object.entries({
    equality: plain(EQUALITY),
    equals: plain(EQUALITY),
    integer: plain({ match: 'integer' }),
    decimal: plain({ match: 'decimal' }),
    real: plain({ match: 'decimal' }),
    number: plain({ match: 'number' }),
    boolean: plain({ match: 'boolean' }),
    null: plain({ match: 'null' }),
    values: plain({ match: 'values' }),
    notempty: plain({ match: 'notEmpty' }),
    semver: plain({ match: 'semver' }),
    type: bounded,
    min: bounded,
    max: bounded,
    mintype: bounded,
    maxtype: bounded,
    minmax: bounded,
    minmaxtype: bounded,
    ignoreorder: unordered,
    regex: ({ regex }): Rule | undefined => (typeof regex === 'string' ? { match: 'regex', regex } : undefined),
    include: valued('include'),
    contenttype: valued('contentType'),
    date: dated('date'),
    time: dated('time'),
    datetime: dated('datetime'),
    timestamp: dated('datetime'),
    eachkey: each('eachKey'),
    eachvalue: each('eachValue'),
    statuscode({ status }): Rule | undefined {
      if (isArray(status)) return { match: 'statusCode', status: status.map((code) => Number(textOf(code))) }
      const name = simplified(textOf(status ?? 'success'))
      return Object.hasOwn(STATUS_CLASSES, name)
        ? { match: 'statusCode', status: STATUS_CLASSES[name] as StatusClass }
        : undefined
    },
    arraycontains: ({ variants }, place, depth): Rule | undefined =>
      isArray(variants) && variants.every(isObject)
        ? {
            match: 'arrayContains',
            variants: variants.map((variant, index) => readVariant(variant, index, place, depth)),
          }
        : undefined,
  } satisfies Record<string, RuleReader>),
)

const NAMING_KEYS = ['regex', 'min', 'max', 'timestamp', 'datetime', 'time', 'date']

const simplified = (name: string): string => name.toLowerCase().replace(/[-_]|matcher$/g, '')

function readRule(spec: Json, place: Place, depth: number): Rule {
  if (depth > MAX_NESTING) place.fail(`rules are nested more than ${MAX_NESTING} deep`)
  const given = isObject(spec) ? (spec.match ?? NAMING_KEYS.find((key) => spec[key] !== undefined)) : undefined
  if (!isObject(spec) || typeof given !== 'string') {
    place.warn('broken-rule', 'a rule without a name is treated as equality')
    return EQUALITY
  }
  const read = READERS.get(given) ?? READERS.get(simplified(given))
  const rule = read?.(spec, place, depth)
  if (!rule)
    place.warn(
      'broken-rule',
      `the rule ${JSON.stringify(given)} is ${read ? 'incomplete' : 'unknown'}, so it is treated as equality`,
    )
  return rule ?? EQUALITY
}

/** Reads `{"matchers": […]}`, a bare list of rules or a bare rule; undefined when it holds none. */
export function readRules(spec: Json, path: ValuePath, place: Place, depth = 0): PlacedRules | undefined {
  const listed = isObject(spec) && spec.matchers !== undefined ? spec.matchers : spec
  if (listed === null || (isObject(listed) && !entriesOf(listed).length)) return undefined
  const specs = isArray(listed) ? listed : [listed]
  if (!specs.length) return undefined
  const combine = isObject(spec) && typeof spec.combine === 'string' && /^or$/i.test(spec.combine) ? 'OR' : 'AND'
  return { path, rules: specs.map((one) => readRule(one, place, depth)), combine }
}

function readVariant(variant: JsonObject, order: number, place: Place, depth: number): Variant {
  const placed = <Item>(
    given: Json | undefined,
    read: (spec: Json, path: ValuePath) => Item | undefined,
  ): readonly Item[] =>
    isObject(given)
      ? entriesOf(given).flatMap(([key, spec]) => {
          const path = parsePath(key)
          if (!path)
            place.warn('broken-rule', `the path ${JSON.stringify(key)} of a variant is malformed, so it is ignored`)
          return (path && read(spec, path)) ?? []
        })
      : NONE
  return {
    index: isNumber(variant.index) ? Number(textOf(variant.index)) : order,
    rules: placed(variant.rules, (spec, path) => readRules(spec, path, place, depth + 1)),
    generators: placed(variant.generators, (spec, path) => readGenerator(spec, path, place)),
  }
}
