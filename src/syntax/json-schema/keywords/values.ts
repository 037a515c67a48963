// Keywords that judge a value by itself: its type, and the bounds of a number or a text.
import { spend } from '../../../base/budget.ts'
import { memo } from '../../../base/memo.ts'
import { counted, cut } from '../../../base/words.ts'
import { scalarKey } from '../../json/equality.ts'
import { isArray, isNumber, type Json, keysOf, literalOf, stringifyJson, typeOf } from '../../json/value.ts'
import { type Faults, NO_FAULTS } from '../fault.ts'
import { INTEGER_FORMATS, TEXT_FORMATS } from '../formats.ts'
import { compareNumbers, isMultiple, isWhole } from '../numbers.ts'
import { regexOf } from '../pattern.ts'
import { typeNameOf } from '../shape.ts'
import type { Keyword, Visit } from '../visit.ts'

const TYPE_NOUNS: ReadonlyMap<Json, string> = new Map([
  ['string', 'a string'],
  ['file', 'a file'],
  ['number', 'a number'],
  ['integer', 'an integer'],
  ['boolean', 'a boolean'],
  ['array', 'an array'],
  ['object', 'an object'],
  ['null', 'null'],
])

/** A text that two values share exactly when they are equal. */
export function identityOf(value: Json): string {
  const scalar = scalarKey(value)
  spend(20 + (scalar.length >> 3))
  if (scalar) return scalar
  if (isArray(value)) return `[${value.map(identityOf).join(',')}]`
  const object = value as Record<string, Json>
  const fields = keysOf(object).map((key) => `${JSON.stringify(key)}:${identityOf(object[key] as Json)}`)
  return `{${fields.sort().join(',')}}`
}

function hasType(value: Json, type: Json): boolean {
  if (type === 'integer') return isNumber(value) && isWhole(value)
  return type === 'file' || type === typeNameOf(value) || !TYPE_NOUNS.has(type)
}

function type(argument: Json, visit: Visit): Faults {
  const { value } = visit
  if (isArray(argument) ? argument.some((type) => hasType(value, type)) : hasType(value, argument)) return NO_FAULTS
  const nouns = [argument].flat().map((type) => TYPE_NOUNS.get(type))
  return visit.fault(`is ${typeOf(value)}, not ${nouns.join(' or ')}`)
}

const identitiesIn = memo((values: readonly Json[]) => new Set(values.map(identityOf)))
const listingOf = memo((values: readonly Json[]) => cut(values.map(stringifyJson).join(', ')))

function listed(argument: Json, visit: Visit): Faults {
  if (!isArray(argument) || identitiesIn(argument).has(identityOf(visit.value))) return NO_FAULTS
  return visit.fault(`is not one of ${listingOf(argument)}`)
}

const constant: Keyword = (argument, visit) =>
  identityOf(argument) === identityOf(visit.value) ? NO_FAULTS : visit.fault(`is not ${cut(stringifyJson(argument))}`)

/** In draft 4, an exclusive bound is `true` beside the bound itself. */
function bound(sign: 1 | -1, exclusiveKeyword: string): Keyword {
  return (limit, visit) => {
    if (!isNumber(limit) || !isNumber(visit.value)) return NO_FAULTS
    const isExclusive = visit.keyword === exclusiveKeyword || visit.json[exclusiveKeyword] === true
    const margin = sign * compareNumbers(visit.value, limit)
    if (margin > 0 || (margin === 0 && !isExclusive)) return NO_FAULTS
    const [within, beyond] = sign > 0 ? ['more', 'less'] : ['less', 'more']
    return visit.fault(`is ${isExclusive ? `not ${within}` : beyond} than ${literalOf(limit)}`)
  }
}

const multipleOf: Keyword = (step, visit) =>
  isNumber(step) && isNumber(visit.value) && !isMultiple(visit.value, step)
    ? visit.fault(`is not a multiple of ${literalOf(step)}`)
    : NO_FAULTS

/** The keywords `minNAME` and `maxNAME`. `sizeOf` gives undefined for a value of another type. */
export function sizeBounds(
  name: string,
  unit: string,
  sizeOf: (value: Json) => number | undefined,
): Record<string, Keyword> {
  const keyword =
    (sign: 1 | -1): Keyword =>
    (limit, visit): Faults => {
      const size = sizeOf(visit.value)
      if (size === undefined || !isNumber(limit) || sign * compareNumbers(size, limit) >= 0) return NO_FAULTS
      return visit.fault(`has ${sign > 0 ? 'fewer' : 'more'} than ${counted(Number(literalOf(limit)), unit)}`)
    }
  return { [`min${name}`]: keyword(1), [`max${name}`]: keyword(-1) }
}

function lengthOf(value: Json): number | undefined {
  if (typeof value !== 'string') return undefined
  spend(value.length >> 3)
  let length = 0
  for (let at = 0; at < value.length; at += (value.codePointAt(at) as number) > 0xffff ? 2 : 1) length++
  return length
}

function pattern(source: Json, visit: Visit): Faults {
  if (typeof source !== 'string' || typeof visit.value !== 'string') return NO_FAULTS
  const regex = regexOf(source)
  if (!regex) return visit.undecided(`the pattern ${cut(source)} does not compile`)
  return regex.finds(visit.value) ? NO_FAULTS : visit.fault(`does not match the pattern ${cut(source)}`)
}

function format(name: Json, visit: Visit): Faults {
  const { value } = visit
  const text = TEXT_FORMATS.get(name)
  if (text && typeof value === 'string') {
    spend(20 + (value.length >> 2))
    return text.holds(value) ? NO_FAULTS : visit.fault(`is not ${text.noun}`)
  }
  const range = INTEGER_FORMATS.get(name)
  if (!range || !isNumber(value)) return NO_FAULTS
  const fits = isWhole(value) && compareNumbers(value, range[0]) >= 0 && compareNumbers(value, range[1]) <= 0
  return fits ? NO_FAULTS : visit.fault(`does not fit the format ${name}`)
}

export const VALUE_KEYWORDS: Readonly<Record<string, Keyword>> = {
  type,
  enum: listed,
  const: constant,
  minimum: bound(1, 'exclusiveMinimum'),
  exclusiveMinimum: bound(1, 'exclusiveMinimum'),
  maximum: bound(-1, 'exclusiveMaximum'),
  exclusiveMaximum: bound(-1, 'exclusiveMaximum'),
  multipleOf,
  ...sizeBounds('Length', 'character', lengthOf),
  pattern,
  format,
}
