/** Work is counted, not timed, because the clock stands still on Workers. A step is 10 to 20 nanoseconds. */
export const MATCHING_STEPS = 30_000_000

/** Matching needed more work than one request is allowed. */
export class BudgetError extends Error {
  constructor(what = `Matching exceeds the limit of ${MATCHING_STEPS} steps (matchingSteps)`) {
    super(what)
  }
}

const allowance = { open: false, left: MATCHING_STEPS }

/** Runs synchronous `work` under one allowance of steps. Nested calls share the outer allowance. */
export function withBudget<T>(work: () => T): T {
  if (allowance.open) return work()
  allowance.open = true
  try {
    return work()
  } finally {
    allowance.open = false
    allowance.left = MATCHING_STEPS
  }
}

/** Takes steps from the allowance and throws `BudgetError` once it is used up. Free outside `withBudget`. */
export function spend(steps: number): void {
  if (!allowance.open) return
  allowance.left -= steps
  if (allowance.left < 0) throw new BudgetError()
}

/** What remains of the allowance: all of it outside `withBudget`. */
export const stepsLeft = (): number => allowance.left
