/** A value that is mostly there at once, and then costs no promise. */
export type Eventually<Value> = Value | Promise<Value>

export function whenReady<From, To>(value: Eventually<From>, next: (ready: From) => Eventually<To>): Eventually<To> {
  return value instanceof Promise ? value.then(next) : next(value)
}

/** The result of `work`, or of `recover` if that throws or rejects. */
export function orElse<Value>(
  work: () => Eventually<Value>,
  recover: (error: unknown) => Eventually<Value>,
): Eventually<Value> {
  try {
    const value = work()
    return value instanceof Promise ? value.catch(recover) : value
  } catch (error) {
    return recover(error)
  }
}
