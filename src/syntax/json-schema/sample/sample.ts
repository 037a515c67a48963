// Makes a value for a schema: valid, plausible, and the same each time.
import { BudgetError, withOwnBudget } from '../../../base/budget.ts'
import { undefinedOn } from '../../../base/undefined-on.ts'
import type { Json } from '../../json/value.ts'
import type { Direction, Schema } from '../schema.ts'
import { shapeOf, typesOf } from '../shape.ts'
import { type SchemaFault, validate } from '../validate.ts'
import { Maker, type Plan, TooLargeError } from './maker.ts'

export interface Sample {
  readonly value: Json
  /** Not empty if no valid value was found. */
  readonly faults: readonly SchemaFault[]
}

/** The first that stays within its size is used, so a large graph is cut evenly. The last makes only what is required. */
const PLANS: readonly Plan[] = [
  { optionalDepth: 8, values: 500 },
  { optionalDepth: 4, values: 500 },
  { optionalDepth: 3, values: 1_000 },
  { optionalDepth: 2, values: 1_000 },
  { optionalDepth: 1, values: 5_000 },
  { optionalDepth: 0, values: 20_000 },
]

/** `name` is that of the field or header, if there is one. The work has its own bound, and is charged to no request. */
export function sampleOf(schema: Schema, direction: Direction, name = ''): Sample {
  const checked = (value: Json): Sample => ({ value, faults: withOwnBudget(() => validate(value, schema, direction)) })
  let fullest: Sample | undefined
  for (const plan of PLANS) {
    // After a failure, only a value without optional fields has a new chance.
    if (fullest && plan.optionalDepth > 0) continue
    const make = (): Json | undefined => new Maker(direction, plan).make([schema], { name, variant: 0 })?.value
    const value = undefinedOn([TooLargeError, BudgetError], () => withOwnBudget(make))
    if (value === undefined) continue
    const sample = checked(value)
    if (sample.faults.length === 0) return sample
    fullest ??= sample
  }
  return fullest ?? checked(withOwnBudget(() => typesOf(shapeOf([schema]))).includes('array') ? [] : {})
}
