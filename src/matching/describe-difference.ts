import { cut } from '../base/words.ts'
import type { Mismatch } from '../contract/comparison.ts'
import { type Json, stringifyJson } from '../syntax/json/value.ts'

export type Difference = { readonly [Key in 'part' | 'path' | 'expected' | 'actual' | 'reason']: Mismatch[Key] }

export const shown = (value: Json): string => cut(stringifyJson(value))

/** As in `body $.age does not match the regex \d+ (expected 30, got "x")`. */
export function describeDifference({ part, path, expected, actual, reason }: Difference): string {
  const values = [expected !== null && `expected ${shown(expected)}`, actual !== null && `got ${shown(actual)}`].filter(
    Boolean,
  )
  return `${part}${path && ` ${cut(path)}`} ${reason}${values.length ? ` (${values.join(', ')})` : ''}`
}
