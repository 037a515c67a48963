// Named lists of texts: a query string, or the fields of a form.

import { spend } from '../base/budget.ts'
import type { Field } from '../contract/interaction.ts'
import type { Json } from '../syntax/json/value.ts'
import type { Findings } from './findings.ts'
import { missingReason, UNEXPECTED } from './names.ts'
import type { Scope } from './scope.ts'
import { compareValue, compareWithoutExample } from './values.ts'

/** What tells a query from a form: where the rules of a parameter are, and how its place is written. */
export interface ParameterStyle<Parameter> {
  scopeOf(parameter: Parameter): Scope
  placeOf(name: string): string
  isOptional?(parameter: Parameter): boolean
}

/** A single value without the list around it. */
const shown = (values: readonly string[]): Json => (values.length === 1 ? (values[0] as string) : values)

/** Compares parameters in any order, and the values of each in theirs. */
export function compareParameters<Parameter extends Pick<Field, 'name' | 'value'>>(
  found: Findings,
  expected: readonly Parameter[],
  actual: ReadonlyMap<string, readonly string[]>,
  style: ParameterStyle<Parameter>,
): void {
  let shared = 0
  let unexpected: string[] | undefined
  for (const parameter of expected) {
    if (found.done) return
    const values = actual.get(parameter.name)
    found.name = style.placeOf(parameter.name)
    if (values) shared++
    if (style.isOptional?.(parameter)) compareWithoutExample(found, values ?? [], style.scopeOf(parameter))
    else if (values) compareValue(found, parameter.value, values, style.scopeOf(parameter))
    else {
      unexpected ??= unexpectedNames(expected, actual)
      found.mismatch(shown(parameter.value), null, missingReason(parameter.name, unexpected))
    }
  }
  if (shared === actual.size || found.extraKeys) return
  for (const name of unexpected ?? unexpectedNames(expected, actual)) {
    if (found.done) return
    found.name = style.placeOf(name)
    found.mismatch(null, shown(actual.get(name) ?? []), UNEXPECTED)
  }
}

function unexpectedNames(expected: readonly Pick<Field, 'name'>[], actual: ReadonlyMap<string, unknown>): string[] {
  spend(4 * actual.size)
  const known = new Set(expected.map(({ name }) => name))
  return [...actual.keys()].filter((name) => !known.has(name))
}
