// From the text of a parameter to a value that its schema can judge. These throw `BudgetError` and `LimitError`.
import { mediaKindOf } from '../http/media-type.ts'
import { tryParseJson } from '../json/parse.ts'
import type { Json } from '../json/value.ts'
import { fieldSchemas, itemSchemas, keywordOf, propertyNamesOf } from '../json-schema/shape.ts'
import { type Fields, readBrackets } from './brackets.ts'
import { DELIMITERS, type Parameter } from './style.ts'
import { type Expectation, expectationOf, isStructure, likeliest, type Texts, typed } from './typed.ts'

/** Undefined for a parameter that is absent. A fault quotes no value. */
export type Reading = { readonly value: Json } | { readonly fault: string } | undefined

/** Reads a decoded path segment, or the line of a header. */
export function readText(text: string, parameter: Parameter): Reading {
  const { name, style, explode, mediaType } = parameter
  if (mediaType !== undefined) return readDocument(text, mediaType)
  const expected = expectationOf([parameter.schema])
  if (style === 'label') {
    if (!text.startsWith('.')) return { fault: 'does not start with ".", as the style label asks' }
    // Until OpenAPI 3.0.4, its table showed dots in a list that is not exploded too.
    const delimiter = explode || !text.includes(',') ? '.' : ','
    return readJoined(text.slice(1), delimiter, parameter, expected)
  }
  if (style !== 'matrix') return readJoined(text, DELIMITERS[style], parameter, expected)
  const fields = new Map<string, string[]>()
  for (const [key, value] of text.split(';').slice(1).map(splitAtEquals)) {
    if (!fields.get(key)?.push(value)) fields.set(key, [value])
  }
  const reading = text.startsWith(';') ? readFields(fields, parameter) : undefined
  return reading ?? { fault: `does not start with ";${name}=", as the style matrix asks` }
}

/** Reads from a query, a form or cookies. An exploded object takes no field that is one of the `others`. */
export function readFields(fields: Fields, parameter: Parameter, others: readonly string[] = []): Reading {
  const { name, style, explode, mediaType } = parameter
  const expected = expectationOf([parameter.schema])
  const values = fields.get(name)
  if (!values?.length) {
    if (mediaType !== undefined) return undefined
    const texts = style === 'deepObject' ? nestedFields(fields, name, expected) : ownFields(fields, parameter, others)
    return texts === undefined ? undefined : { value: typed(texts, expected) }
  }
  const [text = ''] = values
  const { types } = expected
  if (mediaType !== undefined) return values.length > 1 ? REPEATED : readDocument(text, mediaType)
  if (values.length > 1) {
    if (types.length > 0 && !types.includes('array')) return REPEATED
    return { value: typed(explode ? values : values.flatMap((value) => value.split(DELIMITERS[style])), expected) }
  }
  if (!explode && style !== 'deepObject') return readJoined(text, DELIMITERS[style], parameter, expected)
  const readings = types.join() === 'array' ? [] : [typed(text, expected)]
  if (types.includes('array')) readings.push(typed(values, expected))
  return { value: likeliest(readings, expected) }
}

const REPEATED = { fault: 'is given more than once' }

function readDocument(text: string, mediaType: string): Reading {
  const value = mediaKindOf(mediaType) === 'json' ? tryParseJson(text) : text
  return value === undefined ? { fault: 'is not JSON' } : { value }
}

function splitAtEquals(pair: string): [string, string] {
  const at = pair.indexOf('=')
  return at < 0 ? [pair, ''] : [pair.slice(0, at), pair.slice(at + 1)]
}

/** Reads one text as each of the types that the schema allows. */
function readJoined(text: string, delimiter: string, parameter: Parameter, expected: Expectation): Reading {
  const { types } = expected
  if (!types.some(isStructure)) return { value: typed(text, expected) }
  const untrimmed = text === '' ? [] : text.split(delimiter)
  const pieces = parameter.location === 'header' ? untrimmed.map((piece) => piece.trim()) : untrimmed
  const readings: Texts[] = types.some((type) => !isStructure(type) && type !== 'null') ? [text] : []
  if (types.includes('array')) readings.push(pieces)
  const pairs = types.includes('object') ? pairsOf(pieces, parameter.explode) : undefined
  if (pairs) readings.push(pairs)
  if (readings.length === 0) {
    const pair = `name${parameter.explode ? '=' : delimiter}value`
    return { fault: `is not an object written as ${JSON.stringify(pair + delimiter + pair)}` }
  }
  return {
    value: likeliest(
      readings.map((texts) => typed(texts, expected)),
      expected,
    ),
  }
}

function pairsOf(pieces: readonly string[], explode: boolean): Map<string, string> | undefined {
  if (explode) return pieces.every((piece) => piece.includes('=')) ? new Map(pieces.map(splitAtEquals)) : undefined
  if (pieces.length % 2 === 1) return undefined
  return new Map(pieces.flatMap((piece, at) => (at % 2 === 0 ? [[piece, pieces[at + 1] as string] as const] : [])))
}

export function nestedFields(fields: Fields, name: string, expected: Expectation): Texts | undefined {
  const inside = ({ types, shape }: Expectation, step: string): Expectation =>
    expectationOf(
      types.includes('array') && /^\d*$/.test(step) ? itemSchemas(shape, Number(step)) : fieldSchemas(shape, step),
    )
  return readBrackets(fields, name, (steps) => steps.reduce(inside, expected).types.includes('array'))
}

/** The fields of an exploded object: those that it lists, or all that are left if it lists none or invites more. */
function ownFields(fields: Fields, { explode, schema }: Parameter, others: readonly string[]): Texts | undefined {
  const { shape, types } = expectationOf([schema])
  if (!explode || !types.includes('object')) return undefined
  const listed = new Set(propertyNamesOf(shape))
  const isOpen = Boolean(
    keywordOf(shape, 'additionalProperties') ?? keywordOf(shape, 'patternProperties') ?? listed.size === 0,
  )
  const own = new Map<string, Texts>()
  for (const [key, values] of fields) {
    if (!listed.has(key) && (!isOpen || others.includes(key.replace(/\[.*/s, '')) || others.includes(key))) continue
    const isList = values.length > 1 || expectationOf(fieldSchemas(shape, key)).types.join() === 'array'
    own.set(key, isList ? values : (values[0] ?? ''))
  }
  return own.size > 0 ? own : undefined
}
