// The regexes that a contract can ask for by name.
import type { JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { validRegex } from '../stubs/languages.ts'
import { optionalText } from '../stubs/values.ts'

const DATE = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d:[0-5]\d`
const OCTET = String.raw`(25[0-5]|2[0-4]\d|[01]?\d?\d)`
const LABEL = String.raw`[a-z\d\u00a1-\uffff]+(-+[a-z\d\u00a1-\uffff]+)*`
const HOST = String.raw`(localhost|${OCTET}(\.${OCTET}){3}|(${LABEL}\.)+[a-z\u00a1-\uffff]{2,})`

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    only_alpha_unicode: String.raw`\p{L}*`,
    number: String.raw`-?(\d*\.)?\d+`,
    any_double: String.raw`-?\d*\.\d+`,
    any_boolean: 'true|false',
    ip_address: String.raw`${OCTET}(\.${OCTET}){3}`,
    hostname: String.raw`(https?|ftp)://?[^:/\s]+(:\d{1,5})?`,
    email: String.raw`[a-zA-Z\d._%+-]+@[a-zA-Z\d.-]+\.[a-zA-Z]{2,6}`,
    url: String.raw`([a-zA-Z][\w+.-]*://)?(\S+@)?${HOST}(:\d{2,5})?(/\S*)?`,
    uuid: String.raw`[a-fA-F\d]{8}(-[a-fA-F\d]{4}){3}-[a-fA-F\d]{12}`,
    iso_date: DATE,
    iso_date_time: `${DATE}T${TIME}`,
    iso_time: TIME,
    iso_8601_with_offset: String.raw`${DATE}T${TIME}(\.\d+)?(Z|[+-][01]\d:[0-5]\d)`,
    non_empty: String.raw`[\s\S]+`,
    non_blank: String.raw`\s*\S[\s\S]*`,
  }),
)

/** The regexes that the body matchers for dates and times stand for. */
export const DATE_MATCHERS: ReadonlyMap<string, string> = new Map([
  ['by_date', DATE],
  ['by_time', TIME],
  ['by_timestamp', `${DATE}T${TIME}`],
])

/** A matcher's own regex, found under `key`, or its predefined one. In a body matcher the predefined one wins. */
export function regexIn(matcher: JsonObject, key: 'regex' | 'value', place: Place): string | undefined {
  const own = optionalText(matcher[key], place.at(key))
  const name = optionalText(matcher.predefined, place.at('predefined'))
  if (name === undefined || (own !== undefined && key === 'regex')) return own && validRegex(own, place.at(key))
  return PREDEFINED.get(name) ?? place.unsupported(`the predefined regex "${name.slice(0, 80)}"`)
}
