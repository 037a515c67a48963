type ErrorClass = new (...values: never[]) => Error

/** What `work` gives, or undefined if it throws one of these errors. Any other error passes through. */
export function undefinedOn<Result>(errors: readonly ErrorClass[], work: () => Result): Result | undefined {
  try {
    return work()
  } catch (error) {
    if (errors.some((type) => error instanceof type)) return undefined
    throw error
  }
}
