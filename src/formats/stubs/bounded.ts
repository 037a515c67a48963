import { BudgetError, withBudget } from '../../base/budget.ts'
import { LimitError } from '../../base/limits.ts'
import type { Place } from '../place.ts'

/** Gives work on a stub's examples the allowance of one request. Past that, or past a limit, the stub is broken. */
export function bounded<Result>(place: Place, work: () => Result): Result {
  try {
    return withBudget(work)
  } catch (error) {
    if (error instanceof LimitError || error instanceof BudgetError) place.fail(error.message)
    throw error
  }
}
