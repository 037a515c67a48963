// What a file is, as far as its name or a glance tells.
import { isArray, isObject, type Json } from '../syntax/json/value.ts'

/** `json` is a pact or WireMock mappings; `source` is Groovy, Java or Kotlin. */
export type FileKind = 'json' | 'yaml' | 'jar' | 'source'

/** Whether a key is inside WireMock's folder for response bodies. */
export const isBodyKey = (key: string): boolean => key.startsWith('__files/') || key.includes('/__files/')

export function kindOf(key: string): FileKind {
  const [, yaml, jar, source] = /\.(?:(ya?ml)|(jar)|(groovy|java|kts?))$/i.exec(key) ?? []
  return yaml ? 'yaml' : jar ? 'jar' : source ? 'source' : 'json'
}

export const isMappingKey = (key: string): boolean => /(?:^|\/)mappings\/.*\.json$/i.test(key)

/** Whether a key's name says that it holds a contract. */
export const isContractKey = (key: string, pactExtension: string): boolean =>
  !isBodyKey(key) &&
  (key.toLowerCase().endsWith(`.${pactExtension.replace(/^\./, '').toLowerCase()}`) ||
    kindOf(key) !== 'json' ||
    isMappingKey(key))

/** Whether a JSON document holds WireMock mappings and not a pact. */
export function isMappings(json: Json, key: string): boolean {
  if (!isObject(json) || 'interactions' in json || 'messages' in json || 'consumer' in json) return false
  const halves = [json.request, json.response].filter(isObject).length
  // Elsewhere, a document with only one of them is more likely to be a body.
  return isArray(json.mappings) || halves >= (isMappingKey(key) ? 1 : 2)
}
