import { expect, test } from 'vitest'
import { parseXml, XmlSyntaxError } from '../../src/syntax/xml/tree.ts'

test('resolves references, CDATA and line ends, and skips remarks', () => {
  const root = parseXml(
    `<?xml version="1.0"?><!-- <x> --><a b = 'x\r\n&#10;>'> 1 &lt;<!-- -->&#x32;\r\n<![CDATA[<&>]]> </a >\n`,
  )
  expect(root).toMatchObject({ text: '1 <2\n<&>', attributes: [{ name: 'b', value: 'x \n>' }], children: [] })
})

test('neither expands nor fetches a declared entity', () => {
  const types = `<!DOCTYPE a [<!ENTITY x SYSTEM "entity.txt"><!-- ' --><!ENTITY y "&x;&x;]>">]>`
  expect(parseXml(`${types}<a>&x;&y;</a>`).text).toBe('&x;&y;')
})

test.each([
  ['', 'expected "<" at line 1, column 1'],
  ['<a>\n<b></a>', 'expected </b> at line 2, column 4'],
  ['<a>text', 'expected </a>'],
  ['<a/><b/>', 'expected the end of the document'],
  ['<a b="1" b="2"/>', 'is repeated'],
  ['<a b=1/>', 'a value in quotes'],
  ['<a b="<"/>', 'contains "<"'],
  ['<a b="1"c="2"/>', 'the end of the tag'],
  ['<a>&nbsp;</a>', '&nbsp; is not defined'],
  ['<a>&#x110000;</a>', 'is not defined'],
  ['<a>a & b</a>', 'begins no reference'],
  ['<a><!-- </a>', 'a closing -->'],
  ['<!DOCTYPE a [', 'never ends'],
])('refuses %j', (text, reason) => {
  expect(() => parseXml(text)).toThrow(XmlSyntaxError)
  expect(() => parseXml(text)).toThrow(reason)
})
