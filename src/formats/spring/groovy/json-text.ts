// JSON that is written as a string, with the DSL's values interpolated into it.
import { spend } from '../../../base/budget.ts'
import { tryParseJson } from '../../../syntax/json/parse.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../../syntax/json/value.ts'
import { isScalar, type Value } from './values.ts'

/** Private-use characters, which hold a value's place while the text is parsed. */
const [OPEN, WITHIN, WHOLE] = ['\uE000', '\uE001', '\uE002']
const MARK = /\uE000(\d+)[\uE001\uE002]/

/** A file or a variable may be parsed once for each use. */
const STEPS_PER_CHARACTER = 10

/** The map or list that a text spells, if it spells one. */
export function jsonInText(parts: readonly Value[]): Value | undefined {
  let text = ''
  let isQuoted = false
  for (const [index, part] of parts.entries()) {
    if (!isScalar(part)) {
      text += isQuoted ? `${OPEN}${index}${WITHIN}` : `"${OPEN}${index}${WHOLE}"`
      continue
    }
    text += textOf(part)
    for (const [sign] of textOf(part).matchAll(/\\.|"/gs)) if (sign === '"') isQuoted = !isQuoted
  }
  spend(STEPS_PER_CHARACTER * text.length)
  const marked = parts.every(isScalar) ? undefined : parts
  const json = /^\s*[[{]/.test(text) ? tryParseJson(marked ? withoutLastCommas(text) : text) : undefined
  if (json === undefined) return undefined
  // A key cannot be matched by a regex, and a mark of the text's own could not be told from ours.
  const hasOwnMark = parts.some((part) => typeof part === 'string' && /\uE000|\\uE000/i.test(part))
  return marked && (hasOwnMark || hasMarkedKey(json)) ? undefined : revived(json, marked)
}

/** Spring reads interpolated JSON with Groovy's parser, which allows a comma after the last member. */
const withoutLastCommas = (text: string): string => text.replace(/("(?:[^"\\]|\\.)*"?)|,(?=\s*[\]}])/gs, '$1')

const hasMarkedKey = (json: Json): boolean =>
  isArray(json)
    ? json.some(hasMarkedKey)
    : isObject(json) && entriesOf(json).some(([key, member]) => key.includes(OPEN) || hasMarkedKey(member))

function revived(json: Json, marked: readonly Value[] | undefined): Value {
  if (isArray(json)) return { is: 'list', items: json.map((item) => revived(item, marked)) }
  if (isObject(json)) {
    return { is: 'map', entries: new Map(entriesOf(json).map(([key, member]) => [key, revived(member, marked)])) }
  }
  if (!marked || typeof json !== 'string' || !json.includes(OPEN)) return json
  const parts = json
    .split(MARK)
    .map((piece, index) => (index % 2 ? (marked[Number(piece)] as Value) : piece))
    .filter((part) => part !== '')
  return json.endsWith(WHOLE) ? (parts[0] as Value) : { is: 'text', parts }
}
