// Named values in JSON, which may be broken or lie within a string.
import { quotedOr, type Syntax } from './syntax.ts'

/** The end of an object or an array is not looked for, so all that follows its start goes. */
const jsonValue = quotedOr(/[[{].*|[\w.+-]*/sy, { escapes: true })

/** A miss such as `"a caller without a token": path does not match` only looks like a member. */
export const JSON_MEMBER: Syntax = {
  lead: /["']((?:[^"'\\]|\\{1,8}u00){1,200})\\{0,7}["']\s*:\s*(?!\s|null|\[?"(?:[\w-]+ )?\*\*\*"|(?<=: )(?:method|path|query|header|body|metadata|scenario) )/g,
  value: jsonValue,
}

const JSON_NAME = String.raw`"(?:name|key)\\{0,7}"\s*:\s*\\{0,7}"([^"\\]{1,200})\\{0,7}"`
const JSON_VALUE_KEY = String.raw`"values?\\{0,7}"\s*:\s*(?!\s|null)`

/** As in `{"name": "password", "value": "…"}`. Other members may stand between the two. */
export const JSON_PAIR: Syntax = {
  lead: new RegExp(`${JSON_NAME}[^{}]{0,300}?${JSON_VALUE_KEY}`, 'gi'),
  value: jsonValue,
}

/** As in `{"value": "…", "name": "password"}`. It looks no further than the object's end, or the next value. */
export const JSON_REVERSED_PAIR: Syntax = {
  lead: new RegExp(
    String.raw`${JSON_VALUE_KEY}(?=(?:(?!"values?\\{0,7}"|(?<=["\d\s\]el])\}\s*[,\]}]).)*?${JSON_NAME})`,
    'gis',
  ),
  value: jsonValue,
}

/** As in `[["Authorization", "…"]]`. */
export const JSON_TUPLE: Syntax = {
  lead: /(?:\[|\]\s*,)\s*\[\s*\\{0,7}"([^"\\]{1,200})\\{0,7}"\s*,\s*(?!\s|null|\[?"(?:[\w-]+ )?\*\*\*")/g,
  value: jsonValue,
}
