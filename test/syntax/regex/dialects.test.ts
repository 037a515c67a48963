import { expect, test } from 'vitest'
import { compileRegex, RegexSyntaxError, tryCompileRegex } from '../../../src/syntax/regex/regex.ts'

test.each([
  ['a|ab', ['a', 'ab'], ['abc', '']],
  ['a(?i)b|c', ['aB', 'C'], ['AB']],
  ['(a(?i)b)c', ['aBc'], ['aBC']],
  ['(?i)a(?-i:b)', ['Ab'], ['AB']],
  ['(?i)é[à-å]k', ['ÉÅK'], ['éå\u212a']],
  ['(?i)[^a]', ['b'], ['A']],
  ['(?s)a.b', ['a\nb'], ['ab']],
  ['a.b', ['a\rb', 'a😀b'], ['a\nb']],
  ['(?m)a$\\n^b', ['a\nb'], ['ab']],
  ['(?m:a.b)', ['a-b'], ['a\nb']],
  ['(?m-ix:a.b)', ['a\nb'], ['A\nb']],
  ['(?-mix:a$\\n^b.)', ['a\nbc'], ['a\nb\n']],
  ['(?-mix:a{2}?b{2}+)', ['bbbb', 'aabb'], ['abb']],
  ['(?x) a + \\  [ ] # note\n b', ['aa  b'], ['a b']],
  ['a(?#note)+', ['aa'], ['']],
  ['\\Qa.{b}\\E+', ['a.{b}}'], ['ax{b}']],
  ['[\\Qa-c]\\E]\\Q(', ['-(', ']('], ['b(']],
  ['\\A\\Ga\\Z\\n?\\z', ['a', 'a\n'], ['Aa']],
  ['^a$', ['a'], ['a\n']],
  ['\\h{2}\\H', ['fFg'], ['  g']],
  ['\\Qa\\E\\h\\v', ['a \n'], ['af\n']],
  ['a\\Rb', ['a\r\nb', 'a\u2028b'], ['a\n\nb']],
  ['\\w\\d\\s', ['a1 '], ['é1 ', 'a١ ', 'a1\u00a0']],
  ['(?U)\\w\\d\\b', ['é١'], ['-1']],
  ['\\p{Alpha}\\P{Digit}\\p{^Upper}', ['abc'], ['ébc', 'a1c', 'abC']],
  ['\\p{IsLatin}\\p{Han}\\p{script=greek}', ['é漢α'], ['я漢α']],
  ['\\pL\\p{Lu}\\p{IsAlphabetic}\\p{InBasicLatin}', ['яЯé!'], ['яяé!']],
  ['\\p{javaLowerCase}\\p{javaWhitespace}', ['é\t'], ['É\t', 'é\u00a0']],
  ['[[:alpha:]][[:^digit:]][[:punct:]]', ['éa$'], ['é1$']],
  ['[a-z&&[^aeiou]]', ['b'], ['a', '&']],
  ['[\\p{L}&&[^\\p{Lu}]]', ['é'], ['É', '1']],
  ['[^a[0-9]]', ['b'], ['a', '1']],
  ['[a-z-[aeiou]]', ['b'], ['a', '-']],
  ['[^[]', ['a'], ['[']],
  ['[]a][^]a]', [']b'], ['a]']],
  ['[^]', ['\n'], ['']],
  ['[\\w-.][a-\\d][+-]', ['---', '.1+'], [',a+', 'ab+']],
  ['a*+a', [], ['aa']],
  ['(?:ab)++c', ['ababc'], ['c']],
  ['(?>a|ab)c', ['ac'], ['abc']],
  ['(?=.*\\d)(?!a)\\w+(?<=\\d\\w*)(?<!z)', ['b1c'], ['bc', 'a1', 'b1z']],
  ["(?<a>.)(?P<b>.)(?'c'.)\\k<a>(?P=b)\\k'c'\\k<-1>", ['xyzxyzz'], ['xyzxyzx']],
  ['(?n)(a)(?<b>b)\\1', ['abb'], ['aba']],
  ['(a)?b\\1', ['aba'], ['b']],
  ['(?i)(é)\\1', ['éÉ'], ['ée']],
  ['/{id}/a{,2}}', ['/{id}/aa}'], ['/{id}/aaa}']],
  ['\\0101\\101\\x41\\x{41}\\u0041\\u{41}\\cA\\e', ['AAAAAA\x01\x1b'], ['']],
  ['\\uD83D\\uDE00{2}[😀-😂]', ['😀😀😁'], ['😀😁']],
  ['\\_\\-\\/\\é', ['_-/é'], ['']],
])('%s', (source, accepted, refused) => {
  // A lookahead keeps a pattern away from the runtime's engine.
  for (const regex of [compileRegex(source), compileRegex(`(?=)${source}`)]) {
    for (const text of accepted) expect(regex.matches(text), text).toBe(true)
    for (const text of refused) expect(regex.matches(text), text).toBe(false)
  }
})

test.each([
  ['(a', 'the group is not closed at position 0'],
  ['a)', 'no opening one at position 1'],
  ['a[b', 'the character class is not closed at position 1'],
  ['*a', 'nothing to repeat'],
  ['a{3,2}', 'out of order'],
  ['[z-a]', 'out of order'],
  ['a\\', 'a backslash ends the pattern'],
  ['\\X', 'not supported'],
  ['\\N{DIGIT ONE}', 'not supported'],
  ['(?<a>x)\\g<a>', 'not supported'],
  ['(a)?(?(1)b|c)', 'not supported'],
  ['(?<a-b>x)', 'not supported'],
  ['(?q)', 'unknown flag q'],
  ['\\p{Nope}', 'unknown character property "Nope"'],
  ['\\p{constructor}', 'unknown character property'],
  ['[[:nope:]]', 'unknown POSIX class'],
  ['(a)\\2', 'there is no group 2'],
  ['(?<a>x)|(?<a>y)\\k<a>', 'ambiguous'],
  ['\\x{110000}', 'beyond Unicode'],
])('%s is refused', (source, cause) => {
  expect(() => compileRegex(source)).toThrow(RegexSyntaxError)
  expect(() => compileRegex(source)).toThrow(cause)
  expect(tryCompileRegex(source)).toBeUndefined()
})

test('finds looks anywhere', () => {
  expect(compileRegex('b+').finds('abba')).toBe(true)
  expect(compileRegex('^b').finds('a\nb')).toBe(false)
  expect(compileRegex('(?-mix:^b)').finds('a\nb')).toBe(true)
  expect(compileRegex('a$').finds('a\n')).toBe(true)
})

test('groups come from the whole match, else from the first part that matches', () => {
  expect(compileRegex('(a|ab)(x)?').groups('ab')).toEqual(['ab', undefined])
  expect(compileRegex('(\\d+)-(?<b>\\d+?)').groups('x12-34y')).toEqual(['12', '3'])
  expect(compileRegex('(?<=(a+))b').groups('aab')).toEqual(['aa'])
  expect(compileRegex('(?!(a)b)a').groups('a')).toEqual([undefined])
  expect(compileRegex('a').groups('a')).toEqual([])
  expect(compileRegex('(a)').groups('b')).toBeUndefined()
})
