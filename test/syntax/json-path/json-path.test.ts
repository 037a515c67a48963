import { expect, test } from 'vitest'
import { parseJsonPath } from '../../../src/syntax/json-path/parse.ts'
import { holds, selectJson } from '../../../src/syntax/json-path/select.ts'
import { JsonPathSyntaxError } from '../../../src/syntax/json-path/syntax.ts'
import { RegexSyntaxError } from '../../../src/syntax/regex/regex.ts'

const order = {
  items: [
    { sku: 'A-1', count: 2 },
    { sku: 'b-2', count: 5, gift: true },
  ],
}

test.each([
  ['$.items[-1].sku', ['b-2']],
  ['$..count', [2, 5]],
  ['items.size()', [2]],
  ['$.items[?(@.count > 2 && @.gift)].sku', ['b-2']],
  ['$.items[?(@.sku =~ /a-\\d/i)].count', [2]],
  ["$.items[?(@.sku nin ['A-1'])].count", [5]],
  ['$.other', []],
])('%s', (path, values) => {
  expect(selectJson(order, parseJsonPath(path))).toEqual(values)
})

test('a filter for a type needs a value of that type', () => {
  const filter = { op: 'sameType', path: ['a'], example: 1 } as const
  expect([{ a: 2 }, { a: '2' }, {}].map((value) => holds(filter, value))).toEqual([true, false, false])
})

test('an error names the path and the place, or the regex', () => {
  expect(() => parseJsonPath('$.a[0;2]')).toThrow(new JsonPathSyntaxError('the JSONPath $.a[0;2] (at ";2]")'))
  expect(() => parseJsonPath('$[?(@.a =~ /(/)]')).toThrow(RegexSyntaxError)
})
