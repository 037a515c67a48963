// The `matchers` of a request, response or message, as they are written.
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { type Given, itemsIn, objectIn, optionalText, textIn, wholeNumber } from '../stubs/values.ts'
import { DATE_MATCHERS, regexIn } from './regexes.ts'

// What Groovy can say and YAML cannot. They are symbols, so that no YAML file can spell them.
export const STRATEGY = Symbol('strategy')
export const IN_ANY_ITEM = Symbol('in any item')

/** A matcher before it is read. */
export interface Written extends JsonObject {
  /** The `type` and `value` of a matcher for a query parameter, here for a header, a cookie or a whole body. */
  readonly [STRATEGY]?: JsonObject
  /** The indexes in its path say where the example lies, and any item may pass. */
  readonly [IN_ANY_ITEM]?: boolean
}

export type BodyMatcher = { readonly path: string | undefined; readonly place: Place; readonly raw: Written } & (
  | { readonly type: 'by_equality' | 'by_null' | 'by_command' }
  | { readonly type: 'by_regex'; readonly regex: string }
  | { readonly type: 'by_type'; readonly min: number | undefined; readonly max: number | undefined }
)

export interface KeyedMatcher {
  readonly key: string
  readonly raw: Written
  readonly place: Place
}

const BODY_KEYS = ['path', 'type', 'value', 'predefined', 'minOccurrence', 'maxOccurrence', 'regexType']
export const VALUE_KEYS = ['key', 'regex', 'predefined', 'command', 'regexType']

export function readBodyMatchers(value: Given, within: Place): BodyMatcher[] {
  return itemsIn(value, within).map(([item, place]): BodyMatcher => {
    const raw = objectIn(item, place, BODY_KEYS)
    const path = optionalText(raw.path, place.at('path'))
    const type = textIn(raw.type, place.at('type'))
    if (type === 'by_equality' || type === 'by_null' || type === 'by_command') return { path, place, raw, type }
    if (type === 'by_type') {
      const [min, max] = ['minOccurrence', 'maxOccurrence'].map((key) => wholeNumber(raw[key], place.at(key)))
      return { path, place, raw, type, min, max }
    }
    const regex =
      type === 'by_regex'
        ? (regexIn(raw, 'value', place) ?? place.fail('needs a value or a predefined regex'))
        : (DATE_MATCHERS.get(type) ?? place.unsupported(`the matcher "${type.slice(0, 80)}"`))
    return { path, place, raw, type: 'by_regex', regex }
  })
}

/** Matchers for headers, cookies, parameters or parts, each of which names its own under `nameKey`. */
export function readKeyed(value: Given, within: Place, known = VALUE_KEYS, nameKey = 'key'): KeyedMatcher[] {
  return itemsIn(value, within).map(([item, place]) => {
    const raw = objectIn(item, place, known)
    return { key: textIn(raw[nameKey], place.at(nameKey)), raw, place }
  })
}

/** The regex of the matcher for a name, if it has one. */
export function regexFor(name: string, matchers: readonly KeyedMatcher[]): string | undefined {
  const matcher = matchers.find(({ key }) => key === name)
  return matcher && regexIn(matcher.raw, 'regex', matcher.place)
}
