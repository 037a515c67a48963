import type { RequestTemplate, RequestValue } from '../../contract/condition.ts'
import type { Content, Field, HttpRequest, HttpResponse } from '../../contract/interaction.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import { entriesOf, isArray, isObject, type Json, stringifyJson } from '../../syntax/json/value.ts'
import { operandOf } from '../../syntax/json-path/select.ts'
import type { Place } from '../place.ts'
import { escapeRegex } from '../stubs/checks.ts'
import type { Files } from '../stubs/origin.ts'
import { parseTemplate } from '../stubs/parse-template.ts'
import { bodyOf, contentTypeIn, fieldOf } from '../stubs/parts.ts'
import { statusIn, withTemplates } from '../stubs/reply.ts'
import { roughText, warnIfTemplate, warnOfHeaderTemplates } from '../stubs/unfilled.ts'
import { delayIn, type Given, objectIn } from '../stubs/values.ts'
import type { MappedResponse } from '../wiremock/response.ts'
import { CONTENT_KEYS, readContent } from './content.ts'
import { type KeyedMatcher, readBodyMatchers, readKeyed, regexFor } from './matchers.ts'
import { readFields } from './request.ts'
import { bodyRules, rulesFor, wholeValue } from './rules.ts'

const KEYS = ['status', 'headers', 'cookies', 'matchers', 'async', 'fixedDelayMilliseconds', ...CONTENT_KEYS]

export function readResponse(value: Given, request: HttpRequest, files: Files, place: Place): MappedResponse {
  const raw = objectIn(value, place, KEYS)
  const at = place.at('matchers')
  const matchers = objectIn(raw.matchers, at, ['headers', 'cookies', 'body'])
  const forHeaders = readKeyed(matchers.headers, at.at('headers'))
  const headers = [
    ...readFields(raw.headers, place.at('headers')).map((one) => ({ ...one, rules: rulesFor(one.name, forHeaders) })),
    ...setCookie(readFields(raw.cookies, place.at('cookies')), readKeyed(matchers.cookies, at.at('cookies'))),
  ]
  const stated = contentTypeIn(headers)
  const content = readContent(raw, stated, files, place)
  const contentType =
    (stated?.includes('{{') ? undefined : stated) ?? (content?.kind === 'json' ? 'application/json' : undefined)
  const rules = bodyRules(readBodyMatchers(matchers.body, at.at('body')))
  if (rules.length && !content)
    at.at('body').warn('unused-rule', 'there is no example body, so these matchers have no effect')
  for (const { key, place: own } of forHeaders) {
    if (!headers.some(({ name }) => name === key))
      own.warn('unused-rule', 'names no header of the example, so it has no effect')
  }
  const response: HttpResponse = {
    status: statusIn(raw.status ?? place.at('status').fail('is missing'), place.at('status')),
    headers,
    body: content && { ...bodyOf(content, contentType), rules },
  }
  const lists = request.headers.filter((header) => header.value.length > 1).map(({ name }) => name.toLowerCase())
  const scope = { lists: new Set(lists) }
  const template = bodyTemplate(content, contentType, { request, place: place.at('body') })
  if (!template) warnIfTemplate(roughText(content), place.at('body'), 'bodyFromFileAsBytes is never filled')
  const plainHeaders = headers.filter(({ value }) => !value.some((text) => text.includes('{{')))
  warnOfHeaderTemplates(plainHeaders, place, 'it is no Handlebars')
  return {
    response: withTemplates(response, template, request, scope, place),
    delayMilliseconds: delayIn(raw.fixedDelayMilliseconds, place.at('fixedDelayMilliseconds')),
  }
}

/** A provider may add attributes and other cookies, so the rules only ask for each name and value. */
function setCookie(cookies: readonly Field[], matchers: readonly KeyedMatcher[]): Field[] {
  if (!cookies.length) return []
  const rules = cookies.map(({ name, value: [example = ''] }) => {
    const isFree = example.includes('{{') || rulesFor(name, matchers).length > 0
    const value = regexFor(name, matchers) ?? (isFree ? '[^;]*' : escapeRegex(example))
    return { match: 'regex', regex: `(.*, )?${escapeRegex(name)}=(${value})([;,].*)?` } as const
  })
  const lines = cookies.map(({ name, value }) => `${name}=${value[0] ?? ''}`)
  return [{ ...fieldOf('Set-Cookie', lines), rules: wholeValue(...rules) }]
}

interface Context {
  readonly request: HttpRequest
  readonly place: Place
}

function bodyTemplate(
  content: Content | undefined,
  contentType: string | undefined,
  context: Context,
): RequestTemplate | undefined {
  if (content?.kind === 'json')
    return stringifyJson(content.json).includes('{{') ? jsonTemplate(content.json, context) : undefined
  if (content?.kind !== 'text' || !content.text.includes('{{')) return undefined
  const json = /^\s*[[{]/.test(content.text) && mediaKindOf(contentType ?? 'a/json') === 'json' && jsonOf(content)
  return json ? jsonTemplate(json, context) : parseTemplate(content.text, context.place)
}

function jsonOf(content: Content | undefined): Json | undefined {
  if (content?.kind === 'json') return content.json
  return content?.kind === 'text' ? tryParseJson(content.text) : undefined
}

/** Values are escaped, so that the body stays JSON whatever the request holds. */
function jsonTemplate(json: Json, context: Context): RequestTemplate {
  const listed = (open: string, members: readonly RequestTemplate[], close: string): RequestTemplate => [
    open,
    ...members.flatMap((member, at) => (at ? [',', ...member] : member)),
    close,
  ]
  if (isArray(json))
    return listed(
      '[',
      json.map((item) => jsonTemplate(item, context)),
      ']',
    )
  if (isObject(json)) {
    const members = entriesOf(json).map(([key, value]) => [
      ...quoted(piecesOf(key, context)),
      ':',
      ...jsonTemplate(value, context),
    ])
    return listed('{', members, '}')
  }
  if (typeof json !== 'string') return [stringifyJson(json)]
  const pieces = piecesOf(json, context)
  const [only] = pieces
  return pieces.length === 1 && typeof only === 'object' && keepsItsType(only, context.request)
    ? [{ ...only, as: 'json' }]
    : quoted(pieces)
}

const piecesOf = (text: string, { place }: Context): RequestTemplate => parseTemplate(text, place)

const quoted = (pieces: RequestTemplate): RequestTemplate => [
  '"',
  ...pieces.map((piece) =>
    typeof piece === 'string' ? JSON.stringify(piece).slice(1, -1) : { ...piece, as: 'escaped' as const },
  ),
  '"',
]

/** Spring drops the quotes around a value that is no string in the example request. */
function keepsItsType({ jsonPath }: RequestValue, { body }: HttpRequest): boolean {
  const example = jsonPath && jsonOf(body?.value)
  const value = jsonPath && example !== undefined ? operandOf(example, jsonPath) : undefined
  return value !== undefined && typeof value !== 'string'
}
