// Values cut short for a mismatch, at a cost that does not grow with the value.

import { memo } from '../base/memo.ts'
import { cut, LONGEST_SHOWN } from '../base/words.ts'
import { ExactNumber, isArray, isObject, type Json, keysOf, objectOf } from '../syntax/json/value.ts'

const MOST_VALUES = 12
const LEAD_IN = 40
const BETWEEN_WORDS = ' \n"\'=:>'

const keysIn = memo(keysOf)

/** Both values cut short. Of two long texts, the stretch where they begin to differ. */
export function excerpts(expected: Json, actual: Json): [Json, Json] {
  if (typeof expected !== 'string' || typeof actual !== 'string') return [excerpt(expected), excerpt(actual)]
  if (expected.length <= LONGEST_SHOWN && actual.length <= LONGEST_SHOWN) return [expected, actual]
  let shared = 0
  while (shared < expected.length && expected[shared] === actual[shared]) shared++
  if (shared < LONGEST_SHOWN - LEAD_IN) return [cut(expected), cut(actual)]
  // A credential is masked by its name, so what stands before the word that differs is shown too.
  let word = shared
  while (word > 0 && !BETWEEN_WORDS.includes(expected[word - 1] as string)) word--
  const beforeWord = Math.max(0, word - LEAD_IN)
  if (shared - word <= LEAD_IN) return [cut(expected, beforeWord), cut(actual, beforeWord)]
  const label = word === 0 ? '' : cut(expected.slice(0, word), beforeWord)
  return [label + cut(expected, shared - LEAD_IN), label + cut(actual, shared - LEAD_IN)]
}

function excerpt(value: Json, room = { values: MOST_VALUES }): Json {
  room.values--
  if (typeof value === 'string') return cut(value)
  if (value instanceof ExactNumber) return value.literal.length > LONGEST_SHOWN ? cut(value.literal) : value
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
