// WireMock's value matchers.

import { fromBase64 } from '../../base/bytes.ts'
import type { Check, Condition, Subject } from '../../contract/condition.ts'
import { entriesOf, field, isObject, type Json, type JsonObject, objectOf } from '../../syntax/json/value.ts'
import { selectsMarkup } from '../../syntax/x-path/needs.ts'
import type { NameResolver } from '../../syntax/x-path/parse.ts'
import type { Place } from '../place.ts'
import { ABSENT, containing, equalTo, equalToJson, equalToXml, escapeRegex, matching, not } from '../stubs/checks.ts'
import { jsonIn, jsonPathIn, xmlIn, xPathIn } from '../stubs/languages.ts'
import { flag, type Given, itemsIn, objectIn, textIn } from '../stubs/values.ts'
import { PLACEHOLDER_OPTIONS, placeholdersIn } from './xml-placeholders.ts'

interface Matcher {
  readonly options?: readonly string[]
  read(value: Json, place: Place, pattern: JsonObject): Check
}

const ofText = (make: (text: string, place: Place) => Check): Matcher => ({
  read: (value, place): Check => make(textIn(value, place), place),
})

const ofPatterns = (is: 'and' | 'or'): Matcher => ({
  read(value, place): Check {
    const checks = itemsIn(value, place).map(([item, at]) => readPattern(item, at))
    return checks.length ? { is, checks } : place.fail('must have at least one pattern')
  },
})

const MATCHERS: Readonly<Record<string, Matcher>> = {
  equalTo: {
    options: ['caseInsensitive'],
    read(value, place, { caseInsensitive }): Check {
      const text = textIn(value, place)
      if (!flag(caseInsensitive, place)) return equalTo(text)
      return { is: 'rule', rule: { match: 'regex', regex: `(?i)${escapeRegex(text)}` }, example: text }
    },
  },
  contains: ofText(containing),
  doesNotContain: ofText((text) => not(containing(text))),
  matches: ofText(matching),
  doesNotMatch: ofText((regex, place) => not(matching(regex, place))),
  binaryEqualTo: ofText((text, place) => ({ is: 'bytes', bytes: fromBase64(text) ?? place.fail('is not base64') })),
  absent: { read: () => ABSENT },
  anything: { read: () => ({ is: 'or', checks: [ABSENT, not(ABSENT)] }) },
  not: { read: (value, place) => not(readPattern(value, place)) },
  and: ofPatterns('and'),
  or: ofPatterns('or'),
  equalToJson: {
    options: ['ignoreExtraElements', 'ignoreArrayOrder'],
    read(value, place, { ignoreExtraElements, ignoreArrayOrder }): Check {
      const json = typeof value === 'string' ? jsonIn(value, place) : value
      return equalToJson(json, place, flag(ignoreExtraElements, place), flag(ignoreArrayOrder, place))
    },
  },
  equalToXml: {
    options: PLACEHOLDER_OPTIONS,
    read(value, place, pattern): Check {
      const text = textIn(value, place)
      if (!flag(pattern.enablePlaceholders, place)) return equalToXml(text, place)
      return { is: 'xml', text, placeholders: placeholdersIn(xmlIn(text, place), pattern, place) }
    },
  },
  matchesJsonPath: {
    read(value, place): Check {
      const { expression, check } = pathPattern(value, place)
      return { is: 'jsonPath', path: jsonPathIn(expression, place), check }
    },
  },
  matchesXPath: { options: ['xPathNamespaces'], read: readXPath },
}

/** Options that change nothing while they are off. */
const SWITCHES = new Set(['enablePlaceholders', 'ignoreOrderOfSameNode', 'caseInsensitive'])

const DATE_OPTIONS = [
  ...['actualFormat', 'truncateExpected', 'truncateActual', 'applyTruncationLast'],
  ...['expectedOffset', 'expectedOffsetUnit'],
]
/** Matchers of WireMock's that cannot be honoured, wholly or with these options. */
const UNSUPPORTED = new Map([
  ['before', DATE_OPTIONS],
  ['after', DATE_OPTIONS],
  ['equalToDateTime', DATE_OPTIONS],
  ['matchesJsonSchema', ['schemaVersion']],
  ['matchesPathTemplate', []],
  ['equalToXml', [...PLACEHOLDER_OPTIONS, 'exemptedComparisons', 'ignoreOrderOfSameNode', 'namespaceAwareness']],
])

/** The options that WireMock reads beside a matcher; undefined when it has no matcher of that name. */
export const optionsOf = (name: string): readonly string[] | undefined =>
  UNSUPPORTED.get(name) ?? (Object.hasOwn(MATCHERS, name) ? (MATCHERS[name]?.options ?? []) : undefined)

export const statedEntries = (pattern: JsonObject): [string, Json][] =>
  entriesOf(pattern).filter(([key, one]) => one !== null && !(one === false && SWITCHES.has(key)))

export function readPattern(value: Given, place: Place): Check {
  const pattern = objectIn(value, place)
  const entries = statedEntries(pattern)
  const [name, argument] =
    entries.find(([key]) => Object.hasOwn(MATCHERS, key)) ?? entries[0] ?? place.fail('has no matcher')
  const matcher = Object.hasOwn(MATCHERS, name) ? MATCHERS[name] : undefined
  if (!matcher) return place.unsupported(`the matcher "${name.slice(0, 80)}"`)
  const other = entries.find(([key]) => key !== name && !matcher.options?.includes(key))
  if (other) place.unsupported(`"${other[0].slice(0, 80)}" beside "${name}"`)
  return matcher.read(argument, place.at(name), pattern)
}

/** A bare expression, or one with a matcher for what it selects. */
function pathPattern(value: Json, place: Place): { expression: string; check: Check | undefined } {
  if (!isObject(value)) return { expression: textIn(value, place), check: undefined }
  const rest = entriesOf(value).filter(([key]) => key !== 'expression')
  const check = rest.length ? readPattern(objectOf(rest), place) : undefined
  return { expression: textIn(value.expression, place.at('expression')), check }
}

function readXPath(value: Json, place: Place, pattern: JsonObject): Check {
  const { expression, check } = pathPattern(value, place)
  const declared = objectIn(pattern.xPathNamespaces, place)
  const byNamespace: NameResolver = (prefix, local) => {
    const uri =
      prefix === undefined ? '' : (field(declared, prefix) ?? place.fail(`"${prefix}" is not in xPathNamespaces`))
    return { local, namespace: textIn(uri, place) }
  }
  const path = xPathIn(expression, place, entriesOf(declared).length ? byNamespace : undefined)
  if (check && selectsMarkup(path.expression) && check.is !== 'xml' && check.is !== 'absent') {
    place.unsupported('a text matcher on the markup of an element (an XPath that ends in /text() would do)')
  }
  return { is: 'xPath', path, check }
}

/** The conditions on query parameters, headers, cookies or form fields, which may each have several values. */
export function readNamed(of: 'query' | 'header' | 'cookie' | 'form', value: Given, place: Place): Condition[] {
  return entriesOf(objectIn(value, place)).flatMap(([name, given]): Condition[] => {
    const at = place.at(name)
    const { hasExactly, includes } = objectIn(given, at)
    if (!hasExactly && !includes) return [{ subject: { of, name }, check: readPattern(given, at) }]
    const key = hasExactly ? 'hasExactly' : 'includes'
    const items = itemsIn(objectIn(given, at, [key])[key], at.at(key))
    if (!items.length) at.at(key).fail('must have at least one pattern')
    const subject: Subject = { of: of === 'header' ? 'headerItem' : of, name }
    const count = hasExactly ? items.length : undefined
    return items.map(([item, itemPlace]) => ({ subject, check: readPattern(item, itemPlace), count }))
  })
}
