// Brings a mapping from any spelling that WireMock reads into the usual one.
// Each function gives its argument itself when there is nothing to change.

import { cut } from '../../base/words.ts'
import { toStrictJson } from '../../syntax/json/loose.ts'
import { entriesOf, isArray, isNumber, isObject, type Json, objectOf, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { understood } from '../stubs/left-out.ts'
import { flag, wholeNumber } from '../stubs/values.ts'
import { optionsOf, statedEntries } from './patterns.ts'
import { NAMED_KEYS } from './request.ts'

/** Gives undefined for a member that is to go. */
type Respell = (member: Json, place: Place, key: string) => Json | undefined

const FLAGS = ['caseInsensitive', 'ignoreExtraElements', 'ignoreArrayOrder']
/** They mean nothing without a `proxyBaseUrl`. */
const PROXY_OPTIONS = ['additionalProxyRequestHeaders', 'removeProxyRequestHeaders', 'proxyUrlPrefixToRemove']

function eachField(value: Json, place: Place, respell: Respell): Json {
  if (!isObject(value)) return value
  const before = entriesOf(value)
  const after = before.map(([key, member]) => (member === null ? null : respell(member, place.at(key), key)))
  if (before.every(([, member], at) => member === after[at])) return value
  return objectOf(before.flatMap(([key], at) => (after[at] === undefined ? [] : [[key, after[at]] as const])))
}

function eachItem(value: Json, place: Place, respell: (item: Json, place: Place) => Json): Json {
  if (!isArray(value)) return value
  const after = value.map((item, index) => respell(item, place.at(index)))
  return after.every((item, index) => item === value[index]) ? value : after
}

export function usualMapping(mapping: Json, place: Place): Json {
  if (!isObject(mapping)) return mapping
  if (mapping.request == null) place.warn('missing-request', 'has no request, so it matches every request')
  const hasBoth = mapping.request != null && mapping.response != null
  const whole = hasBoth ? mapping : { ...mapping, request: mapping.request ?? {}, response: mapping.response ?? {} }
  return eachField(whole, place, (member, at, key) => {
    if (key === 'request') return usualRequest(member, at)
    if (key === 'response') return usualResponse(member, at)
    if (key === 'priority') return usualInteger(member)
    const isIdleState = /^(?:required|new)ScenarioState$/.test(key) && mapping.scenarioName == null
    if (isIdleState) at.warn('unused-field', 'has no effect without a scenarioName')
    return isIdleState || key === 'meta' ? undefined : member
  })
}

function usualRequest(request: Json, place: Place): Json {
  const renamed =
    isObject(request) && request.basicAuth != null
      ? { ...request, basicAuth: null, basicAuthCredentials: request.basicAuth }
      : request
  return eachField(renamed, place, (member, at, key) => {
    if (key === 'pathParameters' || NAMED_KEYS.includes(key)) return eachField(member, at, usualPattern)
    if (key === 'bodyPatterns') return eachItem(member, at, usualPattern)
    return key === 'multipartPatterns' ? eachItem(member, at, usualRequest) : member
  })
}

const usualResponse = (response: Json, place: Place): Json =>
  eachField(response, place, (member, _, key) => {
    if (key === 'status') return Number(textOf(member)) < 1 ? undefined : usualInteger(member)
    if (key === 'fixedDelayMilliseconds') return usualInteger(member)
    const isEmptyList = key === 'headers' && isArray(member) && !member.length
    return isEmptyList || PROXY_OPTIONS.includes(key) ? undefined : member
  })

/** A fraction is cut off, a text is trimmed, and an empty text is no value. */
function usualInteger(value: Json): Json | undefined {
  if (understood((place) => wholeNumber(value, place)) !== undefined) return value
  if (isNumber(value)) return Math.trunc(Number(textOf(value)))
  if (typeof value !== 'string') return value
  if (/^\s*(?:null\s*)?$/.test(value)) return undefined
  return /^\s*[+-]?\d+\s*$/.test(value) ? Number(value) : value
}

/** The first matcher counts, and WireMock passes over all beside it that is not an option of that matcher. */
function usualPattern(pattern: Json, place: Place): Json {
  if (!isObject(pattern)) return pattern
  const stated = statedEntries(pattern).map(([key]) => key)
  const name = stated.find((key) => optionsOf(key))
  return eachField(pattern, place, (member, at, key) => {
    if (key === name) return usualOperand(member, at, key)
    if (!name) return key === 'hasExactly' || key === 'includes' ? eachItem(member, at, usualPattern) : member
    if (optionsOf(name)?.includes(key)) return FLAGS.includes(key) ? usualFlag(member) : member
    if (key === 'expression' || !stated.includes(key)) return member
    at.warn('unused-field', `has no effect beside "${name}", as in WireMock`)
    return undefined
  })
}

function usualOperand(operand: Json, place: Place, matcher: string): Json {
  if (matcher === 'and' || matcher === 'or') return eachItem(operand, place, usualPattern)
  if (['not', 'matchesJsonPath', 'matchesXPath'].includes(matcher)) return usualPattern(operand, place)
  if (matcher === 'absent' && !understood((at) => flag(operand, at))) {
    place.warn('loose-syntax', `is ${cut(textOf(operand))}, but the value must be absent all the same, as in WireMock`)
    return true
  }
  return matcher === 'equalToJson' && typeof operand === 'string' ? usualJsonText(operand) : operand
}

function usualJsonText(text: string): string {
  const { json } = toStrictJson(text)
  return json.trim() === text.trim() ? text : json
}

/** A number other than zero is true, and what is neither number nor truth value is false. */
function usualFlag(value: Json): Json {
  if (understood((place) => flag(value, place)) !== undefined) return value
  return isNumber(value) ? Number(textOf(value)) !== 0 : textOf(value).trim() === 'true'
}
