import { isObject } from '../../syntax/json/value.ts'
import type { Format } from '../format.ts'
import type { GivenFile } from '../given-file.ts'
import { Place } from '../place.ts'
import { isSpringKey, isYamlKey } from '../spring/keys.ts'

const YAML_SIGN = /^["']?(?:openapi|swagger)["']?[ \t]*:[ \t]*["']?\d/m
/** Of JSON, or of YAML that is written like it. A pact may have the same in a body, but not before its own keys. */
const JSON_SIGN = /["'{,\s](?:openapi|swagger)["']?\s*:\s*["']?\d/
const OTHER_KEY = /\b(?:interactions|consumer|mappings|request)["']?\s*:/

function resembles(_key: string, text: string): boolean {
  if (YAML_SIGN.test(text)) return true
  const sign = /^\s*\{/.test(text) ? JSON_SIGN.exec(text) : null
  return sign !== null && !OTHER_KEY.test(text.slice(0, sign.index))
}

function isDocument(file: GivenFile): boolean {
  const { key } = file
  if (isSpringKey(key) && !isYamlKey(key)) return false
  const text = file.text()
  if (isYamlKey(key) && !/^\s*\{\s*"/.test(text)) return resembles(key, text)
  const json = new Place([]).attempt(() => file.roughJson())
  if (json === undefined) return resembles(key, text)
  return isObject(json) && ('openapi' in json || 'swagger' in json) && !('interactions' in json || 'request' in json)
}

export const openApi: Format = {
  name: 'openapi',
  providerFrom: 'file',
  mayBeBody: true,
  isDocument: true,
  wants: (key) => /\.ya?ml$/i.test(key),
  recognises: isDocument,
  resembles,
  read: ({ key, bytes }, neighbours) =>
    import('./read-document.ts').then(({ readDocument }) => readDocument(key, bytes, neighbours)),
  readConverted: (key, bytes) => import('./read-document.ts').then(({ readConverted }) => readConverted(key, bytes)),
}
