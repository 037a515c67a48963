import { toBase64, utf8Bytes } from '../../base/bytes.ts'
import type { Check, Condition } from '../../contract/condition.ts'
import { ANY_METHOD, type HttpRequest } from '../../contract/interaction.ts'
import { entriesOf, type Json, type JsonObject } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { bounded } from '../stubs/bounded.ts'
import { equalTo, escapeRegex } from '../stubs/checks.ts'
import { methodIn } from '../stubs/reply.ts'
import { ANY_URL, exactTarget, patternTarget, type Target } from '../stubs/url.ts'
import { type Given, itemsIn, objectIn, optionalText, textIn } from '../stubs/values.ts'
import { exampleFor, pathFor } from './example.ts'
import { readNamed, readPattern } from './patterns.ts'

/** In the order in which WireMock prefers them. */
export const URL_FORMS = ['url', 'urlPattern', 'urlPath', 'urlPathPattern', 'urlPathTemplate'] as const
/** These hold a pattern for each name. */
export const NAMED_KEYS = ['queryParameters', 'headers', 'cookies', 'formParameters']
export const REQUEST_KEYS = [
  ...URL_FORMS,
  ...NAMED_KEYS,
  ...['method', 'pathParameters', 'basicAuthCredentials', 'bodyPatterns', 'multipartPatterns'],
]

export interface MappedRequest {
  readonly request: HttpRequest
  /** The positions of a path template's variables. */
  readonly segments: ReadonlyMap<string, number>
}

export function readRequest(value: Given, place: Place): MappedRequest {
  const raw = objectIn(value, place, REQUEST_KEYS)
  const method = methodIn(raw.method ?? 'ANY', place.at('method'))
  if (method === 'GET_OR_HEAD') place.at('method').unsupported('the method GET_OR_HEAD')
  const segments = new Map<string, number>()
  const target = readTarget(raw, segments, place)
  const conditions = [...target.conditions, ...readConditions(raw, place)]
  const request = {
    method: method === 'ANY' ? ANY_METHOD : method,
    ...bounded(place, () => exampleFor(target, conditions)),
    conditions,
  }
  return { request, segments }
}

/** All but the method and the URL. */
export const readConditions = (raw: JsonObject, place: Place): Condition[] => [
  ...readNamed('query', raw.queryParameters, place.at('queryParameters')),
  ...readNamed('header', raw.headers, place.at('headers')),
  ...readCredentials(raw.basicAuthCredentials, place.at('basicAuthCredentials')),
  ...readNamed('cookie', raw.cookies, place.at('cookies')),
  ...readNamed('form', raw.formParameters, place.at('formParameters')),
  ...readBodyPatterns(raw, place),
  ...itemsIn(raw.multipartPatterns, place.at('multipartPatterns')).map(([item, at]) => onBody(readPart(item, at))),
]

const onBody = (check: Check): Condition => ({ subject: { of: 'body' }, check })

const readBodyPatterns = ({ bodyPatterns }: JsonObject, place: Place): Condition[] =>
  itemsIn(bodyPatterns, place.at('bodyPatterns')).map(([item, at]) => onBody(readPattern(item, at)))

export function readTarget(raw: JsonObject, segments: Map<string, number>, place: Place): Target {
  const form = URL_FORMS.find((key) => raw[key] != null)
  const parameters = objectIn(raw.pathParameters, place.at('pathParameters'))
  if (form !== 'urlPathTemplate' && entriesOf(parameters).length)
    place.at('pathParameters').fail('needs a urlPathTemplate')
  if (!form) return ANY_URL
  const at = place.at(form)
  const text = textIn(raw[form], at)
  if (form === 'url' || form === 'urlPath') return exactTarget(text, form === 'url', at)
  if (form !== 'urlPathTemplate') return patternTarget(text, form === 'urlPattern', at)

  const pieces = text.split('/').slice(1)
  const patterns = pieces.map((piece, index) => {
    const name = /^\{([\w-]+)\}$/.exec(piece)?.[1]
    if (name) segments.set(name, index)
    else if (/[{}*]/.test(piece)) at.unsupported(`the path template segment "${piece.slice(0, 80)}"`)
    return name ? '[^/]+' : escapeRegex(piece)
  })
  const conditions = entriesOf(parameters).map(([name, pattern]): Condition => {
    const own = place.at('pathParameters').at(name)
    const index = segments.get(name) ?? own.fail('is not in the urlPathTemplate')
    return { subject: { of: 'segment', index }, check: readPattern(pattern, own) }
  })
  const target = patternTarget(`/${patterns.join('/')}`, false, at, pathFor(pieces, conditions))
  return { ...target, conditions: [...target.conditions, ...conditions] }
}

function readCredentials(value: Given, place: Place): Condition[] {
  if (value == null) return []
  const { username, password } = objectIn(value, place)
  const token = toBase64(
    utf8Bytes(`${textIn(username, place.at('username'))}:${textIn(password, place.at('password'))}`),
  )
  const rule = { match: 'regex', regex: `(?i:Basic) ${escapeRegex(token)}` } as const
  const check: Check = { is: 'or', checks: [equalTo(`Basic ${token}`), { is: 'rule', rule }] }
  return [{ subject: { of: 'header', name: 'Authorization' }, check }]
}

function readPart(value: Json, place: Place): Check {
  const raw = objectIn(value, place, ['name', 'fileName', 'matchingType', 'headers', 'bodyPatterns'])
  const type = optionalText(raw.matchingType, place.at('matchingType')) ?? 'ANY'
  if (type !== 'ANY' && type !== 'ALL') place.at('matchingType').fail('must be ANY or ALL')
  const fileName = optionalText(raw.fileName, place.at('fileName'))
  // WireMock does not compare `name`: its own client writes a Content-Disposition pattern beside it.
  const conditions: Condition[] = [
    ...readNamed('header', raw.headers, place.at('headers')),
    ...(fileName ? [{ subject: { of: 'fileName' }, check: equalTo(fileName) } as const] : []),
    ...readBodyPatterns(raw, place),
  ]
  return { is: type === 'ALL' ? 'everyPart' : 'somePart', conditions }
}
