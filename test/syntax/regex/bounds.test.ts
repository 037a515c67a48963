import { expect, test } from 'vitest'
import { BudgetError, MATCHING_STEPS, spend, stepsLeft, withBudget } from '../../../src/base/budget.ts'
import { compileRegex, RegexSyntaxError } from '../../../src/syntax/regex/regex.ts'

const many = 'a'.repeat(20_000)

test.each([
  '(a+)+b',
  '(a*)*b',
  '(a*?)*?b',
  '(a|aa)+b',
  '(a|a?)+b',
  '(.*a){12}b',
  '(a{1,9}){1,9}b',
  'a++b',
  '(?=(a+)+b)a',
  '(?=(a+)+)b',
  '(?!x)(a+)+(?=b)',
  '(?<=b(a+)+)a',
  '(?>(a+)+b)',
  '(a+)+(b)\\2',
])('%s is decided, not given up on', (source) => {
  const regex = compileRegex(source)
  expect(regex.matches(many.slice(0, 40))).toBe(false)
  expect(regex.matches(many)).toBe(false)
  expect(regex.finds(many)).toBe(false)
})

test('a match behind an explosive alternative is found', () => {
  expect(compileRegex('(a+)+b|(a*)').groups(many)).toEqual([undefined, many])
})

test.each(['.*', '[\\s\\S]*foo.*', '(?s).*?foo.*', '(a|b|f|o)*', '(?:[a-z]{4})*foo'])(
  '%s takes megabytes',
  (source) => {
    expect(compileRegex(source).matches(`${'ab'.repeat(1_000_000)}foo`)).toBe(true)
  },
)

test('a search takes megabytes', () => {
  expect(compileRegex('\\d+x').finds('a'.repeat(3_000_000))).toBe(false)
})

test('what cannot be decided in time names the limit', () => {
  expect(() => compileRegex('(a+)+\\1b').matches(many)).toThrow(/limit of \d+ steps/)
  expect(compileRegex('(a+)+\\1b').matches('aab')).toBe(true)
})

test('many values share one allowance', () => {
  const regex = compileRegex('(a+)+\\1b')
  const value = 'a'.repeat(12)
  expect(regex.matches(value)).toBe(false)
  expect(() => withBudget(() => Array.from({ length: 10_000 }, () => regex.matches(value)))).toThrow(BudgetError)
})

test.each([
  ['.*@.*\\..*', 'someone.else@mail.example.org'],
  ['^(?=.*\\d)(?=.*[a-z]).{8,}$', 'correct horse battery 9'],
  ['[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}', 'e2490de5-5bd3-43d5-b7c4-526e33f71304'],
])('50,000 ordinary values fit in one allowance under %s', (source, value) => {
  const regex = compileRegex(source)
  expect(withBudget(() => Array.from({ length: 50_000 }).every(() => regex.matches(value)))).toBe(true)
})

test('nested allowances are one, and each outer one starts full', () => {
  const nested = () => {
    spend(MATCHING_STEPS)
    withBudget(() => spend(1))
  }
  expect(() => withBudget(nested)).toThrow(BudgetError)
  spend(2 * MATCHING_STEPS)
  expect(withBudget(stepsLeft)).toBe(MATCHING_STEPS)
})

test.each([
  ['length', 'a'.repeat(20_001)],
  ['groups', '('.repeat(5_000)],
  ['classes', '['.repeat(5_000)],
  ['quantifiers', `a${'{1}'.repeat(5_000)}`],
  ['repeats', '((ab){1000}){1000}'],
  ['ranges', `[[[${Array.from({ length: 9_000 }, (_, at) => String.fromCharCode(300 + 2 * at)).join('')}]]]`],
])('a pattern past the limit on %s is refused', (_, source) => {
  expect(() => compileRegex(source)).toThrow(RegexSyntaxError)
  expect(() => compileRegex(source)).toThrow('the limit of')
})

test('a large count on one character costs nothing to compile', () => {
  expect(compileRegex('(?=a).{1,2000000000}').matches(many)).toBe(true)
})

test('the cache keeps patterns, up to a bound', () => {
  const first = compileRegex('first')
  expect(compileRegex('first')).toBe(first)
  for (let index = 0; index < 120; index++) compileRegex(`${index}${many.slice(0, 10_000)}`)
  expect(compileRegex('first')).not.toBe(first)
})
