import { expect, test } from 'vitest'
import { sampleRegex } from '../../../src/syntax/regex/sample.ts'
import { seeded } from './patterns.ts'

test.each([
  ['\\d{3}-[A-Z]{2}', /^\d{3}-[A-Z]{2}$/],
  ['.*', /^[a-zA-Z0-9]{1,9}$/],
  ['\\A(?-mix:\\h{4})\\s\\Q.*\\E\\z', /^[0-9a-fA-F]{4} \.\*$/],
  ['(cat|dog)-\\1', /^(cat-cat|dog-dog)$/],
  ['\\p{IsGreek}{2}\\p{Han}', /^\p{sc=Greek}{2}\p{sc=Han}$/u],
  ['(?=.*\\d)(?=.*[A-Z])(?=.*[!@#]).{8,}', /^(?=.*\d)(?=.*[A-Z])(?=.*[!@#]).{8,}$/],
  ['(?=ID-)[\\w-]{6}', /^ID-[\w-]{3}$/],
  ['(?=.{20})\\d+', /^\d{20,}$/],
  ['\\w{5000}', /^\w{5000}$/],
])('%s', (source, expected) => {
  for (let seed = 0; seed < 10; seed++) expect(sampleRegex(source, seeded(seed))).toMatch(expected)
})

test('the text depends on the random numbers alone', () => {
  expect(sampleRegex('\\w{12}', seeded(1))).toBe(sampleRegex('\\w{12}', seeded(1)))
  expect(sampleRegex('\\w{12}', seeded(1))).not.toBe(sampleRegex('\\w{12}', seeded(2)))
})

test.each(['(', 'a^b', '(?!a)a', '[a&&b]', 'a{100001}'])('%s has no sample', (source) => {
  expect(sampleRegex(source, seeded(1))).toBeUndefined()
})
