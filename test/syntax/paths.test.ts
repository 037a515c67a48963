import fc from 'fast-check'
import { expect, test } from 'vitest'
import { shortHash } from '../../src/base/hash.ts'
import { canonicalPath, encodePath, formatQuery, parseQuery } from '../../src/syntax/http/url.ts'
import { ANY, formatPath, parsePath } from '../../src/syntax/json-path/value-path.ts'
import { fuzz } from '../support/fuzz.ts'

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

test.each([
  ['a/b', '/a/b'],
  ['/S%C3%A3o%20Paulo', '/São Paulo'],
  ['/a%2fb', '/a%2Fb'],
  ['/a%252Fb', '/a%252Fb'],
  ['/100%25', '/100%'],
  ['/100%', '/100%'],
  ['/%2541', '/%41'],
])('the path %s is spelt %s', (path, canonical) => {
  expect(canonicalPath(path)).toBe(canonical)
})

test('a path and a query survive the wire', () => {
  const text = fc.string({ unit: fc.constantFrom(...'%2F5f/ é+&=?#a') })
  fuzz(
    fc.property(fc.array(text), text, fc.array(text, { minLength: 1 }), (segments, name, values) => {
      const path = canonicalPath(`/${segments.map(encodeURIComponent).join('/')}`)
      expect(canonicalPath(encodePath(path))).toBe(path)
      expect(parseQuery(formatQuery([[name, values]]))).toEqual(new Map([[name, values]]))
    }),
  )
})

test('the hash behind interaction ids is fixed', () => {
  expect(shortHash('pacthost')).toBe('0c0f7b014126')
})
