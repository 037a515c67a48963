import { expect, test } from 'vitest'
import { parseXPath } from '../../src/syntax/x-path/parse.ts'
import { selectXml, stringValue } from '../../src/syntax/x-path/select.ts'
import { XPathSyntaxError } from '../../src/syntax/x-path/syntax.ts'
import { parseXml } from '../../src/syntax/xml/tree.ts'

const order = parseXml(
  '<order><item id="1">tea</item><item id="2">jam</item><n:note xmlns:n="urn:n">hi</n:note></order>',
)

test.each([
  ['/order/item[2]/text()', ['jam']],
  ['//item/@id', ['1', '2']],
  ["/order/item[@id='1']", ['tea']],
  ["//*[namespace-uri()='urn:n']", ['hi']],
  ['/item', []],
])('%s', (path, texts) => {
  expect(selectXml(order, parseXPath(path)).map(stringValue)).toEqual(texts)
})

test('an error names the path and the place', () => {
  expect(() => parseXPath('/a | /b')).toThrow(new XPathSyntaxError('the XPath /a | /b (at " | /b")'))
})
