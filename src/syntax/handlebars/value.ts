// The values that a template works with. They are tested and printed as Handlebars.java does.
import { spend } from '../../base/budget.ts'
import { LIMITS, LimitError } from '../../base/limits.ts'
import { field, isNumber, isObject, type Json, type JsonNumber, keysOf, literalOf } from '../json/value.ts'
import { scalarText } from '../json-path/select.ts'

export type Value = Json | undefined | HostValue | readonly Value[]

/** A value with ways of its own. A template sees nothing of it but what these methods give. */
export abstract class HostValue {
  abstract text(): string

  member(_name: string): Value {
    return undefined
  }

  /** Its items, if it is a list. */
  items(): readonly Value[] | undefined {
    return undefined
  }

  /** The names of its members, if it is a map. */
  keys(): readonly string[] | undefined {
    return undefined
  }
}

export function itemsOf(value: Value): readonly Value[] | undefined {
  const items = value instanceof HostValue ? value.items() : Array.isArray(value) ? value : undefined
  spend(items?.length ?? 0)
  return items
}

export function namesOf(value: Value): readonly string[] | undefined {
  const names = value instanceof HostValue ? value.keys() : isObject(value) ? keysOf(value) : undefined
  spend(4 * (names?.length ?? 0))
  return names
}

/** Only own properties of data are read, so `constructor` and `__proto__` lead nowhere. */
export function memberOf(value: Value, name: string): Value {
  if (value instanceof HostValue) return value.member(name)
  if (Array.isArray(value)) return /^\d+$/.test(name) ? value[Number(name)] : undefined
  return isObject(value) ? field(value, name) : undefined
}

export const doubleOf = (value: JsonNumber): number => Number(literalOf(value))

/** An empty map counts as true. */
export function isTruthy(value: Value): boolean {
  if (isNumber(value)) return doubleOf(value) !== 0
  return Boolean(value) && itemsOf(value)?.length !== 0
}

export function printed(value: Value): string {
  if (value == null) return ''
  if (typeof value === 'string') return value
  spend(10)
  if (value instanceof HostValue) return value.text()
  if (Array.isArray(value)) return `[${joined(value, printedInside, ', ')}]`
  return isObject(value) ? printedMap(value) : scalarText(value as Json)
}

const printedInside = (value: Value): string => (value == null ? 'null' : printed(value))

export const printedMap = (map: Value): string =>
  `{${joined(namesOf(map) ?? [], (name) => `${name}=${printedInside(memberOf(map, name))}`, ', ')}}`

/** Throws `LimitError` for a text that no template may make. */
export function checkLength(length: number): void {
  if (length > LIMITS.templatedBodyBytes) throw new LimitError('templatedBodyBytes', 'The filled template')
}

/** The texts of the items in a row. It stops at the limit, before the rest are made. */
export function joined<Item>(
  items: readonly Item[],
  textOf: (item: Item, index: number) => string,
  separator = '',
): string {
  let text = ''
  items.forEach((item, index) => {
    const piece = (index ? separator : '') + textOf(item, index)
    checkLength(text.length + piece.length)
    spend(4 + (piece.length >> 3))
    text += piece
  })
  return text
}
