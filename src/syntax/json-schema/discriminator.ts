// OpenAPI's discriminator: a field whose value names the schema that the rest of an object follows.
import { spend } from '../../base/budget.ts'
import { entriesOf, isObject, type Json } from '../json/value.ts'
import { follow, nameIn, type ObjectSchema, resolved, type Schema, type SchemaFile } from './schema.ts'
import { listOf, shapeOf } from './shape.ts'

const SCHEMA_TABLES = ['#/components/schemas', '#/definitions']

/** Swagger 2 gives the name alone. */
export function discriminatingField({ json: { discriminator } }: ObjectSchema): string | undefined {
  const name = isObject(discriminator) ? discriminator.propertyName : discriminator
  return typeof name === 'string' ? name : undefined
}

export const alternativesOf = ({ json }: ObjectSchema): readonly Json[] => listOf(json.oneOf ?? json.anyOf)

/** The values that the mapping and the alternatives name, each with a reference to its schema. */
export function listedKinds(schema: ObjectSchema): Map<string, Schema> {
  const { json, file } = schema
  const mapping = isObject(json.discriminator) ? json.discriminator.mapping : undefined
  const kinds = new Map<string, Schema>()
  for (const [value, target] of isObject(mapping) ? entriesOf(mapping) : []) {
    if (typeof target === 'string') kinds.set(value, namedSchema(target, file) ?? { json: { $ref: target }, file })
  }
  for (const alternative of alternativesOf(schema)) {
    const ref = isObject(alternative) ? alternative.$ref : undefined
    if (typeof ref === 'string' && !kinds.has(nameIn(ref))) kinds.set(nameIn(ref), { json: alternative, file })
  }
  spend(50 * kinds.size)
  return kinds
}

/** The schema of this name, if it is `base` or takes it in through `allOf`. */
export function heirOf(base: ObjectSchema, name: string): Schema | undefined {
  const heir = namedSchema(name, base.file)
  return heir && shapeOf([heir]).some(({ json }) => json === base.json) ? heir : undefined
}

/** Without a table of named schemas, as where each has a file to itself, its heirs cannot be found. */
export const hasNamedSchemas = (file: SchemaFile): boolean => SCHEMA_TABLES.some((table) => follow(table, file))

export const isSameSchema = (a: Schema, b: Schema): boolean => resolved(a)?.json === resolved(b)?.json

function namedSchema(name: string, file: SchemaFile): Schema | undefined {
  if (!/^[\w.-]{1,200}$/.test(name)) return undefined
  const $ref = SCHEMA_TABLES.map((table) => `${table}/${name}`).find((ref) => follow(ref, file))
  return $ref === undefined ? undefined : { json: { $ref }, file }
}
