import fc from 'fast-check'
import { expect, test } from 'vitest'
import { utf8Bytes } from '../../src/base/bytes.ts'
import { ruleProblems } from '../../src/lint/checks/rules.ts'
import { parseForm } from '../../src/syntax/http/form.ts'
import { parseQuery } from '../../src/syntax/http/url.ts'
import { sameJson } from '../../src/syntax/json/equality.ts'
import { numberOf } from '../../src/syntax/json/value.ts'
import { parseXml } from '../../src/syntax/xml/tree.ts'
import { fuzz } from '../support/fuzz.ts'
import { all, compare, interactionOf, jsonRequest, matches, regex, TYPE } from './support.ts'

// Few keys and values, so that rules, examples and requests often meet.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 1, 2.5, '', 'a', '12'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', '0'), tie('value'), { noNullPrototype: true }),
  ),
}))
const path = fc
  .array(fc.constantFrom('.a', '.b', '[0]', '[1]', '[*]', '.*', '.@a', '.#text'), { maxLength: 4 })
  .map((steps) => `$${steps.join('')}`)
const plainRule = fc.constantFrom(
  ...'type equality integer decimal number boolean null values notEmpty semver date'
    .split(' ')
    .map((match) => ({ match })),
  regex('\\d'),
  regex('('),
  { match: 'include', value: 'a' },
  { match: 'contentType', value: 'image/png' },
)
const rulesOf = (rule) =>
  fc.dictionary(
    path,
    fc.record({ matchers: fc.array(rule, { maxLength: 2 }), combine: fc.constantFrom('AND', 'OR') }),
    { maxKeys: 4 },
  )
const unboundedRule = fc.oneof(
  plainRule,
  fc.record({ match: fc.constantFrom('eachKey', 'eachValue'), rules: fc.array(plainRule, { maxLength: 2 }) }),
  fc.record({
    match: fc.constant('arrayContains'),
    variants: fc.array(fc.record({ index: fc.nat(2), rules: rulesOf(plainRule) }), { maxLength: 2 }),
  }),
)
const hits = (example, rules, sent) => matches(jsonRequest([example], rules), { json: [sent] })

test('an example satisfies any rules but bounds', () => {
  fuzz(fc.property(value, rulesOf(unboundedRule), (example, rules) => hits(example, rules, example)))
})

test('without rules, a body matches exactly when it is equal', () => {
  fuzz(fc.property(value, value, (a, b) => hits(a, {}, b) === sameJson(a, b)))
})

test('a number equals itself however its point is shifted, and not its neighbour', () => {
  fuzz(
    fc.property(fc.bigInt({ min: 1n }), fc.bigInt(), fc.nat(30), (digits, exponent, zeros) => {
      const number = numberOf(`${digits}e${exponent}`)
      const shifted = numberOf(`${digits}${'0'.repeat(zeros)}.0E${exponent - BigInt(zeros)}`)
      return sameJson(number, shifted) && !sameJson(number, numberOf(`${digits + 1n}e${exponent}`))
    }),
  )
})

test('looking up many variants gives the verdict of searching for each', () => {
  const contains = (indexes, rules) => ({
    $: all({ match: 'arrayContains', variants: indexes.map((index) => ({ index, rules })) }),
  })
  fuzz(
    fc.property(value, fc.array(value), rulesOf(unboundedRule), (example, json, rules) => {
      const verdict = (count) => matches(jsonRequest([example], contains(Array(count).fill(0), rules)), { json })
      return verdict(1) === verdict(8)
    }),
  )
})

test('a form reads as the same text would in a query', () => {
  const piece = fc.constantFrom('a', 'é', '=', '&', '+', '%', 'x', '%20', '%26', '%C3%A9')
  fuzz(
    fc.property(fc.array(piece), (pieces) => {
      fc.pre(!/%(?:aa|a%)/.test(pieces.join('')))
      expect(parseForm(utf8Bytes(pieces.join('')), undefined)).toEqual(parseQuery(pieces.join('')))
    }),
  )
})

test('escaped text comes back from XML as it was', () => {
  fuzz(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const escaped = text.replace(/[<&"\s]/g, (character) => `&#${character.charCodeAt(0)};`)
      const root = parseXml(`<a b="${escaped}">${escaped}</a>`)
      return root.attributes[0].value === text && root.text === text.trim()
    }),
  )
})

const FRAGMENTS = {
  'application/xml': [
    '<a>',
    '</a>',
    '<b a="1"/>',
    '<b>x</b>',
    '<p:a xmlns:p="u"/>',
    '<!--',
    '<![CDATA[',
    ']]>',
    '&amp;',
    '"',
    '<!DOCTYPE a>',
  ],
  'multipart/form-data; boundary=b': [
    '--b\r\n',
    '\r\n--b--',
    '\r\n',
    'Content-Disposition: form-data; name="a"\r\n\r\n',
    'Content-Type: multipart/mixed\r\n',
    'x',
  ],
  'application/x-www-form-urlencoded': ['a=1', 'b', '&', '=', '%', '%FF'],
  'application/json; charset=utf-16': ['{"a":', '[', '1', ']', '}', ',', '"a"'],
  'text/plain': ['a', '1', '\n', '\ud83d'],
  'application/octet-stream': ['AAAA', '%PDF-', '{'],
}

test.each(Object.entries(FRAGMENTS))('no example, rule or body of %s throws', (type, fragments) => {
  const [open, close] = { 'application/xml': ['<a>', '</a>'], [Object.keys(FRAGMENTS)[1]]: ['--b\r\n', '\r\n--b--'] }[
    type
  ] ?? ['', '']
  const body = fc.array(fc.constantFrom(...fragments), { maxLength: 6 }).map((pieces) => open + pieces.join('') + close)
  const headers = { 'Content-Type': type }
  const rules = rulesOf(fc.oneof(unboundedRule, fc.constant({ ...TYPE, min: 1, max: 2 })))
  fuzz(
    fc.property(body, body, rules, (example, sent, placed) => {
      const request = { headers, body: example, matchingRules: { body: placed } }
      for (const { reason } of compare(request, { headers, body: sent }).mismatches) expect(reason).toMatch(/^[a-z]/)
      for (const { severity } of ruleProblems(interactionOf(request))) expect(severity).toBe('warning')
    }),
  )
})
