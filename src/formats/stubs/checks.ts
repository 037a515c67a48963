// Makes checks, refusing those that could never be judged.

import { cut } from '../../base/words.ts'
import type { Check } from '../../contract/condition.ts'
import { PLACEHOLDERS, placeholderOf } from '../../matching/conditions/json-equality.ts'
import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { validRegex, xmlIn } from './languages.ts'

export const ABSENT: Check = { is: 'absent' }

export const not = (check: Check): Check => ({ is: 'not', check })

export const equalTo = (example: string): Check => ({ is: 'rule', rule: { match: 'equality' }, example })

export const containing = (value: string): Check => ({ is: 'rule', rule: { match: 'include', value } })

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')

/** A whole match, in which a dot also takes a line break. */
export function matching(regex: string, place: Place): Check {
  validRegex(regex, place)
  return { is: 'rule', rule: { match: 'regex', regex: /(?<!\\)\./.test(regex) ? `(?s)${regex}` : regex } }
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
