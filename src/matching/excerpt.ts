// Values cut short for a mismatch, at a cost that does not grow with the value.
import { ExactNumber, isArray, isObject, type Json, keysOf, objectOf } from '../contract/json.ts'
import { memoIfCostly } from './memo.ts'

const LONGEST_TEXT = 200
const MOST_VALUES = 12
const LEAD_IN = 40
const BETWEEN_WORDS = ' \n"\'=:>'

const keysIn = memoIfCostly(keysOf, (keys) => keys.length > 100)

/** Both values cut short. Of two long texts, the stretch where they begin to differ. */
export function excerpts(expected: Json, actual: Json): [Json, Json] {
  if (typeof expected !== 'string' || typeof actual !== 'string') return [excerpt(expected), excerpt(actual)]
  if (expected.length <= LONGEST_TEXT && actual.length <= LONGEST_TEXT) return [expected, actual]
  let shared = 0
  while (shared < expected.length && expected[shared] === actual[shared]) shared++
  if (shared < LONGEST_TEXT - LEAD_IN) return [cut(expected), cut(actual)]
  // A credential is masked by its name, so what stands before the word that differs is shown too.
  let word = shared
  while (word > 0 && !BETWEEN_WORDS.includes(expected[word - 1] as string)) word--
  const beforeWord = Math.max(0, word - LEAD_IN)
  if (shared - word <= LEAD_IN) return [cut(expected, beforeWord), cut(actual, beforeWord)]
  const label = word === 0 ? '' : cut(expected.slice(0, word), beforeWord)
  return [label + cut(expected, shared - LEAD_IN), label + cut(actual, shared - LEAD_IN)]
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
