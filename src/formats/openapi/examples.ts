// The examples of a parameter, a header or a media type.
import { utf8Text } from '../../base/bytes.ts'
import { quoted } from '../../base/words.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { isArray, isObject, type Json, keysOf } from '../../syntax/json/value.ts'
import { resolved, type Schema } from '../../syntax/json-schema/schema.ts'
import { validate } from '../../syntax/json-schema/validate.ts'
import { ContractError } from '../place.ts'
import { at, type Document, membersOf, type Node, rawAt, textAt, valueAt } from './document.ts'

export type Example = { readonly value: Json; readonly bytes?: undefined } | { readonly bytes: Uint8Array }

/** As they are written. Swagger 2 has them only as an extension. */
export const namedExamples = (holder: Node | undefined, document: Document): [string, Node][] =>
  membersOf(at(holder, document.isSwagger ? 'x-examples' : 'examples'))

/** The value of a member of `examples`; undefined when it has none. Throws `ContractError`. */
export function namedExample(written: Node, document: Document, place: string): Example | undefined {
  const example = document.resolve(written, place)
  const { json } = example
  // People also write the value itself there.
  const isBare = !isObject(json) || !keysOf(json).every((key) => EXAMPLE_KEYS.test(key))
  const value = valueAt(example, 'value') === undefined ? valueAt(example, 'dataValue') : valueAt(example, 'value')
  if (value !== undefined) return { value: referredTo({ json: value, file: example.file }) }
  const path = textAt(example, 'externalValue')
  if (path === undefined) return isBare ? { value: json } : undefined
  const bytes = document.exampleFile(path, example.file)
  if (bytes) return { bytes }
  throw new ContractError(place, `its externalValue ${quoted(path)} is no file in the store`)
}

const EXAMPLE_KEYS = /^(?:summary|description|serializedValue|x-.*)$/s

/** The one that has no name. */
export function plainExample(holder: Node | undefined): Example | undefined {
  const list = valueAt(holder, 'examples')
  const example = rawAt(holder, 'example') ?? rawAt(holder, 'x-example')
  if (example) return { value: referredTo(example) }
  return isArray(list) && list[0] !== undefined ? { value: list[0] } : undefined
}

/** A value that is only a reference stands for its target, although the specification does not say so. */
export function referredTo(value: Node): Json {
  const isReference = isObject(value.json) && keysOf(value.json).length === 1
  return ((isReference && resolved(value)) || value).json
}

/** An example as the data that travels. JSON is often written into a string, which stays one only if the schema wants it. */
export function dataOf(example: Example, mediaType: string, schema: Schema | undefined): Json {
  const isJson = mediaKindOf(mediaType) === 'json'
  const value = example.bytes ? utf8Text(example.bytes) : example.value
  if (!isJson || typeof value !== 'string' || !(example.bytes || /^\s*[[{]/.test(value))) return value
  const wantsText = !example.bytes && schema && refuses(schema, {}) && refuses(schema, []) && !refuses(schema, value)
  return wantsText ? value : (tryParseJson(value) ?? value)
}

const refuses = (schema: Schema, value: Json): boolean => validate(value, schema).length > 0
