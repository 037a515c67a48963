// The one table of rules. Each judges a single value; values.ts applies them across arrays and objects.

import { spend } from '../base/budget.ts'
import { fromBase64, utf8Bytes } from '../base/bytes.ts'
import { memo } from '../base/memo.ts'
import { counted, cut } from '../base/words.ts'
import type { Rule, StatusClass } from '../contract/rule.ts'
import { matchesDate } from '../syntax/dates/match.ts'
import { isBeyondAscii } from '../syntax/http/header-text.ts'
import { contentTypeFault } from '../syntax/http/sniff.ts'
import { sameJson } from '../syntax/json/equality.ts'
import { isArray, isNumber, isObject, type Json, literalOf, textOf, typeOf } from '../syntax/json/value.ts'
import { type Regex, tryCompileRegex } from '../syntax/regex/regex.ts'

/** Why a value breaks a rule; undefined when it does not. */
export type Fault = string | undefined

export type RuleOf<Match extends Rule['match']> = Rule & { readonly match: Match }

/** `example` is undefined where the contract gives none; `textual` is true where every value arrives as text. */
type Judge<Match extends Rule['match']> = (
  rule: RuleOf<Match>,
  actual: Json,
  example: Json | undefined,
  textual: boolean,
) => Fault

export const DIFFERS = 'is not the expected value'

const INTEGER = /^[+-]?\d+$/
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
const VERSION = /^(?:0|[1-9]\d*)\.(?:0|[1-9]\d*)\.(?:0|[1-9]\d*)(?:-([\da-z.-]+))?(?:\+([\da-z.-]+))?$/i
export const MOMENTS = { date: 'date', time: 'time', datetime: 'date and time' }
export const STATUSES: Readonly<Record<StatusClass, readonly [from: number, to: number]>> = {
  information: [100, 199],
  success: [200, 299],
  redirect: [300, 399],
  clientError: [400, 499],
  serverError: [500, 599],
  nonError: [100, 399],
  error: [400, 599],
}

const equality = (_: Rule, actual: Json, example: Json | undefined): Fault =>
  example === undefined || sameJson(example, actual) ? undefined : differenceOf(example, actual)

const date: Judge<'date' | 'time' | 'datetime'> = ({ match, format }, actual) =>
  matchesDate(match, format, textIn(actual))
    ? undefined
    : `is not a ${MOMENTS[match]} in the format ${format ? cut(format) : 'of ISO 8601'}`

const anything = (): Fault => undefined

const RULES: { readonly [Match in Rule['match']]: Judge<Match> } = {
  equality,
  type: (_, actual, example) => (example === undefined ? undefined : typeFault(example, actual)),
  regex: (rule, actual, example) => regexFault(rule, [textIn(actual)], example === undefined ? [] : [textOf(example)]),
  include: ({ value }, actual) => (textIn(actual).includes(value) ? undefined : `does not include "${cut(value)}"`),
  integer: (_, actual, __, textual) =>
    INTEGER.test(numeral(actual, textual)) ? undefined : isNot('an integer', actual, textual),
  decimal: (_, actual, __, textual) =>
    NUMBER.test(numeral(actual, textual)) && (textual || !INTEGER.test(numeral(actual, textual)))
      ? undefined
      : isNot('a decimal number', actual, textual),
  number: (_, actual, __, textual) =>
    NUMBER.test(numeral(actual, textual)) ? undefined : isNot('a number', actual, textual),
  boolean: (_, actual) =>
    typeof actual === 'boolean' || actual === 'true' || actual === 'false' ? undefined : 'is not true or false',
  null: (_, actual) => (actual === null ? undefined : 'is not null'),
  date,
  time: date,
  datetime: date,
  notEmpty: (_, actual) => (isEmpty(actual) ? 'is empty' : undefined),
  semver: (_, actual) =>
    typeof actual === 'string' && isVersion(textIn(actual)) ? undefined : 'is not a semantic version',
  contentType: ({ value }, actual, example) =>
    contentTypeFault(value, bytesIn(actual), example === undefined ? undefined : bytesIn(example)),
  statusCode: ({ status }, actual) => {
    const code = Number(textOf(actual))
    if (typeof status !== 'string') return status.includes(code) ? undefined : `is not one of ${status.join(', ')}`
    const [from, to] = STATUSES[status]
    return code >= from && code <= to ? undefined : `is not from ${from} to ${to} (${status})`
  },
  // These shape the comparison of a collection. What is left for a value inside it follows the reference.
  values: equality,
  ignoreOrder: equality,
  eachValue: anything,
  eachKey: anything,
  arrayContains: anything,
}

/** Judges one value by one rule. */
export const ruleFault: Judge<Rule['match']> = (rule, actual, example, textual) =>
  (RULES[rule.match] as Judge<Rule['match']>)(rule, actual, example, textual)

/** The verdict of several rules: the first fault under AND, and all of them under OR. */
export function combinedFault(
  { rules, combine }: { readonly rules: readonly Rule[]; readonly combine: 'AND' | 'OR' },
  judge: (rule: Rule) => Fault,
): Fault {
  let faults: Fault
  for (const rule of rules) {
    const fault = judge(rule)
    if (combine === 'AND' ? fault !== undefined : fault === undefined) return fault
    if (fault !== undefined) faults = faults === undefined ? fault : `${faults}, and ${fault}`
  }
  return faults
}

/** Undefined when the pattern does not compile. */
export const regexOf: (rule: RuleOf<'regex'>) => Regex | undefined = memo((rule) => tryCompileRegex(rule.regex))

/** A regex must match one spelling of the value whole, unless it matches the example only in part. */
export function regexFault(rule: RuleOf<'regex'>, spellings: readonly string[], examples: readonly string[]): Fault {
  const regex = regexOf(rule)
  if (!regex) return `${DIFFERS}, and the regex ${cut(rule.regex)} does not compile`
  if (spellings.some((text) => regex.matches(text))) return undefined
  const isSearch = !examples.some((text) => regex.matches(text)) && examples.some((text) => regex.finds(text))
  if (isSearch && spellings.some((text) => regex.finds(text))) return undefined
  return `does not match the regex ${cut(rule.regex)}`
}

/** Whether `min` or `max` is among the rules. */
export const isBounded = (rule: Rule): boolean => rule.match === 'type' && (rule.min ?? rule.max) !== undefined

/** Judges the size of a collection by one rule; `noun` is what it holds. */
export function sizeFault(rule: Rule, size: number, noun: string): Fault {
  if (rule.match === 'notEmpty') return size === 0 ? 'is empty' : undefined
  if (rule.match !== 'type' && rule.match !== 'ignoreOrder') return undefined
  if (size < (rule.min ?? 0)) return `has ${counted(size, noun)}, fewer than the minimum of ${rule.min}`
  return size > (rule.max ?? size) ? `has ${counted(size, noun)}, more than the maximum of ${rule.max}` : undefined
}

/** How a value differs from its example, naming what the eye would miss. */
export function differenceOf(example: Json, actual: Json): string {
  if (typeof example !== 'string' || typeof actual !== 'string') return typeFault(example, actual) ?? DIFFERS
  if (example.trim() === actual.trim()) return 'differs only in white space at an end'
  const onlyCase = example.length === actual.length && example.toLowerCase() === actual.toLowerCase()
  if (onlyCase) return 'differs only in letter case'
  return looksTheSame(example, actual) ? 'differs only in how its letters are composed in Unicode' : DIFFERS
}

/** As "é" and "e" with a combining accent do. Normalising can be slow, so long texts are not tried. */
const looksTheSame = (a: string, b: string): boolean =>
  a.length + b.length < 400 && isBeyondAscii(a) && a.normalize() === b.normalize()

function typeFault(example: Json, actual: Json): Fault {
  return typeOf(example) === typeOf(actual) ? undefined : `is ${typeOf(actual)}, not ${typeOf(example)}`
}

const isNot = (wanted: string, actual: Json, textual: boolean): string =>
  textual || isNumber(actual) ? `is not ${wanted}` : `is ${typeOf(actual)}, not ${wanted}`

function numeral(value: Json, textual: boolean): string {
  if (isNumber(value)) return literalOf(value)
  return textual && typeof value === 'string' ? textIn(value) : ''
}

function isEmpty(value: Json): boolean {
  if (isArray(value)) return value.length === 0
  return isObject(value) ? textIn(value) === '{}' : value === null || value === ''
}

function isVersion(text: string): boolean {
  const [whole, release, build] = VERSION.exec(text) ?? []
  const hasEmptyName = /^\.|\.\.|\.$/
  if (whole === undefined || hasEmptyName.test(release ?? '') || hasEmptyName.test(build ?? '')) return false
  return !/(?:^|\.)0\d+(?:\.|$)/.test(release ?? '')
}

/** Binary data travels in JSON as base64. */
function bytesIn(value: Json): Uint8Array {
  const text = textIn(value)
  spend(text.length >> 1)
  const isBase64 = typeof value === 'string' && text.length % 4 === 0 && /^[\w+/]+=*$/.test(text)
  return (isBase64 ? fromBase64(text) : undefined) ?? utf8Bytes(text)
}

const jsonText = memo<Json & object, string>(textOf)

/** The text that a rule judges, paying for one pass over it. */
function textIn(value: Json): string {
  const text = isArray(value) || isObject(value) ? jsonText(value) : textOf(value)
  spend(text.length >> 4)
  return text
}
