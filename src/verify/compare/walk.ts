import { percentDecode } from '../../syntax/http/url.ts'
import { field, isArray, isObject, type Json, type JsonObject } from '../../syntax/json/value.ts'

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

/** The value that a reference within the document names. */
export function resolve(document: JsonObject, reference: string): Json | undefined {
  let value: Json | undefined = document
  for (const step of reference.split('/').slice(1)) {
    const key = percentDecode(step).replaceAll('~1', '/').replaceAll('~0', '~')
    value = isArray(value) ? value[Number(key)] : isObject(value) ? field(value, key) : undefined
  }
  return value
}
