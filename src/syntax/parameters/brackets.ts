// Field names such as `filter[size][max]` and `tags[]`: the style deepObject, with the nesting that servers add to it.
import { spend } from '../../base/budget.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../json/value.ts'
import type { Texts } from './typed.ts'

export type Fields = ReadonlyMap<string, readonly string[]>

type Entry = readonly [steps: readonly string[], values: readonly string[]]

const BRACKETS = /^(?:\[[^[\]]*\]){1,32}$/

/** Undefined if no field has the name and brackets. `isList` tells whether the keys at a place are indexes. */
export function readBrackets(fields: Fields, name: string, isList: (steps: string[]) => boolean): Texts | undefined {
  spend(2 * fields.size)
  const entries: Entry[] = []
  for (const [key, values] of fields) {
    const rest = key.startsWith(name) ? key.slice(name.length) : ''
    if (BRACKETS.test(rest)) entries.push([rest.slice(1, -1).split(']['), values])
  }
  const nest = (entries: readonly Entry[], place: string[]): Texts => {
    spend(20 * entries.length)
    const members = new Map<string, Entry[]>()
    const own: string[] = []
    for (const entry of entries) {
      const step = entry[0][place.length]
      if (step === undefined) for (const value of entry[1]) own.push(value)
      else if (!members.get(step)?.push(entry)) members.set(step, [entry])
    }
    if (members.size === 0) return own.length === 1 && !isList(place) ? (own[0] as string) : own
    const nested = [...members].map(([step, inner]) => [step, nest(inner, [...place, step])] as const)
    if (!nested.every(([step]) => /^\d*$/.test(step)) || !(members.has('') || isList(place))) return new Map(nested)
    nested.sort(([a], [b]) => Number(a) - Number(b))
    return nested.flatMap(([step, item]) => (step === '' && Array.isArray(item) ? item : [item]))
  }
  return entries.length > 0 ? nest(entries, []) : undefined
}

export function writeBrackets(name: string, value: Json): [string, string[]][] {
  if (isObject(value)) return entriesOf(value).flatMap(([key, item]) => writeBrackets(`${name}[${key}]`, item))
  if (isArray(value)) return value.flatMap((item, at) => writeBrackets(`${name}[${at}]`, item))
  return [[name, [value === null ? '' : textOf(value)]]]
}
