// What a file is, as far as its name or a glance tells.
import { isArray, isObject, type Json } from '../contract/json.ts'

/** `json` is a pact or WireMock mappings; `source` is Groovy, Java or Kotlin. */
export type FileKind = 'json' | 'yaml' | 'jar' | 'source'

/** Whether a key is inside WireMock's folder for response bodies. */
export const isBodyKey = (key: string): boolean => key.startsWith('__files/') || key.includes('/__files/')

export function kindOf(key: string): FileKind {
  const [, yaml, jar, source] = /\.(?:(ya?ml)|(jar)|(groovy|java|kts?))$/i.exec(key) ?? []
  return yaml ? 'yaml' : jar ? 'jar' : source ? 'source' : 'json'
}

/** Whether a key's name says that it holds a contract. */
export const isContractKey = (key: string, pactExtension: string): boolean =>
  !isBodyKey(key) &&
  (key.toLowerCase().endsWith(`.${pactExtension.replace(/^\./, '').toLowerCase()}`) ||
    kindOf(key) !== 'json' ||
    /(?:^|\/)mappings\/.*\.json$/i.test(key))

/** Whether a JSON document holds WireMock mappings and not a pact. */
export function isMappings(json: Json): boolean {
  if (!isObject(json) || 'interactions' in json || 'messages' in json || 'consumer' in json) return false
  return isArray(json.mappings) || (isObject(json.request) && isObject(json.response))
}

const STRING_OR_COMMENT = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g

/** WireMock allows comments in its JSON. Spaces take their place, so that lines and columns stay. */
export const withoutComments = (text: string): string =>
  /^\s*\/[/*]|[\s,{[]\/[/*]/.test(text)
    ? text.replace(STRING_OR_COMMENT, (all, string?: string) => string ?? all.replace(/./g, ' '))
    : text
