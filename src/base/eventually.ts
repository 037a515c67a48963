/** A value that is mostly there at once, and then costs no promise. */
export type Eventually<Value> = Value | Promise<Value>

export function whenReady<From, To>(value: Eventually<From>, next: (ready: From) => Eventually<To>): Eventually<To> {
  return value instanceof Promise ? value.then(next) : next(value)
}
