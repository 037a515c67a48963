// JSON without loss. What JSON.parse returns is also a `Json`, so cheap and exact reading share their consumers.

/** A number whose literal a double would not give back, such as `10.0`, `1e3` or an integer beyond 2^53. */
export class ExactNumber {
  readonly literal: string

  constructor(literal: string) {
    this.literal = literal
  }
}

export type JsonNumber = number | ExactNumber
export type Json = null | boolean | string | JsonNumber | readonly Json[] | JsonObject

/** Read it with `field` and `keysOf`, which know about `__proto__` and integer-like keys. */
export interface JsonObject {
  readonly [key: string]: Json
}

/** JavaScript lists integer-like keys first, so objects that have one keep their written order here. */
const KEY_ORDER = Symbol('key order')

export const isNumber = (value: unknown): value is JsonNumber =>
  typeof value === 'number' || value instanceof ExactNumber

export const isArray = (value: unknown): value is readonly Json[] => Array.isArray(value)

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber)

/** The number that a JSON number literal stands for. */
export function numberOf(literal: string): JsonNumber {
  const value = Number(literal)
  return String(value) === literal ? value : new ExactNumber(literal)
}

export const literalOf = (value: JsonNumber): string => (typeof value === 'number' ? String(value) : value.literal)

export const field = (object: JsonObject, key: string): Json | undefined =>
  Object.hasOwn(object, key) ? object[key] : undefined

/** An item by its index, which counts from the end if it is negative, or a field by its key. */
export function memberOf(value: Json | undefined, step: string | number): Json | undefined {
  if (typeof step === 'number') return isArray(value) ? value.at(step) : undefined
  return isObject(value) ? field(value, step) : undefined
}

export const keysOf = (object: JsonObject): readonly string[] =>
  (object as { [KEY_ORDER]?: string[] })[KEY_ORDER] ?? Object.keys(object)

export const entriesOf = (object: JsonObject): [string, Json][] =>
  keysOf(object).map((key) => [key, object[key] as Json])

/** Sets a key of an object that is still being built. */
export function assign(object: Record<string, Json>, key: string, value: Json): void {
  let order = (object as { [KEY_ORDER]?: string[] })[KEY_ORDER]
  const first = key.charCodeAt(0)
  if (!order && first >= 48 && first <= 57) {
    order = Object.keys(object)
    Object.defineProperty(object, KEY_ORDER, { value: order })
    keepSparse(object)
  }
  if (order && !Object.hasOwn(object, key)) order.push(key)
  if (key === '__proto__') Object.defineProperty(object, key, { value, enumerable: true, writable: true })
  else object[key] = value
}

/** V8 would give `{"1000": 1}` an array of over a thousand slots. Once an object has had a huge index, it never does. */
function keepSparse(object: Record<string, Json>): void {
  const hugeIndex = 2 ** 30
  object[hugeIndex] = null
  delete object[hugeIndex]
}

export function objectOf(entries: Iterable<readonly [string, Json]>): JsonObject {
  const object: Record<string, Json> = {}
  for (const [key, value] of entries) assign(object, key, value)
  return object
}

/** Compact JSON text, with number literals and key order as written. */
export function stringifyJson(value: Json): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  if (value instanceof ExactNumber) return value.literal
  if (isArray(value)) return `[${stringifyItems(value)}]`
  const members = keysOf(value).map((key) => `${JSON.stringify(key)}:${stringifyJson(value[key] as Json)}`)
  return `{${members.join(',')}}`
}

const ITEMS_AT_ONCE = 1_000

/** The text of one item takes several times its length until it is joined, so a long list is joined in parts. */
function stringifyItems(items: readonly Json[]): string {
  if (items.length <= ITEMS_AT_ONCE) return items.map(stringifyJson).join(',')
  const parts: string[] = []
  for (let at = 0; at < items.length; at += ITEMS_AT_ONCE) {
    parts.push(stringifyItems(items.slice(at, at + ITEMS_AT_ONCE)))
  }
  return parts.join(',')
}

/** A string as it is, and any other value as JSON text. */
export const textOf = (value: Json): string => (typeof value === 'string' ? value : stringifyJson(value))

/** As in "a string". */
export function typeOf(value: Json): string {
  if (typeof value === 'string') return 'a string'
  if (typeof value === 'boolean') return 'a boolean'
  if (value === null) return 'null'
  if (isNumber(value)) return 'a number'
  return isArray(value) ? 'an array' : 'an object'
}
