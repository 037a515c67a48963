import fc from 'fast-check'
import { expect, test } from 'vitest'
import { requiredLiterals } from '../../../src/syntax/regex/literals.ts'
import { compileRegex, tryCompileRegex } from '../../../src/syntax/regex/regex.ts'
import { sampleRegex } from '../../../src/syntax/regex/sample.ts'
import { fuzz } from '../../support/fuzz.ts'
import { patterns, portablePatterns, seeded, soup, texts } from './patterns.ts'

const lowerAscii = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())

test('verdicts agree with JavaScript where the dialects do', () => {
  fuzz(
    fc.property(portablePatterns, texts, fc.boolean(), (source, samples, ignoreCase) => {
      const regex = compileRegex(ignoreCase ? `(?i)${source}` : source)
      const flags = ignoreCase ? 'iu' : 'u'
      const whole = new RegExp(`^(?:${source})$`, flags)
      const anywhere = new RegExp(`^.*?(?:${source})`, flags)
      for (const text of samples) {
        expect(regex.matches(text), text).toBe(whole.test(text))
        expect(regex.finds(text), text).toBe(anywhere.test(text))
        expect(regex.groups(text) !== undefined, text).toBe(anywhere.test(text))
      }
    }),
  )
})

test('remembering outcomes changes neither verdict nor captures', () => {
  const sources = patterns(
    ['a', 'b', 'ab', '', '.', '[^a]', '\\b', '$', '😀', '\\1'],
    ['(', '(', '(?=', '(?!', '(?<=', '(?<!', '(?>'],
  )
  // Always succeeds, after enough work for the machine to start remembering.
  const warmUp = '(?!(?:|){600}(?!))'
  fuzz(
    fc.property(sources, texts, (source, samples) => {
      fc.pre(tryCompileRegex(source) !== undefined)
      const plain = compileRegex(source)
      const remembering = compileRegex(warmUp + source)
      for (const text of samples) {
        expect(remembering.matches(text), text).toBe(plain.matches(text))
        expect(remembering.groups(text), text).toEqual(plain.groups(text))
      }
    }),
    60,
  )
})

test('any text is a pattern or a syntax error, and both engines read it alike', () => {
  fuzz(
    fc.property(soup, texts, fc.integer(), (source, samples, seed) => {
      const regex = tryCompileRegex(source)
      if (!regex) {
        expect(requiredLiterals(source)).toEqual([])
        return
      }
      for (const text of [...samples, sampleRegex(source, seeded(seed)) ?? '\n']) {
        expect(regex.groups(text) !== undefined, text).toBe(regex.finds(text))
      }
    }),
    1000,
  )
})

test('every match contains the required literals', () => {
  fuzz(
    fc.property(fc.oneof(soup, portablePatterns), texts, fc.integer(), (source, samples, seed) => {
      const regex = tryCompileRegex(source)
      const sample = sampleRegex(source, seeded(seed))
      if (sample !== undefined) expect(regex.matches(sample)).toBe(true)
      for (const text of [...samples, sample ?? ''].filter((text) => regex?.finds(text))) {
        for (const literal of requiredLiterals(source)) expect(lowerAscii(text)).toContain(literal)
      }
    }),
    500,
  )
})
