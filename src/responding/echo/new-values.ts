// What a request says in place of its interaction's examples.

import { LIMITS } from '../../base/limits.ts'
import type { Departure } from '../../contract/comparison.ts'
import type { Part } from '../../contract/interaction.ts'
import { encodePath, percentDecode } from '../../syntax/http/url.ts'
import { isNumber, type Json, literalOf, textOf } from '../../syntax/json/value.ts'
import { captures } from '../captures.ts'

/** New values by the `keyOf` their examples. */
export type NewValues = ReadonlyMap<string, Json>

/** One spelling per scalar: the path segment 3, the string "3" and the number 3.0 share theirs. */
export function keyOf(value: Json): string {
  if (!isNumber(value)) return textOf(value)
  const literal = literalOf(value)
  return /^-?\d+\.\d+$/.test(literal) ? literal.replace(/\.?0*$/, '') : literal
}

/** An example that the request replaces in two different ways is ambiguous, and left out. */
export function newValuesOf(example: Part<string>, path: string, departures: readonly Departure[]): NewValues {
  const values = new Map<string, Json>()
  const ambiguous = new Set<string>()
  const note = (example: Json | undefined, actual: Json | undefined): void => {
    if (example === undefined || example === null || example === '' || actual === undefined) return
    const key = keyOf(example)
    const text = keyOf(actual)
    if (text === key) return
    const earlier = values.get(key)
    const unusable = text.length > LIMITS.generatedLength || (earlier !== undefined && keyOf(earlier) !== text)
    if (unusable) ambiguous.add(key)
    else values.set(key, actual)
  }
  for (const departure of departures) if (departure.part !== 'path') note(departure.example, departure.actual)
  if (path !== example.value && example.rules.length > 0) {
    note(encodePath(example.value), encodePath(path))
    for (const [before, after] of pathPieces(example, path)) {
      before.forEach((piece, index) => {
        note(piece && decode(piece), after[index] && decode(after[index]))
      })
    }
  }
  for (const key of ambiguous) values.delete(key)
  return values
}

type Pieces = readonly (string | undefined)[]

/** The example and the actual path cut in the same way: into capture groups, and into segments if they have as many. */
function pathPieces({ value: example, rules }: Part<string>, path: string): [Pieces, Pieces][] {
  const regexes = rules.flatMap((placed) => placed.rules).filter((rule) => rule.match === 'regex')
  const pairs = regexes.map(({ regex }): [Pieces, Pieces] => [captures(regex, example), captures(regex, path)])
  const before = example.split('/')
  const after = path.split('/')
  return before.length === after.length ? [...pairs, [before, after]] : pairs
}

/** A canonical path is already decoded, but for the two escapes that keep its segments apart. */
const decode = (piece: string): string => piece.replace(/%2F|%25/g, percentDecode)
