import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ANY, formatPath, parsePath } from '../../../src/syntax/json-path/value-path.ts'
import { fuzz } from '../../support/fuzz.ts'

test.each([
  ['$', []],
  ['$.a[0].b', ['a', 0, 'b']],
  ['$.*[*]', [ANY, ANY]],
  ["$['a.b']['it's']", ['a.b', "it's"]],
  ['data.time.*', ['data', 'time', ANY]],
  ['$.a.@id', ['a', '@id']],
  ['$ref', ['$ref']],
  ['$.a[', undefined],
])('the rule path %s', (text, steps) => {
  expect(parsePath(text)).toEqual(steps)
})

test('a rule path survives formatting, and no text makes the parser throw', () => {
  const key = fc.oneof(fc.string(), fc.string({ unit: fc.constantFrom(...'$.[]\'"\\*0a') }))
  fuzz(
    fc.property(fc.array(fc.oneof(key, fc.nat(), fc.constant(ANY))), key, (steps, text) => {
      expect(parsePath(formatPath(steps))).toEqual(steps)
      expect(() => parsePath(text)).not.toThrow()
    }),
  )
})
