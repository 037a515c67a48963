import fc from 'fast-check'
import { expect, test } from 'vitest'
import { BudgetError, withBudget } from '../../src/base/budget.ts'
import { parseXPath } from '../../src/syntax/x-path/parse.ts'
import { selectXml, stringValue } from '../../src/syntax/x-path/select.ts'
import { XPathSyntaxError } from '../../src/syntax/x-path/syntax.ts'
import { parseXml } from '../../src/syntax/xml/tree.ts'
import { fuzz } from '../support/fuzz.ts'

const order = parseXml(
  '<order><item id="1">tea</item><item id="2">jam</item><n:note xmlns:n="urn:n">a<b>b</b>c</n:note></order>',
  true,
)
const select = (path, root = order) => selectXml(root, parseXPath(path)).map(stringValue)

test.each([
  ['/order/item[2]/text()', ['jam']],
  ['//item/@id', ['1', '2']],
  ["/order/item[@id='1']", ['tea']],
  ["//*[namespace-uri()='urn:n']", ['abc']],
  ['/order/n:*/text()', ['a', 'c']],
  ['/item', []],
  ['//b | /order/item[last()]', ['jam', 'b']],
  ['(/order//text())[4]', ['b']],
  ['//b/preceding::item[1]', ['jam']],
  ['//b/../preceding-sibling::*', ['tea', 'jam']],
  ['/order/item[@id = 1]/following::text()[2]', ['a']],
  ['/order[count(item) = 2 and not(box)]/item[starts-with(., "j")]/@id', ['2']],
  ['sum(//@id) * 2 div 4 - -1', ['2.5']],
  ['//item != "tea"', ['true']],
  ['substring("12345", 1.5, 2.6)', ['234']],
  ['substring("12345", 0 div 0, 3)', ['']],
  ['translate(normalize-space("  a  b "), "ab", "A")', ['A ']],
])('%s', (path, texts) => {
  expect(select(path)).toEqual(texts)
})

test.each(['/a[$x]', '/a[', 'nope(1)', 'count()', '//comment()', 'sideways::a', `1${'+1'.repeat(600)}`])(
  'refuses %.20s',
  (path) => {
    expect(() => parseXPath(path)).toThrow(XPathSyntaxError)
  },
)

test('an error names the path and the place', () => {
  expect(() => parseXPath('/a ! /b')).toThrow(new XPathSyntaxError('the XPath /a ! /b (at " ! /b")'))
})

test('work that multiplies is stopped', () => {
  const wide = parseXml(`<a>${'<b/>'.repeat(2_000)}</a>`, true)
  expect(() => withBudget(() => select('//b[//b[//b]]', wide))).toThrow(BudgetError)
})

test('any text is a syntax error, or a path that can be evaluated', () => {
  const piece = fc.constantFrom(
    ...'/ // item @id * . .. [ ] ( ) | = < and - 1 "a" , count( name( text() parent::'.split(' '),
  )
  fuzz(
    fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
      try {
        expect(select(pieces.join(' ')).every((text) => typeof text === 'string')).toBe(true)
      } catch (error) {
        expect(error).toBeInstanceOf(XPathSyntaxError)
      }
    }),
    3_000,
  )
})
