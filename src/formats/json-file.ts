import { LIMITS, LimitError } from '../base/limits.ts'
import { MemoryMeter } from '../syntax/json/memory-meter.ts'
import { JsonSyntaxError, parseJson } from '../syntax/json/parse.ts'
import { ExactNumber, isArray, isObject, type Json, numberOf } from '../syntax/json/value.ts'
import { ContractError, checkLimit } from './place.ts'

/** JSON.parse knows no limits, so it gets only texts that are too short to do harm. */
export const NATIVE_LENGTH = 1_000_000
const INTEGER_KEY = /"\d+"\s*:|\\u003\d/
const ODD_NUMBER = /(?:^|[:,[])\s*(-0|-?\d{16,}|-?\d+[.eE][\d.eE+-]+)(?=\s*(?:[,}\]]|$))/g

/** A file's JSON, without loss. */
export function exactJson(text: string): Json {
  const json = survivesJsonParse(text) ? nativeJson(text) : undefined
  return withFewEnoughItems(json !== undefined && !isDeeperThan(LIMITS.jsonDepth, json) ? json : carefulJson(text))
}

/** Quicker, but may round numbers and reorder integer-like keys. */
export const roughJson = (text: string): Json => withFewEnoughItems(nativeJson(text) ?? carefulJson(text))

/** However short an interaction is in the file, it takes a kilobyte or so once it is read. */
export function checkInteractionCount(count: number): void {
  checkLimit('fileInteractions', count, 'The number of its interactions')
}

/** Every format keeps its interactions in lists at the top of the file. */
function withFewEnoughItems(json: Json): Json {
  const lists = isObject(json) ? Object.values(json).filter(isArray) : []
  checkInteractionCount(lists.reduce((count, list) => count + list.length, 0))
  return json
}

/** Several times faster than our parser, and its strings do not keep the whole text in memory. */
function nativeJson(text: string): Json | undefined {
  try {
    return text.length <= NATIVE_LENGTH ? JSON.parse(text) : undefined
  } catch {
    return undefined
  }
}

/** May say no because of something inside a string. */
function survivesJsonParse(text: string): boolean {
  if (INTEGER_KEY.test(text)) return false
  for (const [, literal = ''] of text.matchAll(ODD_NUMBER)) if (numberOf(literal) instanceof ExactNumber) return false
  return true
}

const isDeeperThan = (depth: number, value: Json): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (depth === 0 || Object.values(value).some((item) => isDeeperThan(depth - 1, item)))

function carefulJson(text: string): Json {
  try {
    return parseJson(text, LIMITS.fileJsonValues, new MemoryMeter(text))
  } catch (error) {
    if (error instanceof LimitError) {
      const named = error.limit === 'jsonValues' ? new LimitError('fileJsonValues', 'The number of JSON values') : error
      throw new ContractError('', named.message)
    }
    if (!(error instanceof JsonSyntaxError)) throw error
    if (!text.trim()) throw new ContractError('', 'the file is empty')
    throw new ContractError(error.place, `not valid JSON: ${error.reason}`)
  }
}
