import { describe, expect, test } from 'vitest'
import { latin1Bytes } from '../../src/base/bytes.ts'
import { LIMITS } from '../../src/base/limits.ts'
import { all, compare, lines, regex, TYPE } from './support.ts'

const headers = { 'Content-Type': 'application/xml' }
const differences = (example, body, rules = {}) =>
  lines(compare({ headers, body: example, matchingRules: { body: rules } }, { headers, body }))

describe('parsing', () => {
  test('stops at its limits', () => {
    const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth)
    expect(differences(nested(LIMITS.xmlDepth), nested(LIMITS.xmlDepth))).toEqual([])
    expect(() => differences('<a/>', nested(1_000_000))).toThrow(/xmlDepth/)
    expect(() => differences('<a/>', `<a>${'<b/>'.repeat(LIMITS.xmlNodes)}</a>`)).toThrow(/xmlNodes/)
  })
  test('reads the encoding that the declaration names', () => {
    expect(differences('<a>é</a>', latin1Bytes('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'))).toEqual([])
  })
})

test('prefixes, layout and the order of different names do not count', () => {
  const example = '<p:a xmlns:p="urn:a" p:x="1" y="2"><p:b>t</p:b><c/></p:a>'
  expect(
    differences(example, '<a xmlns="urn:a" xmlns:q="urn:a" y="2" q:x="1">\n <c xmlns=""/>\n <b> t </b>\n</a>'),
  ).toEqual([])
})

test('each difference is named', () => {
  expect(differences('<a xmlns="urn:a"/>', '<a/>')).toEqual(['body $ is in another namespace'])
  expect(differences('<a x="1"><b>1</b><b>2</b><c/><d/></a>', '<a y="1"><b>1</b><b>3</b><c/><c/><e/></a>')).toEqual([
    'body $.a.@x is missing',
    'body $.a.@y is not in the contract',
    'body $.a.b[1].#text is not the expected value',
    'body $.a.c occurs 2 times, not 1',
    'body $.a.d is missing',
    'body $.a.e is not in the contract',
  ])
})

test.each([
  "$.p:list.p:item['@id']",
  '$.list.item.@id',
  "$['urn:p:list']['urn:p:item']['@id']",
  "$.list.item[*]['@id']",
  "$.list[0].item['@id']",
  "$.list.*['@id']",
  '$.list.item.*',
])('a rule reaches an attribute as %s', (path) => {
  const list = (id) => `<p:list xmlns:p="urn:p"><p:item id="${id}"/></p:list>`
  const rules = { [path]: all(regex('\\d+')) }
  expect(differences(list(1), list(22), rules)).toEqual([])
  expect(differences(list(1), list('x'), rules)).toHaveLength(1)
})

test('an index picks one of several elements', () => {
  const rules = { "$.a.b[1]['#text']": all(regex('\\d')) }
  expect(differences('<a><b>1</b><b>2</b></a>', '<a><b>3</b><b>4</b></a>', rules)).toEqual([
    'body $.a.b[0].#text is not the expected value',
  ])
})

test.each(['$.a.list', '$.a.list.item'])('bounds on %s count the items', (path) => {
  const list = (count) => `<a><list>${'<item>x</item>'.repeat(count)}</list></a>`
  const rules = { [path]: all({ ...TYPE, min: 2, max: 3 }) }
  expect([1, 2, 3, 4].map((count) => differences(list(2), list(count), rules).length)).toEqual([1, 0, 0, 1])
})

test('bounds count mixed children where the example says so', () => {
  const rules = { '$.a.list': all({ min: 2 }) }
  expect(differences('<a><list><x/><y/></list></a>', '<a><list><x/><y/><y/></list></a>', rules)).toEqual([])
})
