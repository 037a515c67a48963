// Form and multipart bodies as objects. `encoding` is that of OpenAPI's Media Type Object.
import { latin1Text } from '../../base/bytes.ts'
import { groupBy } from '../../base/groups.ts'
import { decodeText } from '../charset.ts'
import { charsetOf, mediaKindOf } from '../http/media-type.ts'
import type { MimePart } from '../http/multipart.ts'
import { entriesOf, isObject, type Json, type JsonObject, memberOf, objectOf } from '../json/value.ts'
import type { Schema } from '../json-schema/schema.ts'
import { fieldSchemas, itemSchemas, propertyNamesOf } from '../json-schema/shape.ts'
import type { Fields } from './brackets.ts'
import { nestedFields, readFields } from './read.ts'
import { type Parameter, parameterOf } from './style.ts'
import { expectationOf, likeliest, typed } from './typed.ts'
import { writeFields } from './write.ts'

/** A field is written as a query parameter would be, but an object without a style is JSON. */
function fieldOf(name: string, form: Schema, encoding: Json | undefined): Parameter {
  const schemas = fieldSchemas(expectationOf([form]).shape, name)
  const schema = schemas.find((one) => expectationOf([one]).types.length > 0) ?? { json: true, file: form.file }
  if (memberOf(schema.json, 'in') === 'formData' || memberOf(schema.json, 'collectionFormat')) {
    return parameterOf(name, 'query', schema)
  }
  const stated = memberOf(encoding, name)
  const { style, explode, contentType } = isObject(stated) ? stated : ({} as JsonObject)
  const json = { style: style ?? null, explode: explode ?? null, schema: schema.json }
  const parameter = parameterOf(name, 'query', { json, file: schema.file })
  if (style !== undefined || explode !== undefined) return parameter
  const { types } = expectationOf([schema])
  const isJson = typeof contentType === 'string' ? mediaKindOf(contentType) === 'json' : !types.includes('array')
  const isDocument = isJson && !types.includes('string') && (types.includes('object') || types.includes('array'))
  return isDocument ? { ...parameter, mediaType: 'application/json' } : parameter
}

/** Throws `BudgetError` or `LimitError`. */
export function readForm(fields: Fields, schema: Schema, encoding?: Json): JsonObject {
  const listed = propertyNamesOf(expectationOf([schema]).shape)
  const entries = new Map<string, Json>()
  const taken = new Set<string>()
  for (const name of listed.filter((name) => !fields.has(name))) {
    const parameter = fieldOf(name, schema, encoding)
    const expected = expectationOf([parameter.schema])
    if (!expected.types.includes('object') && !expected.types.includes('array')) continue
    const nested = nestedFields(fields, name, expected)
    const value = nested ? typed(nested, expected) : spreadObject(fields, parameter, listed)
    if (value === undefined) continue
    entries.set(name, value)
    const keys = nested ? [...fields.keys()].filter((key) => key.startsWith(`${name}[`)) : Object.keys(value ?? {})
    for (const key of keys) if (!listed.includes(key)) taken.add(key)
  }
  for (const [name, texts] of fields) {
    if (!taken.has(name)) entries.set(name, fieldValue(texts, fieldOf(name, schema, encoding)))
  }
  return objectOf(entries)
}

/** An object whose fields stand in the form by their own names. */
function spreadObject(fields: Fields, parameter: Parameter, others: readonly string[]): Json | undefined {
  const reading = readFields(fields, parameter, others)
  return reading && 'value' in reading ? reading.value : undefined
}

/** Texts that are not in their style stay texts, which the schema then refuses. */
function fieldValue(texts: readonly string[], parameter: Parameter): Json {
  const expected = expectationOf([parameter.schema])
  const reading = readFields(new Map([[parameter.name, texts]]), parameter)
  const readings = reading && 'value' in reading ? [reading.value] : []
  // A list of documents comes as one, or as a field for each.
  if (parameter.mediaType && expected.types.includes('array')) readings.push(typed(texts, expected))
  return readings.length > 0 ? likeliest(readings, expected) : texts.length > 1 ? texts : (texts[0] ?? '')
}

/** A file becomes a text of one character a byte, unless the schema asks for an object. */
export function readMultipart(parts: readonly MimePart[], schema: Schema, encoding?: Json): JsonObject {
  const fields = new Map<string, string[]>()
  const documents = new Map<string, Json>()
  for (const [name, named] of groupBy(parts, (part) => part.name)) {
    const expected = expectationOf([fieldOf(name, schema, encoding).schema])
    const isList = expected.types.includes('array')
    const { types } = isList ? expectationOf(itemSchemas(expected.shape, 0)) : expected
    const texts = named.map((part) =>
      part.isFile && !types.includes('object') ? latin1Text(part.bytes) : textIn(part),
    )
    const isWhole = named.some((part) => part.isFile || mediaKindOf(part.headers.get('content-type') ?? '') === 'json')
    if (!isWhole) fields.set(name, texts)
    else {
      // Such a part is never split at commas.
      const readings = texts.length === 1 && (!isList || /^\s*\[/.test(texts[0] as string)) ? [texts[0] as string] : []
      const all = isList || texts.length > 1 ? [...readings, texts] : readings
      documents.set(
        name,
        likeliest(
          all.map((reading) => typed(reading, expected)),
          expected,
        ),
      )
    }
  }
  return objectOf([...entriesOf(readForm(fields, schema, encoding)), ...documents])
}

const textIn = ({ bytes, headers }: MimePart): string => decodeText(bytes, charsetOf(headers.get('content-type')))

export const writeForm = (value: JsonObject, schema: Schema, encoding?: Json): [string, string[]][] =>
  entriesOf(value).flatMap(([name, item]) => writeFields(item, fieldOf(name, schema, encoding)))
