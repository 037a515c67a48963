// Values cut short for a mismatch, at a cost that does not grow with the value.
import { ExactNumber, isArray, isObject, type Json, keysOf, objectOf } from '../contract/json.ts'
import { memoIfCostly } from './memo.ts'

const LONGEST_TEXT = 200
const MOST_VALUES = 12
const LEAD_IN = 40

const keysIn = memoIfCostly(keysOf, (keys) => keys.length > 100)

/** Both values cut short. Of two long texts, the stretch where they begin to differ. */
export function excerpts(expected: Json, actual: Json): [Json, Json] {
  if (typeof expected !== 'string' || typeof actual !== 'string') return [excerpt(expected), excerpt(actual)]
  if (expected.length <= LONGEST_TEXT && actual.length <= LONGEST_TEXT) return [expected, actual]
  let shared = 0
  while (shared < expected.length && expected[shared] === actual[shared]) shared++
  const from = shared < LONGEST_TEXT - LEAD_IN ? 0 : shared - LEAD_IN
  return [cut(expected, from), cut(actual, from)]
}

/** A text of at most 200 characters, with an ellipsis where some are left out. */
export function cut(text: string, from = 0): string {
  if (from === 0 && text.length <= LONGEST_TEXT) return text
  const kept = text.slice(from, from + LONGEST_TEXT).replace(/\p{Surrogate}/gu, '')
  return `${from > 0 ? '…' : ''}${kept}${from + LONGEST_TEXT < text.length ? '…' : ''}`
}

function excerpt(value: Json, room = { values: MOST_VALUES }): Json {
  room.values--
  if (typeof value === 'string') return cut(value)
  if (value instanceof ExactNumber) return value.literal.length > LONGEST_TEXT ? cut(value.literal) : value
  if (isArray(value)) {
    const items: Json[] = []
    for (const item of value) {
      if (room.values <= 0) return [...items, '…']
      items.push(excerpt(item, room))
    }
    return items
  }
  if (!isObject(value)) return value
  const entries: [string, Json][] = []
  for (const key of keysIn(value)) {
    if (room.values <= 0) return objectOf([...entries, ['…', '…']])
    entries.push([cut(key), excerpt(value[key] as Json, room)])
  }
  return objectOf(entries)
}
