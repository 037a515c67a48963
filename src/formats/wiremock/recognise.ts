// Whether a file holds WireMock mappings, as far as its name or a glance tells.
import { toStrictJson } from '../../syntax/json/loose.ts'
import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import type { GivenFile } from '../given-file.ts'
import { roughJson } from '../json-file.ts'
import { ContractError, Place } from '../place.ts'

/** Whether a key is inside WireMock's folder for response bodies. */
export const isBodyKey = (key: string): boolean => key.startsWith('__files/') || key.includes('/__files/')

export const isMappingKey = (key: string): boolean => /(?:^|\/)mappings\/.*\.json$/i.test(key)

/** Whether a JSON document holds WireMock mappings and not a pact. */
export function isMappings(json: Json, key: string): boolean {
  if (!isObject(json) || 'interactions' in json || 'messages' in json || 'consumer' in json) return false
  const halves = [json.request, json.response].filter(isObject).length
  // Elsewhere, a document with only one of them is more likely to be a body.
  return isArray(json.mappings) || halves >= (isMappingKey(key) ? 1 : 2)
}

/** Mappings may be in WireMock's loose JSON. Throws `ContractError` for a file that is no JSON in any spelling. */
export function holdsMappings(file: GivenFile): boolean {
  const { key } = file
  const text = file.text()
  try {
    return isMappings(file.roughJson(), key)
  } catch (error) {
    // Only a mistake in the syntax has a place. A file that is past a limit would be so in any spelling.
    if (error instanceof ContractError && !error.place) throw error
    const looksLikePact = /"(?:interactions|messages|consumer)"\s*:/.test(text)
    // A mapping's body may have those keys too.
    if (looksLikePact && /"pact-?[sS]pecification/.test(text) && !isMappingKey(key)) return false
    const loose = toStrictJson(text).json
    const json = looksLikePact ? new Place([]).attempt(() => roughJson(loose)) : roughJson(loose)
    return json !== undefined && isMappings(json, key)
  }
}
