// XMLUnit's placeholders, such as `${xmlunit.isNumber}`, in the texts and attributes of `equalToXml`.
import { cut } from '../../base/words.ts'
import type { Rule } from '../../contract/rule.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { compileRegex } from '../../syntax/regex/regex.ts'
import type { XmlElement } from '../../syntax/xml/tree.ts'
import type { Place } from '../place.ts'
import { validRegex } from '../stubs/languages.ts'
import { optionalText } from '../stubs/values.ts'

export const PLACEHOLDER_OPTIONS = [
  'enablePlaceholders',
  'placeholderOpeningDelimiterRegex',
  'placeholderClosingDelimiterRegex',
]

const NUMBER = String.raw`[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?`
const ISO_DATE = String.raw`\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?`

export function placeholdersIn(root: XmlElement, pattern: JsonObject, place: Place): Map<string, Rule> {
  const opening = optionalText(pattern.placeholderOpeningDelimiterRegex, place) || String.raw`\$\{`
  const closing = optionalText(pattern.placeholderClosingDelimiterRegex, place) || String.raw`\}`
  const shape = compileRegex(
    validRegex(String.raw`(?s)\A(.*?)(?:${opening})\s*xmlunit\.(.+)(?:${closing})(.*)\z`, place),
  )
  const placeholders = new Map<string, Rule>()
  for (const text of textsIn(root).filter((one) => one.includes('xmlunit.'))) {
    const [before, call, after] = shape.groups(text) ?? []
    if (call === undefined) continue
    if (before?.trim() || after?.trim()) place.fail(`has text beside the placeholder in "${cut(text)}"`)
    placeholders.set(text, ruleFor(call.trim(), place))
  }
  return placeholders
}

const textsIn = ({ text, attributes, children }: XmlElement): string[] => [
  text,
  ...attributes.map(({ value }) => value),
  ...children.flatMap(textsIn),
]

function ruleFor(call: string, place: Place): Rule {
  const [, name, argument] = /^(\w+)(?:\((.*)\))?$/s.exec(call) ?? []
  if (name === 'ignore') return { match: 'type' }
  if (name === 'isNumber') return { match: 'regex', regex: NUMBER }
  if (name === 'isDateTime')
    return argument ? { match: 'datetime', format: argument } : { match: 'regex', regex: ISO_DATE }
  if (name !== 'matchesRegex' || !argument) return place.unsupported(`the placeholder "${cut(call)}"`)
  // XMLUnit searches for the regex.
  return { match: 'regex', regex: `(?s:.*?)(?:${validRegex(argument.trim(), place)})(?s:.*)` }
}
