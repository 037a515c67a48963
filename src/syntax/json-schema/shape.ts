// What schemas say when they are taken together, with `$ref` and `allOf` written out.
import { spend } from '../../base/budget.ts'
import { memo } from '../../base/memo.ts'
import { entriesOf, field, isArray, isNumber, isObject, type Json, type JsonObject } from '../json/value.ts'
import { regexOf } from './pattern.ts'
import { type Direction, follow, nameIn, type ObjectSchema, type Schema, scopeOf } from './schema.ts'

/** One of the schemas that all apply to a value. */
export interface Part extends ObjectSchema {
  /** What the reference that led here calls it. */
  readonly name: string | undefined
}

/** The outermost comes first. */
export type Shape = readonly Part[]

const STEPS_PER_PART = 20

/** Authors write these beside a `$ref` even in draft 4, and mean them. */
const HINTS = ['nullable', 'x-nullable', 'readOnly', 'writeOnly', 'example', 'xml']

/** The keywords that only one type has use for, by which a schema without `type` shows what it describes. */
const TELLING_KEYWORDS: Readonly<Record<string, readonly string[]>> = {
  object: ['properties', 'additionalProperties', 'patternProperties', 'minProperties', 'discriminator'],
  array: ['items', 'prefixItems', 'minItems', 'maxItems', 'contains'],
  string: ['pattern', 'minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
}

export const listOf = (json: Json | undefined): readonly Json[] => (isArray(json) ? json : [])

export function shapeOf(schemas: readonly Schema[]): Shape {
  const parts: Part[] = []
  const met = new Set<Json>()
  const waiting: (Schema & { readonly name?: string })[] = schemas.toReversed()
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    spend(STEPS_PER_PART)
    const { json, name } = next
    if (!isObject(json) || met.has(json)) continue
    met.add(json)
    const file = scopeOf(next)
    const ref = json.$ref ?? json.$dynamicRef
    const part = { json: typeof ref === 'string' && file.dialect === 'draft-4' ? hintsIn(json) : json, file, name }
    parts.push(part)
    for (const member of listOf(part.json.allOf).toReversed()) waiting.push({ json: member, file })
    const target = typeof ref === 'string' && follow(ref, file)
    if (target) waiting.push({ ...target, name: nameIn(ref) })
  }
  return parts
}

const hintsIn = memo(
  (json: JsonObject): JsonObject =>
    Object.fromEntries(Object.entries(json).filter(([keyword]) => HINTS.includes(keyword))),
)

/** The shape with all that its alternatives say, for finding out what a value or a field may be. */
export function widened(shape: Shape): Shape {
  const parts = new Map(shape.map((part) => [part.json, part]))
  for (const { json, file } of parts.values()) {
    const alternatives = [...listOf(json.oneOf), ...listOf(json.anyOf)].map((json) => ({ json, file }))
    for (const part of shapeOf(alternatives)) if (!parts.has(part.json)) parts.set(part.json, part)
  }
  return [...parts.values()]
}

/** The outermost value of a keyword. */
export const keywordOf = (shape: Shape, keyword: string): Json | undefined =>
  shape.find(({ json }) => json[keyword] !== undefined)?.json[keyword]

/** Every value of a keyword that holds a count, such as `minLength`. */
export const countsOf = (shape: Shape, keyword: string): number[] =>
  shape.map(({ json }) => json[keyword]).filter((count) => typeof count === 'number')

/** Every value of a keyword that holds a schema. */
export const schemasAt = (shape: Shape, keyword: string): Schema[] =>
  shape.flatMap(({ json, file }) => (json[keyword] === undefined ? [] : [{ json: json[keyword], file }]))

export const isNullable = (json: JsonObject): boolean => json.nullable === true || json['x-nullable'] === true

const HIDDEN_BY = { request: 'readOnly', response: 'writeOnly' } as const

export const isHidden = (shape: Shape, direction: Direction): boolean => keywordOf(shape, HIDDEN_BY[direction]) === true

export function typeNameOf(value: Json): string {
  if (isNumber(value)) return 'number'
  return value === null ? 'null' : isArray(value) ? 'array' : typeof value
}

/** The types that any part states, or failing that, suggests. Swagger's `file` counts as a string. */
export function typesOf(shape: Shape): string[] {
  const stated = shape.flatMap(({ json }) => json.type ?? []).filter((type) => typeof type === 'string')
  if (stated.length > 0) return [...new Set(stated.map((type) => (type === 'file' ? 'string' : type)))]
  const listed = shape.flatMap(({ json }) => (json.const === undefined ? listOf(json.enum) : [json.const]))
  if (listed.length > 0) return [...new Set(listed.map(typeNameOf))]
  const suggested = Object.entries(TELLING_KEYWORDS)
    .filter(([, keywords]) => keywords.some((keyword) => keywordOf(shape, keyword) !== undefined))
    .map(([type]) => type)
  return suggested.length === 0 && shape.some(({ json }) => isArray(json.required)) ? ['object'] : suggested
}

export function propertyNamesOf(shape: Shape): string[] {
  const names = shape.flatMap(({ json }) => (isObject(json.properties) ? entriesOf(json.properties) : []))
  spend(names.length)
  return [...new Set(names.map(([name]) => name))]
}

/** The schemas that apply to one field of an object. */
export function fieldSchemas(shape: Shape, name: string): Schema[] {
  spend(shape.length)
  return shape.flatMap(({ json, file }) => {
    const listed = isObject(json.properties) ? field(json.properties, name) : undefined
    const patterns = isObject(json.patternProperties) ? entriesOf(json.patternProperties) : []
    const found = patterns.filter(([pattern]) => regexOf(pattern)?.finds(name)).map(([, schema]) => schema)
    if (listed !== undefined) found.unshift(listed)
    if (found.length === 0 && json.additionalProperties !== undefined) found.push(json.additionalProperties)
    return found.map((json) => ({ json, file }))
  })
}

/** The schemas of an array's first items, and of the rest. Drafts before 2020-12 call them otherwise. */
export const tupleOf = (json: JsonObject): { readonly first: readonly Json[]; readonly rest: Json | undefined } =>
  isArray(json.items)
    ? { first: json.items, rest: json.additionalItems }
    : { first: listOf(json.prefixItems), rest: json.items }

/** The schemas that apply to one item of an array. */
export function itemSchemas(shape: Shape, index: number): Schema[] {
  return shape.flatMap(({ json, file }) => {
    const { first, rest } = tupleOf(json)
    const schema = first[index] ?? rest
    return schema === undefined ? [] : [{ json: schema, file }]
  })
}
