// Carries the values of a request's path and body into the response's fields of the same name.
import { withBudget } from '../../../base/budget.ts'
import { retype } from '../../../responding/retype.ts'
import {
  entriesOf,
  field,
  isArray,
  isObject,
  type Json,
  type JsonObject,
  objectOf,
} from '../../../syntax/json/value.ts'
import { formatPath } from '../../../syntax/json-path/value-path.ts'
import type { Schema } from '../../../syntax/json-schema/schema.ts'
import { validate } from '../../../syntax/json-schema/validate.ts'
import type { Given } from '../requests/given.ts'
import type { Inputs } from '../requests/inputs.ts'

/** How many fields are tried one by one when they do not pass together. */
const MOST_TRIED = 100

/** `body`, with as much of the request as its schema allows. */
export function echoed(body: Json, schema: Schema, inputs: Inputs, given: Given): Json {
  if (!isObject(body)) return body
  const values = valuesIn(inputs, given)
  const envelope = values.some(([name]) => Object.hasOwn(body, name)) ? undefined : envelopeOf(body)
  const withValues = (some: readonly [string, Json][]): Json =>
    merged(body, envelope ? { [envelope]: objectOf(some) } : objectOf(some))
  return withBudget(() => {
    const faultsOf = (value: Json): string[] =>
      validate(value, schema, 'response').map(({ path, reason }) => `${formatPath(path)} ${reason}`)
    // An example may break its schema already.
    const known = new Set(faultsOf(body))
    const passes = (some: readonly [string, Json][]): boolean =>
      faultsOf(withValues(some)).every((one) => known.has(one))
    if (passes(values)) return withValues(values)
    const kept: [string, Json][] = []
    for (const value of values.slice(0, MOST_TRIED)) if (passes([...kept, value])) kept.push(value)
    return withValues(kept)
  })
}

/** The path's come last, and so win. */
function valuesIn({ parameters }: Inputs, given: Given): [string, Json][] {
  const media = given.request.body.length ? given.media() : undefined
  const body = media && given.body(media)
  const inPath = parameters.flatMap((input): [string, Json][] => {
    const reading = input.location === 'path' ? given.parameter(input) : undefined
    return reading && 'value' in reading ? [[input.name, reading.value]] : []
  })
  return [...(body && 'value' in body && isObject(body.value) ? entriesOf(body.value) : []), ...inPath]
}

/** The name of the only object in a body such as `{"data": {…}}`. */
function envelopeOf(body: JsonObject): string | undefined {
  const objects = entriesOf(body).filter(([, value]) => isObject(value))
  return objects.length === 1 ? objects[0]?.[0] : undefined
}

/** The example keeps its fields, and gains none. */
function merged(example: Json, given: Json | undefined): Json {
  if (given === undefined) return example
  if (isObject(example) && isObject(given)) {
    return objectOf(entriesOf(example).map(([name, value]) => [name, merged(value, field(given, name))]))
  }
  if (isArray(example) && isArray(given))
    return given.map((item, at) => merged(example[at] ?? example[0] ?? null, item))
  const isStructured = (value: Json): boolean => isArray(value) || isObject(value)
  if (example === null || given === null) return given
  return isStructured(example) || isStructured(given) ? example : retype(given, example)
}
