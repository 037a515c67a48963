import { isArray, isObject, type Json } from '../../syntax/json/value.ts'

/** The keys of these objects are the author's names rather than OpenAPI's. */
const NAME_MAPS = new Set(['properties', 'schemas', 'definitions', '$defs', 'headers', 'parameters', 'responses'])
const FREE_FORM = /^(?:examples?|default|enum|const|x-.*)$/

/** Every object of an OpenAPI document whose keys are keywords, which leaves out examples and extensions. */
export function* objectsIn(value: Json, isNameMap = false): Generator<Record<string, Json>> {
  if (isArray(value)) for (const item of value) yield* objectsIn(item)
  if (!isObject(value)) return
  if (!isNameMap) yield value
  for (const [key, item] of Object.entries(value)) {
    if (isNameMap || !FREE_FORM.test(key)) yield* objectsIn(item, !isNameMap && NAME_MAPS.has(key))
  }
}
