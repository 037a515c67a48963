import { describe, expect, test } from 'vitest'
import { toBase64 } from '../../src/base/bytes.ts'
import { all, compare, either, JPEG, jsonRequest, lines, literal, matches, PNG, regex, TYPE } from './support.ts'

const rule = (match, rest = {}) => ({ match, ...rest })
const fits = (example, rules, json) => matches(jsonRequest(example, rules), { json })

describe.each([
  [rule('equality'), 'a', [], ['b', 'A', 1, null]],
  [TYPE, 'a', ['', 'b'], [1, null, true, [], {}]],
  [TYPE, 1, [2.5, literal('1e400')], ['1', null]],
  [TYPE, null, [], [0, '']],
  [regex('\\d+'), '1', ['22', 33], ['2a', 'a2', '', '2\n', null]],
  [regex('sun'), 'sunny', ['a sunset'], ['rain']],
  [regex('\\d+'), 'broken', ['7'], ['a7']],
  [regex('('), 'a', [], ['(', 'b']],
  [rule('include', { value: 'ell' }), 'hello', ['bell'], ['ELL', 'el']],
  [rule('integer'), 1, [-4, 0, literal('12345678901234567890123')], [1.5, literal('2.0'), '2', null]],
  [rule('decimal'), 1.5, [-0.25, literal('2.0'), literal('1e3')], [2, '2.5']],
  [rule('number'), 1, [2, 2.5], ['2', true]],
  [rule('boolean'), true, [false, 'false'], ['no', 0, null]],
  [rule('null'), null, [], ['', 0, 'null']],
  [rule('date', { format: 'dd/MM/yyyy' }), '01/02/2026', ['29/02/2028'], ['2026-02-01', '01/13/2026']],
  [rule('time', { format: 'HH:mm' }), '10:00', ['23:59'], ['25:00']],
  [rule('datetime'), '2026-01-01T00:00:00Z', ['2027-05-06T07:08:09+02:00'], ['2027-05-06']],
  [rule('notEmpty'), 'a', [' ', 0, [1]], ['', null, [], {}]],
  [rule('semver'), '1.0.0', ['10.2.3-rc.1+b.07'], ['1.0', '01.0.0', '1.0.0-01', '1.0.0-a..b', 'v1.0.0', 1]],
  [rule('contentType', { value: 'image/png' }), 'x', [toBase64(PNG)], [toBase64(JPEG), 'text']],
  [rule('madeUp'), 'a', [], ['b']],
])('%j on the example %j', (one, example, allowed, refused) => {
  const verdict = (value) => fits({ v: example }, { '$.v': all(one) }, { v: value })
  test('allows the example and what the rule describes', () => {
    expect([example, ...allowed].filter((value) => !verdict(value))).toEqual([])
  })
  test('refuses the rest', () => expect(refused.filter(verdict)).toEqual([]))
})

test.each([
  ['integer', ['-7', '+7'], ['7.0', '', ' 7', '0x7']],
  ['decimal', ['7.5', '7', '.5'], ['7,5', 'NaN']],
  ['number', ['1e3'], ['one', 'Infinity']],
  ['boolean', ['false'], ['False']],
])('%s reads the text of a query value', (match, allowed, refused) => {
  const request = { query: { v: ['1'] }, matchingRules: { query: { v: all({ match }) } } }
  const verdict = (value) => matches(request, { url: `/?v=${encodeURIComponent(value)}` })
  expect([...allowed, ...refused].filter(verdict)).toEqual(allowed)
})

test.each([
  ['10', '10.0', true],
  ['1e2', '100.00', true],
  ['0', '-0.0', true],
  ['0.001', '1E-3', true],
  ['1e999999999999', '10e999999999998', true],
  ['1e999999999999', '1e999999999998', false],
  ['1e-400', '0', false],
  ['9007199254740993', '9007199254740992', false],
  ['0.1', '0.10000000000000000001', false],
  ['-1.0', '1', false],
])('the numbers %s and %s are equal: %s', (a, b, equal) => {
  expect(fits([literal(a)], {}, [literal(b)])).toBe(equal)
})

describe('combining', () => {
  const rules = [rule('include', { value: 'a' }), rule('include', { value: 'b' })]
  test('AND needs every rule and OR one', () => {
    const values = ['ba', 'a', 'b', 'c']
    expect(values.filter((v) => fits({ v: 'ab' }, { '$.v': all(...rules) }, { v }))).toEqual(['ba'])
    expect(values.filter((v) => fits({ v: 'ab' }, { '$.v': either(...rules) }, { v }))).toEqual(['ba', 'a', 'b'])
  })
  test('a miss under OR names every alternative', () => {
    expect(lines(compare(jsonRequest({ v: 'ab' }, { '$.v': either(...rules) }), { json: { v: 'c' } }))).toEqual([
      'body $.v does not include "a", and does not include "b"',
    ])
  })
  test('"or null" holds for an object or array too, and keeps their bounds', () => {
    const nullable = { '$.v': either(rule('type', { min: 1 }), rule('null')) }
    expect([null, [2, 3], [], ['a'], 1].filter((v) => fits({ v: [1] }, nullable, { v }))).toEqual([null, [2, 3]])
    const exact = { '$.v': either(rule('equality'), rule('null')) }
    expect([null, [1], [1, 1]].filter((v) => fits({ v: [1] }, exact, { v }))).toEqual([null, [1]])
  })
})

describe('cascading and weights', () => {
  const example = { a: { b: 'x', c: [1] } }
  test('a rule holds for everything below it, but keys stay fixed', () => {
    expect(fits(example, { $: all(TYPE) }, { a: { b: 'y', c: [2, 3] } })).toBe(true)
    expect(fits(example, { $: all(TYPE) }, { a: { b: 'y', c: ['2'] } })).toBe(false)
    expect(fits(example, { $: all(TYPE) }, { a: { b: 'y', c: [], d: 1 } })).toBe(false)
  })
  test('equality ends a cascade', () => {
    const rules = { $: all(TYPE), '$.a.c': all(rule('equality')) }
    expect([[1], [2], [1, 1]].filter((c) => fits(example, rules, { a: { b: 'y', c } }))).toEqual([[1]])
  })
  test('a name outweighs a wildcard, in either order', () => {
    const entries = Object.entries({ '$.*.b': all(regex('[xy]')), '$.a.b': all(regex('[xz]')), '$.a.*': all(TYPE) })
    for (const rules of [entries, entries.toReversed()].map(Object.fromEntries)) {
      expect(['y', 'z'].filter((b) => fits(example, rules, { a: { b, c: [1] } }))).toEqual(['z'])
    }
  })
  test('an index outweighs [*]', () => {
    const rules = { '$[*]': all(regex('[a-z]')), '$[1]': all(regex('\\d')) }
    expect(fits(['a', '1'], rules, ['b', '2'])).toBe(true)
    expect(fits(['a', '1'], rules, ['b', 'c'])).toBe(false)
  })
  test('bounds do not cascade', () => {
    expect(fits([[1], [1]], { $: all({ min: 2 }) }, [[], [5]])).toBe(true)
  })
})

describe('collections', () => {
  test('min and max bound an array, even against its own example', () => {
    const rules = { $: all({ min: 2, max: 3 }) }
    expect([[1], [1, 2], [1, 2, 3], [1, 2, 3, 4]].map((json) => fits([1], rules, json))).toEqual([
      false,
      true,
      true,
      false,
    ])
    expect(fits([], { $: all({ max: 1 }) }, [1, 2])).toBe(false)
  })
  test('without a rule on the array its length is fixed', () => {
    expect(fits([1], { '$[*]': all(TYPE) }, [2])).toBe(true)
    expect(fits([1], { '$[*]': all(TYPE) }, [2, 3])).toBe(false)
  })
  test('notEmpty', () => {
    expect([[], [2]].map((json) => fits([1], { $: all(rule('notEmpty')) }, json))).toEqual([false, true])
  })
  test('values frees the keys of that object only', () => {
    const rules = { $: all(rule('values')), '$.*.n': all(TYPE) }
    expect(fits({ a: { n: 1 } }, rules, { x: { n: 2 }, y: { n: 3 } })).toBe(true)
    expect(fits({ a: { n: 1 } }, rules, { x: { m: 2 } })).toBe(false)
  })
  test('eachKey and eachValue', () => {
    const rules = {
      $: all(rule('eachKey', { rules: [regex('[a-z]+')] }), rule('eachValue', { rules: [rule('integer')] })),
    }
    expect(fits({ a: 1 }, rules, { x: 2, y: 3 })).toBe(true)
    expect(lines(compare(jsonRequest({ a: 1 }, rules), { json: { x1: 2, y: 'z' } }))).toEqual([
      'body $.x1 is a key that does not match the regex [a-z]+',
      'body $.y is a string, not an integer',
    ])
  })
  test('eachValue holds for the items of an array, even with an empty example', () => {
    const rules = { $: all(rule('eachValue', { rules: [regex('[a-z]')] })) }
    for (const example of [['a'], []]) {
      expect(
        [
          ['b', 'c'],
          ['b', 'cc'],
        ].map((json) => fits(example, rules, json)),
      ).toEqual([true, false])
    }
  })

  const contains = (count, rules) => ({
    $: all(rule('arrayContains', { variants: Array.from({ length: count }, (_, index) => ({ index, rules })) })),
  })
  const links = [
    { rel: 'self', href: '/a' },
    { rel: 'next', href: '/b' },
  ]
  test('arrayContains finds each variant anywhere', () => {
    const sent = [7, { rel: 'next', href: '/y' }, { rel: 'self', href: '/x' }]
    const { mismatches, departures } = compare(jsonRequest(links, contains(2, { '$.href': all(TYPE) })), { json: sent })
    expect(mismatches).toEqual([])
    expect(departures.map(({ actual }) => actual)).toEqual(['/x', '/y'])
  })
  test('arrayContains says how the closest item differs', () => {
    const sent = [links[1], { rel: 'self', href: 4 }]
    expect(lines(compare(jsonRequest(links, contains(2, { '$.href': all(TYPE) })), { json: sent }))).toEqual([
      'body $ contains no item like the example at index 0; in the closest, $[1].href is a number, not a string',
    ])
  })
  test('arrayContains decides thousands of shuffled variants within the budget', () => {
    const items = Array.from({ length: 5_000 }, (_, id) => ({ id, name: 'a' }))
    const sent = items.toReversed().map(({ id }) => ({ id: literal(`${id}.0`), name: 'b' }))
    const rules = contains(items.length, { '$.name': all(TYPE) })
    expect(fits(items, rules, sent)).toBe(true)
    expect(lines(compare(jsonRequest(items, rules), { json: sent.slice(1) }))).toEqual([
      'body $ contains no item like the example at index 4999; in the closest, $[0].id is not the expected value',
    ])
  })
  test('a long array under rules is decided within the budget', () => {
    const sent = Array.from({ length: 200_000 }, (_, id) => ({ id, name: 'abc' }))
    expect(fits([{ id: 1, name: 'a' }], { $: all(TYPE), '$[*].name': all(regex('[a-z]+')) }, sent)).toBe(true)
  })
})
