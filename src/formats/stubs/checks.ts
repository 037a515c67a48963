// Makes checks, refusing those that could never be judged.

import { LimitError } from '../../base/limits.ts'
import { cut } from '../../base/words.ts'
import type { Check } from '../../contract/condition.ts'
import { PLACEHOLDERS, placeholderOf } from '../../matching/conditions/json-equality.ts'
import { JsonSyntaxError, parseJson } from '../../syntax/json/parse.ts'
import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import { compileRegex, RegexSyntaxError } from '../../syntax/regex/regex.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from '../../syntax/xml/tree.ts'
import type { Place } from '../place.ts'

export const ABSENT: Check = { is: 'absent' }

export const not = (check: Check): Check => ({ is: 'not', check })

export const equalTo = (example: string): Check => ({ is: 'rule', rule: { match: 'equality' }, example })

export const containing = (value: string): Check => ({ is: 'rule', rule: { match: 'include', value } })

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')

export function validRegex(regex: string, place: Place): string {
  try {
    compileRegex(regex)
    return regex
  } catch (error) {
    if (!(error instanceof RegexSyntaxError)) throw error
    return place.fail(`the regex ${cut(regex)} does not compile: ${cut(error.message)}`)
  }
}

/** A whole match, in which a dot also takes a line break. */
export function matching(regex: string, place: Place): Check {
  validRegex(regex, place)
  return { is: 'rule', rule: { match: 'regex', regex: /(?<!\\)\./.test(regex) ? `(?s)${regex}` : regex } }
}

export function jsonIn(text: string, place: Place): Json {
  try {
    return parseJson(text)
  } catch (error) {
    if (!(error instanceof JsonSyntaxError || error instanceof LimitError)) throw error
    return place.fail(`is not valid JSON: ${error.message}`)
  }
}

export function xmlIn(text: string, place: Place, keepsSpace = false): XmlElement {
  try {
    return parseXml(text, keepsSpace)
  } catch (error) {
    if (!(error instanceof XmlSyntaxError || error instanceof LimitError)) throw error
    return place.fail(`is not valid XML: ${error.message}`)
  }
}

export function equalToJson(json: Json, place: Place, extraElements = false, anyOrder = false): Check {
  const visit = (value: Json): void => {
    const [name, rest = ''] = placeholderOf(value) ?? []
    if (name === 'regex') validRegex(rest, place)
    else if (name !== undefined && (rest || !PLACEHOLDERS.has(name)))
      place.unsupported(`the placeholder ${cut(`${value}`)}`)
    else if (isArray(value) || isObject(value)) Object.values(value).forEach(visit)
  }
  visit(json)
  return { is: 'json', json, extraElements, anyOrder }
}

export function equalToXml(text: string, place: Place): Check {
  xmlIn(text, place)
  return { is: 'xml', text }
}
