// Reading and writing the JSON of the admin routes, without loss.
import type { ErrorObject } from 'ajv'
import { Refusal } from '../../api/refusal.ts'
import { utf8Text } from '../../base/bytes.ts'
import { nearestNames } from '../../base/nearest-names.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import { JsonSyntaxError, parseJson } from '../../syntax/json/parse.ts'
import {
  ExactNumber,
  entriesOf,
  isArray,
  isObject,
  type Json,
  type JsonObject,
  objectOf,
  stringifyJson,
} from '../../syntax/json/value.ts'
import { unknownName } from '../catalog-access.ts'
import type { Incoming } from '../incoming.ts'
import schema from './inputs.schema.json' with { type: 'json' }
import validate from './inputs.schema.json?validator'

export const json = (value: Json, status = 200): Response =>
  new Response(stringifyJson(value), { status, headers: { 'Content-Type': 'application/json' } })

export const invalid = (detail: string): Refusal => new Refusal(400, 'Invalid request', detail)

/** The body as a JSON object, whatever its content type. An empty body is an empty object. */
export async function readObject(incoming: Incoming): Promise<JsonObject> {
  const text = utf8Text(await incoming.body())
  try {
    const value = text.trim() ? parseJson(text) : {}
    if (!isObject(value)) throw invalid('The body must be a JSON object.')
    return value
  } catch (error) {
    throw error instanceof JsonSyntaxError ? invalid(`The body is not JSON: ${error.message}.`) : error
  }
}

/** The query parameters. One that is not among `known` is refused, since ignoring a filter would mislead. */
export function readQuery<Name extends string>(
  incoming: Incoming,
  known: readonly Name[],
): Partial<Record<Name, string>> {
  const query = [...parseQuery(incoming.search)]
  for (const [name] of query) if (!known.includes(name as Name)) throw unknownName('query parameter', name, known)
  return Object.fromEntries(query.map(([name, values]) => [name, values.join(',')])) as Record<Name, string>
}

/** Checks a value against its schema. Numbers come back as plain ones, except in the user's own data. */
export function validated<Shape>(kind: keyof typeof schema.properties, value: JsonObject): Shape {
  if (validate({ [kind]: JSON.parse(stringifyJson(value)) })) return plain(value) as Shape
  throw invalid(explain(validate.errors?.[0] as ErrorObject))
}

const USER_DATA = new Set(['params', 'metadata', 'body'])

function plain(value: Json): Json {
  if (value instanceof ExactNumber) return Number(value.literal)
  if (isArray(value)) return value.map(plain)
  if (!isObject(value)) return value
  return objectOf(entriesOf(value).map(([key, item]) => [key, USER_DATA.has(key) ? item : plain(item)]))
}

function explain({ instancePath, schemaPath, keyword, params, message }: ErrorObject): string {
  const [, kind = '', ...steps] = instancePath.split('/')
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
  const shape =
    /definitions\/(\w+)/.exec(schemaPath)?.[1] ?? SHAPES[steps.findLast((step) => step in SHAPES) ?? ''] ?? kind
  const known = Object.keys(schema.definitions[shape as keyof typeof schema.definitions].properties)
  return `${place} has the unknown key ${JSON.stringify(key)}. The nearest: ${nearestNames(key, known).join(', ')}.`
}

/** The shapes that ajv compiles apart, whose errors do not name them. */
const SHAPES: Readonly<Record<string, string>> = { transitions: 'Transition', faults: 'Fault' }
