// A contract's request: its example, and the conditions of the stub that Spring would generate from it.
import type { Check, Condition } from '../../contract/condition.ts'
import type { Content, Field, HttpRequest } from '../../contract/interaction.ts'
import { contentTypeOf } from '../../responding/payload.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { entriesOf, isArray, isObject, type JsonObject, stringifyJson, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { bounded } from '../stubs/bounded.ts'
import { ABSENT, containing, equalTo, equalToJson, equalToXml, escapeRegex, matching, not } from '../stubs/checks.ts'
import { jsonIn, xmlIn } from '../stubs/languages.ts'
import type { Files } from '../stubs/origin.ts'
import { bodyOf, contentTypeIn, cookieHeader, exampleTarget, fieldOf, withMultipart } from '../stubs/parts.ts'
import { methodIn } from '../stubs/reply.ts'
import { exactTarget, patternTarget, type Target } from '../stubs/url.ts'
import { type Given, objectIn, textIn, textsIn } from '../stubs/values.ts'
import { CONTENT_KEYS, readContent } from './content.ts'
import { jsonChecks } from './json-body.ts'
import {
  type BodyMatcher,
  type KeyedMatcher,
  readBodyMatchers,
  readKeyed,
  regexFor,
  STRATEGY,
  VALUE_KEYS,
} from './matchers.ts'
import { readMultipart } from './multipart.ts'
import { regexIn } from './regexes.ts'
import { xmlChecks } from './xml-body.ts'

const KEYS = [
  'method',
  'url',
  'urlPath',
  'queryParameters',
  'headers',
  'cookies',
  'matchers',
  'multipart',
  ...CONTENT_KEYS,
]
export const MATCHER_KEYS = ['url', 'queryParameters', 'headers', 'cookies', 'body', 'multipart']

const QUERY_MATCHERS: ReadonlyMap<string, (value: string, place: Place) => Check> = new Map(
  Object.entries<(value: string, place: Place) => Check>({
    equal_to: equalTo,
    containing,
    matching,
    not_matching: (regex, place): Check => not(matching(regex, place)),
    equal_to_json: (text, place): Check => equalToJson(jsonIn(text, place), place),
    equal_to_xml: equalToXml,
  }),
)

export function readRequest(value: Given, files: Files, place: Place): HttpRequest {
  const raw = objectIn(value, place, KEYS)
  const at = place.at('matchers')
  const matchers = objectIn(raw.matchers, at, MATCHER_KEYS)
  const method = methodIn(raw.method, place.at('method'))
  const [query, headers, cookies] = ['queryParameters', 'headers', 'cookies'].map((key) =>
    readFields(raw[key], place.at(key)),
  ) as [Field[], Field[], Field[]]
  const forQuery = readKeyed(matchers.queryParameters, at.at('queryParameters'), ['key', 'type', 'value'])
  const forHeaders = readKeyed(matchers.headers, at.at('headers'))
  const forBody = readBodyMatchers(matchers.body, at.at('body'))
  const forCookies = readKeyed(matchers.cookies, at.at('cookies'))
  const target = readTarget(
    raw,
    objectIn(matchers.url, at.at('url'), VALUE_KEYS),
    query.length + forQuery.length > 0,
    place,
  )

  const contentType = contentTypeIn(headers)
  const content = readContent(raw, contentType, files, place)
  const parts = readMultipart(raw.multipart, matchers.multipart, files, place)
  const bodyChecks = [
    ...bounded(place, () => readBodyChecks(content, contentType, forBody, place.at('body'))),
    ...parts.map(({ check }) => check),
  ]
  const conditions = [
    ...target.conditions,
    ...query
      .filter(({ name }) => !forQuery.some(({ key }) => key === name))
      .flatMap((one) => conditionsOf('query', one, [], at)),
    ...forQuery.map(queryCondition),
    ...headers.flatMap((header) =>
      conditionsOf(header.value.length > 1 ? 'headerItem' : 'header', header, forHeaders, at),
    ),
    ...cookies.flatMap((cookie) => conditionsOf('cookie', cookie, forCookies, at)),
    ...strategyConditions('header', forHeaders),
    ...strategyConditions('cookie', forCookies),
    ...bodyChecks.map((check): Condition => ({ subject: { of: 'body' }, check })),
  ]
  const sent = query.filter(({ name }) => !forQuery.some(({ key, raw }) => key === name && raw.type === 'absent'))
  const example = { headers: [...headers, ...cookieHeader(cookies)], body: content && bodyOf(content, contentType) }
  return {
    method,
    ...exampleTarget(target, sent),
    ...(parts.length ? withMultipart(parts, example.headers) : example),
    conditions,
  }
}

export const readFields = (value: Given, place: Place): Field[] =>
  entriesOf(objectIn(value, place)).map(([name, values]) => fieldOf(name, textsIn(values, place.at(name))))

/** Spring takes `url` for a path, since `queryParameters` is an empty map unless it is set to null. */
export function readTarget(raw: JsonObject, matcher: JsonObject, namesParameters: boolean, place: Place): Target {
  const form = raw.urlPath == null ? 'url' : 'urlPath'
  const url = textIn(raw[form], place.at(form))
  const whole = form === 'url' && !namesParameters && (url.includes('?') || raw.queryParameters === null)
  const at = place.at('matchers').at('url')
  const regex = regexIn(matcher, 'regex', at)
  return regex === undefined ? exactTarget(url, whole, place.at(form)) : patternTarget(regex, whole, at, url)
}

function conditionsOf(
  of: 'query' | 'header' | 'headerItem' | 'cookie',
  { name, value }: Field,
  matchers: readonly KeyedMatcher[],
  place: Place,
): Condition[] {
  if (matchers.some(({ key, raw }) => key === name && raw[STRATEGY])) return []
  const regex = regexFor(name, matchers)
  if (regex !== undefined) return [{ subject: { of, name }, check: matching(regex, place) }]
  return value.map((example) => {
    // Each client picks a boundary of its own.
    const type = of === 'header' && /^content-type$/i.test(name) ? /^multipart\/[\w-]+/.exec(example)?.[0] : undefined
    return { subject: { of, name }, check: type ? matching(`${escapeRegex(type)}\\s*;.*`, place) : equalTo(example) }
  })
}

const queryCondition = ({ key: name, raw, place }: KeyedMatcher): Condition => ({
  subject: { of: 'query', name },
  check: strategyCheck(raw, place),
})

function strategyConditions(of: 'header' | 'cookie', matchers: readonly KeyedMatcher[]): Condition[] {
  return matchers.flatMap(({ key: name, raw, place }) => {
    const strategy = raw[STRATEGY]
    const isList = of === 'header' && matchers.some((other) => other.key === name && other.raw !== raw)
    return strategy
      ? [{ subject: { of: isList ? 'headerItem' : of, name }, check: strategyCheck(strategy, place) }]
      : []
  })
}

function strategyCheck(raw: JsonObject, place: Place): Check {
  const type = textIn(raw.type, place.at('type'))
  if (type === 'absent') return ABSENT
  const make = QUERY_MATCHERS.get(type) ?? place.unsupported(`the matcher "${type.slice(0, 80)}"`)
  const value =
    isObject(raw.value) || isArray(raw.value) ? stringifyJson(raw.value) : textIn(raw.value, place.at('value'))
  return make(value, place.at('value'))
}

function readBodyChecks(
  content: Content | undefined,
  contentType: string | undefined,
  matchers: readonly BodyMatcher[],
  place: Place,
): Check[] {
  const first = matchers[0]
  const strategy = first?.raw[STRATEGY]
  if (strategy) {
    const others = matchers.length > 1 ? readBodyChecks(content, contentType, matchers.slice(1), place) : []
    return [strategyCheck(strategy, place), ...others]
  }
  if (!content || content.kind === 'empty') return first ? first.place.unsupported('a body matcher without a body') : []
  if (content.kind === 'bytes') {
    if (first) first.place.unsupported('a body matcher beside bodyFromFileAsBytes')
    return [content.bytes.length ? { is: 'bytes', bytes: content.bytes } : ABSENT]
  }
  if (content.kind === 'json' && (isObject(content.json) || isArray(content.json)))
    return jsonChecks(content.json, matchers)
  const text = content.kind === 'json' ? textOf(content.json) : content.text
  if (first?.type === 'by_regex' && matchers.length === 1 && /^\$?$/.test(first.path ?? ''))
    return [matching(first.regex, first.place)]
  const stated = mediaKindOf(contentType ?? '')
  const kind = stated === 'binary' ? mediaKindOf(contentTypeOf(bodyOf(content, undefined))) : stated
  if (kind === 'json' && /^\s*[[{]/.test(text)) return jsonChecks(jsonIn(text, place), matchers)
  if (kind === 'xml' && text) return xmlChecks(xmlIn(text, place, true), matchers)
  if (first) first.place.unsupported('a matcher for a place in a body that is neither JSON nor XML')
  return [text ? equalTo(text) : ABSENT]
}
