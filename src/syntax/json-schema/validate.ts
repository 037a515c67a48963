import { BudgetError, MATCHING_STEPS, withBudget } from '../../base/budget.ts'
import type { Json } from '../json/value.ts'
import type { SchemaFault } from './fault.ts'
import { ARRAY_KEYWORDS } from './keywords/arrays.ts'
import { COMBINING_KEYWORDS } from './keywords/combinations.ts'
import { OBJECT_KEYWORDS } from './keywords/objects.ts'
import { VALUE_KEYWORDS } from './keywords/values.ts'
import type { Direction, Schema } from './schema.ts'
import { faultsOf } from './visit.ts'

export type { SchemaFault }

const keywords = new Map(
  Object.entries({ ...VALUE_KEYWORDS, ...OBJECT_KEYWORDS, ...ARRAY_KEYWORDS, ...COMBINING_KEYWORDS }),
)

/** Empty for a valid value. The faults are either all sure or all undecided. */
export function validate(value: Json, schema: Schema, direction?: Direction): SchemaFault[] {
  try {
    const walk = { keywords, direction, judged: new Map(), alternatives: 0, scopes: [] }
    return [...withBudget(() => faultsOf(value, schema, walk))]
  } catch (error) {
    if (!(error instanceof BudgetError)) throw error
    const reason = `cannot be checked within the limit of ${MATCHING_STEPS} steps (matchingSteps)`
    return [{ path: [], keyword: '', reason, actual: value, undecided: true }]
  }
}
