import { isArray, isObject, type Json, type JsonObject } from '../../syntax/json/value.ts'
import { objectsIn, resolve } from './walk.ts'

const CONDITIONS = ['not', 'if', 'then', 'else']
const CHOICES = ['anyOf', 'oneOf']

/** The schemas that `objects` hold under some of their keywords, through any references. */
function schemasUnder(
  document: JsonObject,
  objects: readonly JsonObject[],
  keywordsOf: (object: JsonObject) => readonly string[],
): Set<Json> {
  const values = objects.flatMap((object) => keywordsOf(object).map((keyword) => object[keyword] ?? []))
  const schemas = new Set(values.flatMap((value) => (isArray(value) ? value : [value])))
  // A set also visits what is added during the loop.
  for (const schema of schemas) {
    if (isObject(schema) && typeof schema.$ref === 'string') schemas.add(resolve(document, schema.$ref) ?? null)
  }
  return schemas
}

/**
 * A copy in which a response may hold only the properties that its schema lists, so that a removed field shows.
 * The comparator does this itself, but not for an object that is nullable or whose type goes without saying.
 */
export function closedForResponses(original: JsonObject): JsonObject {
  const document = structuredClone(original)
  const objects = [...objectsIn(document)]
  // These list only some of an object's properties.
  const refinements = schemasUnder(document, objects, ({ properties }) =>
    properties ? [...CONDITIONS, ...CHOICES] : CONDITIONS,
  )
  const bases = schemasUnder(document, objects, () => ['allOf'])
  for (const schema of objects) {
    // The comparator would close even an object that is declared as a map of anything.
    if (!schema.properties && !schema.allOf && !bases.has(schema) && schema.additionalProperties === true)
      schema.additionalProperties = {}
    if (!isObject(schema.properties) || refinements.has(schema)) continue
    if ([...CONDITIONS, ...CHOICES, '$ref'].some((keyword) => keyword in schema)) continue
    schema.type ??= 'object'
    const isWhole = !bases.has(schema) && !schema.allOf
    if (isWhole && (schema.additionalProperties ?? true) === true) schema.additionalProperties = false
  }
  return document
}
