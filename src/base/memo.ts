/** Makes a function's result once per object, on first use, and keeps it as long as the object lives. */
export function memo<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>()
  return (key) => {
    let value = made.get(key)
    if (value === undefined && !made.has(key)) {
      value = make(key)
      made.set(key, value)
    }
    return value as Value
  }
}

/** As `memo`, for values in a request: only a result that was costly is worth the collector's while. */
export function memoIfCostly<Key extends object, Value>(
  compute: (key: Key) => Value,
  isCostly: (value: Value, key: Key) => boolean,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>()
  return (key) => {
    const value = known.get(key) ?? compute(key)
    if (isCostly(value, key)) known.set(key, value)
    return value
  }
}
