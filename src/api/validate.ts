import type { ErrorObject } from 'ajv'
import { nearestNames } from '../base/nearest-names.ts'
import type { Json, JsonObject } from '../syntax/json/value.ts'
import { ExactNumber, entriesOf, isArray, isObject, objectOf, stringifyJson } from '../syntax/json/value.ts'
import type inputs from './inputs.ts'
import validate from './inputs.ts?validator'
import { invalid } from './refusal.ts'
import type { TypeOf } from './schema.ts'

type Inputs = Required<TypeOf<typeof inputs>>

/** Checks a value against its schema. Numbers come back as plain ones, except in the user's own data. */
export function validated<Kind extends keyof Inputs>(kind: Kind, value: JsonObject): Inputs[Kind] {
  if (validate({ [kind]: JSON.parse(stringifyJson(value)) })) return plain(value) as Inputs[Kind]
  throw invalid(explain(validate.errors?.[0] as ErrorObject))
}

const USER_DATA = new Set(['params', 'metadata', 'body'])

function plain(value: Json): Json {
  if (value instanceof ExactNumber) return Number(value.literal)
  if (isArray(value)) return value.map(plain)
  if (!isObject(value)) return value
  return objectOf(entriesOf(value).map(([key, item]) => [key, USER_DATA.has(key) ? item : plain(item)]))
}

function explain({ instancePath, parentSchema, keyword, params, message }: ErrorObject): string {
  const steps = instancePath.split('/').slice(2)
  const place =
    steps
      .map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${step}`))
      .join('')
      .slice(1) || 'The body'
  if (keyword === 'pattern' && steps.at(-1) === 'path')
    return `${place} must start with "/", have no query, and have "*" only at its end.`
  if (keyword === 'enum') return `${place} must be one of ${params.allowedValues.join(', ')}.`
  if (keyword !== 'additionalProperties')
    return `${place} ${message?.replace('NOT', 'not').replace(/(\w),(\w)/, '$1 or $2')}.`
  const key = String(params.additionalProperty).slice(0, 200)
  const known = Object.keys(parentSchema?.properties)
  return `${place} has the unknown key ${JSON.stringify(key)}. The nearest: ${nearestNames(key, known).join(', ')}.`
}
