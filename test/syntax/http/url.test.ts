import fc from 'fast-check'
import { expect, test } from 'vitest'
import { canonicalPath, encodePath, formatQuery, parseQuery } from '../../../src/syntax/http/url.ts'
import { fuzz } from '../../support/fuzz.ts'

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
