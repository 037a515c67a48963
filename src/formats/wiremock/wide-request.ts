// The request of a mapping that is left out. It matches all that the mapping would, and perhaps more.
import type { Condition } from '../../contract/condition.ts'
import { ANY_METHOD, type HttpRequest } from '../../contract/interaction.ts'
import { entriesOf, isArray, type Json, type JsonObject, objectOf } from '../../syntax/json/value.ts'
import { equalTo, escapeRegex } from '../stubs/checks.ts'
import { objectOrEmpty, requestOf, understood } from '../stubs/left-out.ts'
import { methodIn } from '../stubs/reply.ts'
import { ANY_URL, exactTarget, prefixTarget, type Target } from '../stubs/url.ts'
import type { Given } from '../stubs/values.ts'
import { NAMED_KEYS, readConditions, readTarget, URL_FORMS } from './request.ts'

const GET_OR_HEAD: Condition = {
  subject: { of: 'method' },
  check: { is: 'or', checks: [equalTo('GET'), equalTo('HEAD')] },
}

export function wideRequest(value: Given): HttpRequest {
  const raw = objectOrEmpty(value)
  const conditions = demandsOf(raw).flatMap((demand) => understood((place) => readConditions(demand, place)) ?? [])
  const method = understood((place) => methodIn(raw.method, place)) ?? 'ANY'
  if (method === 'GET_OR_HEAD') return requestOf(ANY_METHOD, wideTarget(raw), [GET_OR_HEAD, ...conditions])
  return requestOf(method === 'ANY' ? ANY_METHOD : method, wideTarget(raw), conditions)
}

/** The request in pieces that must all hold, so that to drop one only widens it. A `not` or an `or` stays whole. */
function demandsOf(raw: JsonObject): JsonObject[] {
  const named = NAMED_KEYS.flatMap((key) =>
    entriesOf(objectOrEmpty(raw[key])).flatMap(([name, pattern]) =>
      membersOfAnd(pattern).map((member) => ({ [key]: objectOf([[name, member]]) })),
    ),
  )
  const listed = ['bodyPatterns', 'multipartPatterns'].flatMap((key) => {
    const patterns = raw[key]
    return isArray(patterns) ? patterns.flatMap(membersOfAnd).map((member) => ({ [key]: [member] })) : []
  })
  return [...named, { basicAuthCredentials: raw.basicAuthCredentials ?? null }, ...listed]
}

function membersOfAnd(pattern: Json): readonly Json[] {
  const [name, members] = entriesOf(objectOrEmpty(pattern))[0] ?? []
  return name === 'and' && isArray(members) ? members.flatMap(membersOfAnd) : [pattern]
}

function wideTarget(raw: JsonObject): Target {
  const target =
    understood((place) => readTarget(raw, new Map(), place)) ??
    understood((place) => readTarget({ ...raw, pathParameters: null }, new Map(), place))
  if (target) return target
  const form = URL_FORMS.find((key) => raw[key] != null)
  const text = form && raw[form]
  if (typeof text !== 'string') return ANY_URL
  if (form === 'urlPath') return understood((place) => exactTarget(text.replace(/\?.*/s, ''), false, place)) ?? ANY_URL
  return prefixTarget(form === 'urlPathTemplate' ? escapeRegex(text.replace(/\/?[{*].*/s, '')) : text)
}
