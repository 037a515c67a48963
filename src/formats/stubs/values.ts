// Reads loosely typed documents. Null stands for a missing value, as both formats write it.

import { LIMITS } from '../../base/limits.ts'
import { NONE } from '../../contract/interaction.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'

export type Given = Json | undefined

/** With `known`, any other key leaves the stub out, since it may narrow what the stub is meant to match. */
export function objectIn(value: Given, place: Place, known?: readonly string[]): JsonObject {
  if (value == null) return {}
  if (!isObject(value)) return place.fail('must be an object')
  const unknown = known && entriesOf(value).find(([key, member]) => member !== null && !known.includes(key))
  return unknown ? place.unsupported(`"${unknown[0].slice(0, 80)}"`) : value
}

/** The items of a list, each with its place. */
export function itemsIn(value: Given, place: Place): readonly (readonly [Json, Place])[] {
  if (value == null) return NONE
  return isArray(value) ? value.map((item, index) => [item, place.at(index)]) : place.fail('must be a list')
}

export function textIn(value: Given, place: Place): string {
  if (value == null) return place.fail('is missing')
  return isArray(value) || isObject(value) ? place.fail('must be text') : textOf(value)
}

export const optionalText = (value: Given, place: Place): string | undefined =>
  value == null ? undefined : textIn(value, place)

/** One text or a list of them. */
export const textsIn = (value: Json, place: Place): string[] =>
  (isArray(value) ? value : [value]).map((item) => textIn(item ?? '', place))

export function wholeNumber(value: Given, place: Place): number | undefined {
  if (value == null) return undefined
  return /^-?\d{1,15}(?:\.0+)?$/.test(textOf(value)) ? Number(textOf(value)) : place.fail('must be a whole number')
}

export function flag(value: Given, place: Place): boolean {
  const text = textOf(value ?? false).toLowerCase()
  return text === 'true' || (text === 'false' ? false : place.fail('must be true or false'))
}

export function delayIn(value: Given, place: Place): number | undefined {
  const delay = wholeNumber(value, place) ?? 0
  if (delay > LIMITS.delayMilliseconds) place.unsupported(`a delay above ${LIMITS.delayMilliseconds} milliseconds`)
  return delay > 0 ? delay : undefined
}
