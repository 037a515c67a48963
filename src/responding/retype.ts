import { LIMITS } from '../base/limits.ts'
import { isNumber, type Json, numberOf, textOf } from '../syntax/json/value.ts'

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/

/** Whether the text could stand in JSON as a number. */
export const isNumberLiteral = (text: string): boolean => text.length <= LIMITS.numberLength && NUMBER.test(text)

/** A scalar in the JSON type of the example that it replaces, where its value allows. */
export function retype(value: Json, example: Json): Json {
  if (typeof example === 'string') return textOf(value)
  if (typeof value !== 'string') return value
  if (isNumber(example) && isNumberLiteral(value)) return numberOf(value)
  if (typeof example === 'boolean' && (value === 'true' || value === 'false')) return value === 'true'
  return value
}
