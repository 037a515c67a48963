// A generated value must satisfy the rules of its place, or the mock would break its own contract.

import { BudgetError, withBudget } from '../../base/budget.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { Generator } from '../../contract/generator.ts'
import { Findings } from '../../matching/findings.ts'
import { type Scope, scopeOf } from '../../matching/scope.ts'
import { compareValue } from '../../matching/values.ts'
import type { Json } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import { retype } from '../retype.ts'
import { generate } from './producer.ts'
import type { Source } from './source.ts'

/** A generator at one place. */
export interface Filler {
  readonly generator: Generator
  readonly example: Json
  /** Whether the rules of the place allow a value. */
  readonly allows: (value: Json) => boolean
}

/** Undefined when the example has to stay. */
export function generateAllowed({ generator, example, allows }: Filler, source: Source): Json | undefined {
  const value = generate(generator, example, source)
  if (value === undefined || allows(value)) return value
  if (generator.type !== 'ProviderState') return undefined
  // A state's parameter names something that exists, and the example would name something else.
  const retyped = retype(value, example)
  return allows(retyped) ? retyped : value
}

/** The scope of a place. An item that is a variant of `arrayContains` has that variant's rules. */
export function scopeAt(root: Scope, place: ValuePath): Scope {
  return place.reduce((scope, step) => {
    const variant = scope.ownRule('arrayContains')?.variants.find(({ index }) => index === step)
    return variant ? scopeOf(variant.rules) : scope.child(step as string | number)
  }, root)
}

/** Where no rule holds, the generator alone says what belongs there. */
export function allowedBy(scope: Scope, example: Json, textual: boolean): Filler['allows'] {
  return (value) => {
    if (scope.rules.length === 0) return true
    const found = new Findings(true)
    found.textual = textual
    return withinBudget(() => found.attempt(() => compareValue(found, example, value, scope)))
  }
}

/** A value that takes too much work to judge is not allowed. */
export const withinBudget = (judge: () => boolean): boolean =>
  undefinedOn([BudgetError], () => withBudget(judge)) ?? false
