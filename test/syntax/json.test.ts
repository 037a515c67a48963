import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LimitError } from '../../src/base/limits.ts'
import { JsonSyntaxError, parseJson } from '../../src/syntax/json/parse.ts'
import { stringifyJson } from '../../src/syntax/json/value.ts'
import { fuzz } from '../support/fuzz.ts'

test.each([
  '{"z":10.50,"7":12345678901234567890,"2":1.0}',
  '[1e3,-0,0.1000000000000000055,1E+400]',
  '{"__proto__":{"a":1},"constructor":2}',
  '{"b":1,"0":{"9":[],"1":null},"a":"\\"\\\\\\n"}',
])('%s comes back as written', (text) => {
  expect(stringifyJson(parseJson(text))).toBe(text)
})

test('a repeated key keeps its last value, as in JSON.parse', () => {
  expect(stringifyJson(parseJson('{"1":1,"__proto__":1,"1":2,"__proto__":3}'))).toBe('{"1":2,"__proto__":3}')
})

test('an error names its line and column', () => {
  expect(() => parseJson('{\n  "a": 1,\n}')).toThrow(
    'expected a key in double quotes but found "}" at line 3, column 1',
  )
})

test.each([
  ['jsonDepth', '['.repeat(100_000)],
  ['numberLength', '1'.repeat(1_001)],
  ['jsonValues', `[${'0,'.repeat(1_000_000)}0]`],
])('%s is enforced', (limit, text) => {
  expect(() => parseJson(text)).toThrow(limit)
})

test('it accepts exactly what JSON.parse does, and reads the same value', () => {
  const damaged = fc
    .tuple(fc.json(), fc.nat(), fc.nat(2), fc.constantFrom('', ',', '"', '\\', '}', ']', '0', '-', 'e', '.', '\n', ' '))
    .map(([text, at, cut, piece]) => text.slice(0, at % text.length) + piece + text.slice((at % text.length) + cut))
  fuzz(
    fc.property(fc.oneof(fc.json(), damaged), (text) => {
      let native: unknown
      try {
        native = JSON.parse(text)
      } catch {
        expect(() => parseJson(text)).toThrow(JsonSyntaxError)
        return
      }
      expect(JSON.parse(stringifyJson(parseJson(text)))).toEqual(native)
    }),
    1_000,
  )
})

test('a limit is not a syntax error', () => {
  expect(() => parseJson('['.repeat(201))).toThrow(LimitError)
})

test.each([1_000, 1_001, 2_500])('a list of %i items is written whole', (length) => {
  const items = Array.from({ length }, (_, id) => ({ id }))
  expect(stringifyJson(items)).toBe(JSON.stringify(items))
})
