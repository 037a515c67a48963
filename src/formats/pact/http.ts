import { type Field, type HttpRequest, type HttpResponse, NONE, type Part } from '../../contract/interaction.ts'
import type { StatusClass } from '../../contract/rule.ts'
import { isSendable } from '../../responding/status.ts'
import { formatQuery, parseQuery } from '../../syntax/http/url.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { type BodyStyle, readBody } from './body.ts'
import { type Entry, isImpact } from './document.ts'
import { contentTypeIn, readHeaders, valuesOf, withBody } from './headers.ts'
import { type Annotations, annotationsOf, fieldsOf, partOf, RULE_KEYS } from './part.ts'
import { type Pointer, pointersOf } from './placement.ts'
import { objectAt, readRequestLine } from './request-line.ts'
import { shared } from './share.ts'

const TYPICAL_STATUS: Readonly<Record<StatusClass, number>> = {
  information: 100,
  success: 200,
  nonError: 200,
  redirect: 302,
  clientError: 400,
  error: 400,
  serverError: 500,
}

export function readRequest(entry: Entry, style: BodyStyle): HttpRequest {
  const raw = objectAt(entry, 'request')
  const place = entry.place.at('request')
  const line = readRequestLine(raw, place)
  const annotations = annotationsOf(raw, place)
  if (isImpact(entry.raw) && !Object.keys(annotations.rules).length) {
    place.warn(
      'narrow-request',
      'Impact writes no request rules, so only this exact request matches; add "matchingRules" to widen it',
    )
  }
  const headers = readHeaders(raw, annotations, place)
  const path = partOf(line.path, annotations, 'path')
  warnIfOutOfReach(path, line.query, headers, place)
  return {
    method: line.method,
    path,
    ...readQuery([line.query, raw.query], annotations, place.at('query')),
    ...withBody(headers, readBody(raw.body, contentTypeIn(headers), annotations, style, place.at('body'))),
  }
}

/** Warns of what reads well but matches fewer requests than its author will expect. */
function warnIfOutOfReach(
  path: Part<string>,
  query: string | undefined,
  headers: readonly Field[],
  place: Place,
): void {
  if (path.rules.length) {
    if (query)
      place.at('path').warn('narrow-request', 'its rule does not cover the query after the "?"; move that to "query"')
  } else if (/^\/https?:\/\//i.test(path.value)) {
    place
      .at('path')
      .warn('narrow-request', 'is a whole URL, but is compared as a path; leave out the scheme and the host')
  } else if (/\/\.\.?(?:\/|$)/.test(path.value)) {
    place.at('path').warn('narrow-request', 'has a "." or ".." segment, which is resolved before a request is compared')
  }
  if (headers.some(({ name, rules }) => !rules.length && /^host$/i.test(name))) {
    place
      .at('headers')
      .warn('narrow-request', 'only a request with this very Host matches; remove it, or give it a rule')
  }
}

export function readResponse(entry: Entry, style: BodyStyle): HttpResponse {
  const raw = objectAt(entry, 'response')
  const place = entry.place.at('response')
  const own = annotationsOf(raw, place)
  // Impact keeps a response's rules on the interaction.
  const annotations = { ...own, rules: { ...pointersOf(entry.raw, RULE_KEYS, entry.place), ...own.rules } }
  const headers = readHeaders(raw, annotations, place)
  return {
    status: shared(readStatus(raw.status ?? 200, annotations, place.at('status'))),
    ...withBody(headers, readBody(raw.body, contentTypeIn(headers), annotations, style, place.at('body'))),
  }
}

function readStatus(raw: Json, annotations: Annotations, place: Place): Part<number> {
  const written = partOf(textOf(raw).trim() ? Number(textOf(raw)) : Number.NaN, annotations, 'status')
  const status = written.value === 0 ? { ...written, value: statusImpliedBy(written) } : written
  if (isSendable(status.value)) return status
  return place.fail(`must be a final HTTP status from 200 to 599, not ${textOf(raw).slice(0, 40)}`)
}

/** Some writers leave the status 0 for a generator or a rule to fill. */
function statusImpliedBy({ rules, generators }: Part<number>): number {
  const generator = generators[0]?.generator
  if (generator?.type === 'RandomInt') return generator.min
  const rule = rules[0]?.rules[0]
  if (rule?.match !== 'statusCode') return generator ? 200 : 0
  return typeof rule.status === 'string' ? TYPICAL_STATUS[rule.status] : (rule.status[0] ?? 0)
}

function readQuery(
  sources: readonly (Json | undefined)[],
  annotations: Annotations,
  place: Place,
): Pick<HttpRequest, 'query' | 'wholeQuery'> {
  const examples = new Map<string, string[]>()
  for (const source of sources) {
    for (const [name, values] of parametersOf(source ?? '', place)) {
      if (values.length) examples.set(name, examples.get(name)?.concat(values) ?? values.slice())
    }
  }
  // Ruby writes a regex for the whole query string under "$.query".
  const isWhole = ({ target, spec }: Pointer): boolean => target === '' && textOf(spec).includes('"regex"')
  const pointers = annotations.rules.query ?? NONE
  const only = (keep: (pointer: Pointer) => boolean): Annotations => ({
    ...annotations,
    rules: { query: pointers.filter(keep) },
  })
  const written = sources.find((source) => typeof source === 'string')?.replace(/^\?/, '')
  return {
    query: fieldsOf(
      [...examples],
      only((pointer) => !isWhole(pointer)),
      'query',
    ),
    wholeQuery: pointers.some(isWhole)
      ? partOf(written ?? formatQuery(examples), { ...only(isWhole), generators: {} }, 'query')
      : undefined,
  }
}

function parametersOf(query: Json, place: Place): Iterable<readonly [string, string[]]> {
  if (query === '' || (isArray(query) && !query.length)) return NONE
  if (typeof query === 'string') return parseQuery(query.replace(/^\?/, ''))
  if (!isObject(query)) return place.fail('must be a string or an object')
  return entriesOf(query).map(([name, values]) => [name, valuesOf(values)])
}
