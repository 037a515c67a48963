const MOST_SHARED = 2_000
const LONGEST_SHARED = 2_000

const known = new Map<string, unknown>()

/**
 * An equal value that was read before, or else this one. Contracts repeat their headers, statuses and rules, and
 * one copy of each is held, and prepared for matching, once. The value must be plain data that is never changed.
 */
export function shared<Value extends object>(value: Value): Value {
  const key = JSON.stringify(value)
  if (key.length > LONGEST_SHARED) return value
  const earlier = known.get(key)
  if (earlier) return earlier as Value
  if (known.size >= MOST_SHARED) known.clear()
  known.set(key, value)
  return value
}
