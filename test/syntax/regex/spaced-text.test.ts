import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MATCHING_STEPS, stepsLeft, withBudget } from '../../../src/base/budget.ts'
import { compileRegex } from '../../../src/syntax/regex/regex.ts'
import { fixedTextOf, isSpacedText } from '../../../src/syntax/regex/spaced-text.ts'
import { fuzz } from '../../support/fuzz.ts'

test('spaced text gets the verdicts that the general engine gives', () => {
  const piece = fc.constantFrom('a', 's', 'é', '\\s*', '\\\\', '\\*', '\\{', '#')
  const source = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''))
  const text = fc.string({ unit: fc.constantFrom(...'asé \n\u00a0\\*{#'), maxLength: 3 })
  fuzz(
    fc.property(source, text, (pattern, other) => {
      expect(isSpacedText(pattern)).toBe(true)
      for (const one of [other, fixedTextOf(pattern), fixedTextOf(pattern) + other, other + fixedTextOf(pattern)]) {
        expect(compileRegex(pattern).matches(one)).toBe(compileRegex(`(?:${pattern})`).matches(one))
      }
    }),
    1_000,
  )
})

test.each(['a\\s+b', 'a\\s*?b', 'a\\s* b', 'a|b', '\\d', 'a\\'])('%s is not spaced text', (source) => {
  expect(isSpacedText(source)).toBe(false)
})

test('a pattern whose program was dropped is not paid for again', () => {
  const long = (n) => compileRegex(`(?=x)x${n}${'\\s+word'.repeat(1_000)}`)
  const costOf = (regex) => withBudget(() => (regex.matches('y') ? 0 : MATCHING_STEPS - stepsLeft()))
  const regex = long(0)
  expect(costOf(regex)).toBeGreaterThan(100_000)
  for (let n = 1; n < 40; n++) costOf(long(n))
  expect(costOf(regex)).toBeLessThan(100)
})
