// Gives texts the types that their schema asks for. One that cannot have such a type stays, for validation to name.
import { spend } from '../../base/budget.ts'
import { LIMITS } from '../../base/limits.ts'
import { tryParseJson } from '../json/parse.ts'
import { type Json, numberOf, objectOf } from '../json/value.ts'
import { oncePerSchema, type Schema } from '../json-schema/schema.ts'
import {
  fieldSchemas,
  isNullable,
  itemSchemas,
  keywordOf,
  type Shape,
  shapeOf,
  typeNameOf,
  typesOf,
  widened,
} from '../json-schema/shape.ts'
import { validate } from '../json-schema/validate.ts'
import { delimiterOf } from './style.ts'

/** Texts in the structure that a style has given them. */
export type Texts = string | readonly Texts[] | ReadonlyMap<string, Texts>

/** What a value may be. */
export interface Expectation {
  readonly schemas: readonly Schema[]
  /** With all alternatives. */
  readonly shape: Shape
  readonly types: readonly string[]
}

const NUMBER = /^([-+]?)0*(\d+(?:\.\d+)?(?:e[-+]?\d+)?)$/i

function expectationFrom(schemas: readonly Schema[]): Expectation {
  const shape = widened(shapeOf(schemas))
  return { schemas, shape, types: typesOf(shape) }
}

const expectationOfOne = oncePerSchema((schema) => expectationFrom([schema]))

export const expectationOf = (schemas: readonly Schema[]): Expectation =>
  schemas.length === 1 ? expectationOfOne(schemas[0] as Schema) : expectationFrom(schemas)

/** The first reading that is valid, or else the first. */
export function likeliest(readings: readonly Json[], { schemas }: Expectation): Json {
  const isValid = (value: Json): boolean => schemas.every((schema) => validate(value, schema).length === 0)
  const valid = readings.length > 1 ? readings.find(isValid) : undefined
  return valid === undefined ? (readings[0] as Json) : valid
}

export function typed(texts: Texts, expected: Expectation): Json {
  spend(20)
  const { shape } = expected
  if (typeof texts === 'string') return typedText(texts, expected)
  if (!('get' in texts)) return texts.map((item, at) => typed(item, expectationOf(itemSchemas(shape, at))))
  return objectOf([...texts].map(([name, item]) => [name, typed(item, expectationOf(fieldSchemas(shape, name)))]))
}

function typedText(text: string, expected: Expectation): Json {
  const { shape, types } = expected
  const readings: Json[] = []
  const [, sign, digits] = (text.length <= LIMITS.numberLength && NUMBER.exec(text)) || []
  if (digits && (types.includes('number') || types.includes('integer'))) {
    readings.push(numberOf(sign === '-' ? sign + digits : digits))
  }
  if ((text === 'true' || text === 'false') && types.includes('boolean')) readings.push(text === 'true')
  const document = /^\s*[[{]/.test(text) && types.some(isStructure) ? tryParseJson(text) : undefined
  if (document !== undefined && types.includes(typeNameOf(document))) readings.push(document)
  else if (types.join() === 'array') {
    const items = text.split(delimiterOf(keywordOf(shape, 'collectionFormat')))
    // A schema whose items are itself would split one text for ever.
    if (items.length > 1 || !expectationOf(itemSchemas(shape, 0)).types.includes('array')) {
      readings.push(typed(text ? items : [], expected))
    }
  }
  if (types.includes('string')) readings.push(text)
  const mayBeNull = types.includes('null') || shape.some(({ json }) => isNullable(json))
  if (mayBeNull && (text === '' || text === 'null') && types.length > 0) readings.push(null)
  return readings.length === 0 ? text : likeliest(readings, expected)
}

export const isStructure = (type: string): boolean => type === 'array' || type === 'object'
