/** Work is counted, not timed, because the clock stands still on Workers. A step is 10 to 20 nanoseconds. */
export const MATCHING_STEPS = 30_000_000

/** Matching needed more work than one request is allowed. */
export class BudgetError extends Error {
  constructor(what = `Matching exceeds the limit of ${MATCHING_STEPS} steps (matchingSteps)`) {
    super(what)
  }
}

/** What work that cannot change a verdict must leave for the work that can. */
const RESERVED_STEPS = (MATCHING_STEPS * 2) / 3

const allowance = { open: false, left: MATCHING_STEPS, reserved: 0 }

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

/** Runs `work` outside the allowance. It must have a bound of its own. */
export function withoutCharge<T>(work: () => T): T {
  const { open } = allowance
  allowance.open = false
  try {
    return work()
  } finally {
    allowance.open = open
  }
}

/** Runs `work` under a full allowance of its own, so that its result does not depend on what came before. */
export function withOwnBudget<T>(work: () => T): T {
  const outer = { ...allowance }
  Object.assign(allowance, { open: true, left: MATCHING_STEPS, reserved: 0 })
  try {
    return work()
  } finally {
    Object.assign(allowance, outer)
  }
}

/** Takes steps from the allowance and throws `BudgetError` once it is used up. Free outside `withBudget`. */
export function spend(steps: number): void {
  if (!allowance.open) return
  allowance.left -= steps
  if (allowance.left < allowance.reserved) throw new BudgetError()
}

/** While on, `spend` throws early, so that most of the allowance stays for later comparisons. */
export function holdReserve(on: boolean): void {
  allowance.reserved = on ? RESERVED_STEPS : 0
}

/** What remains of the allowance: all of it outside `withBudget`. */
export const stepsLeft = (): number => allowance.left
