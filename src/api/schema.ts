// Builds JSON Schemas that also tell the compiler which values they describe.
import type { Json, JsonObject } from '../syntax/json/value.ts'

export interface Schema<Value = unknown> {
  readonly [keyword: string]: unknown
  /** For the compiler alone; never set. */
  readonly describes?: Value
}

export type TypeOf<Given> = Given extends Schema<infer Value> ? Value : never

type Fields = Readonly<Record<string, Schema>>
type NoFields = Record<never, Schema>
type Values<Given> = { readonly [Name in keyof Given]: TypeOf<Given[Name]> }
/** Makes an editor show one plain object. */
type Merged<Parts> = { [Name in keyof Parts]: Parts[Name] } & {}
type ObjectSchema<Needed, Optional> = Schema<Merged<Values<Needed> & Partial<Values<Optional>>>>

export const TEXT: Schema<string> = { type: 'string' }
export const NAME: Schema<string> = { type: 'string', minLength: 1 }
export const FLAG: Schema<boolean> = { type: 'boolean' }
export const NUMBER: Schema<number> = { type: 'number' }
export const COUNT: Schema<number> = { type: 'integer', minimum: 0 }
export const ANY_VALUE: Schema<Json> = {}
export const ANY_OBJECT: Schema<JsonObject> = { type: 'object' }

export const integer = (minimum: number, maximum: number): Schema<number> => ({ type: 'integer', minimum, maximum })
export const matching = (pattern: string): Schema<string> => ({ type: 'string', pattern })
export const oneOf = <Word extends string>(...words: Word[]): Schema<Word> => ({ enum: words })
export const orNull = <Value>(schema: Schema<Value>): Schema<Value | null> => ({ anyOf: [schema, { type: 'null' }] })
export const listOf = <Item>(items: Schema<Item>): Schema<readonly Item[]> => ({ type: 'array', items })

export function pairOf<Item>(items: Schema<Item>): Schema<readonly [Item, Item]> {
  return { type: 'array', items, minItems: 2, maxItems: 2 }
}

export function mapOf<Item>(items: Schema<Item>): Schema<Readonly<Record<string, Item>>> {
  return { type: 'object', additionalProperties: items }
}

/** For two schemas of different types. Unlike `anyOf`, it gives an error about the one that the caller meant. */
export function either<One, Other>(one: Schema<One>, other: Schema<Other>): Schema<One | Other> {
  return { ...one, ...other, type: [one.type, other.type] }
}

/** An object in a reply, which a later release may add to. */
export function object<Needed extends Fields, Optional extends Fields = NoFields>(
  needed: Needed,
  optional?: Optional,
): ObjectSchema<Needed, Optional> {
  return { type: 'object', properties: { ...needed, ...optional }, required: Object.keys(needed) }
}

/** An object in a request. An unknown field is refused, since ignoring a misspelt one would mislead. */
export function closedObject<Needed extends Fields, Optional extends Fields = NoFields>(
  needed: Needed,
  optional?: Optional,
): ObjectSchema<Needed, Optional> {
  const { required, ...schema } = object(needed, optional)
  return { ...schema, ...(Object.keys(needed).length > 0 && { required }), additionalProperties: false }
}

export const noted = <Value>(description: string, schema: Schema<Value>): Schema<Value> => ({ ...schema, description })

/** The OpenAPI document lists a named schema once, among its components, and refers to it elsewhere. */
export function named<Value>(title: string, schema: Schema<Value>, keywords: Schema<Value> = {}): Schema<Value> {
  return { ...schema, ...keywords, title }
}

export function namedObject<Needed extends Fields, Optional extends Fields = NoFields>(
  title: string,
  needed: Needed,
  optional?: Optional,
): ObjectSchema<Needed, Optional> {
  return named(title, object(needed, optional))
}
