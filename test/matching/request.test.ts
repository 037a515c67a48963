import { describe, expect, test } from 'vitest'
import { MATCHING_STEPS, spend, withBudget } from '../../src/base/budget.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { all, arrived, compare, interactionOf, jsonRequest, lines, matches, regex, TYPE } from './support.ts'

describe('paths', () => {
  test.each([
    ['/a/1', '/a/\\d+', ['/a/22'], ['/a/22/b', '/x/a/22', '//a/22']],
    ['a/1', 'a/\\d+', ['/a/22'], ['/a/22/b', '/ba/22']],
    ['/a/1/b', '/a/\\d+', ['/v2/a/22/c'], ['/a/x']],
    ['/t/S%C3%A3o', '/t/[\\w%]+', ['/t/K%C3%B6ln'], ['/t/a-b']],
    ['/t/São', '/t/\\p{L}+', ['/t/K%C3%B6ln'], ['/t/a%2Fb']],
  ])('%s under %s', (path, pattern, allowed, refused) => {
    const { request } = interactionOf({ path, matchingRules: { path: all(regex(pattern)) } })
    const urls = [...allowed, ...refused]
    expect(urls.filter((url) => !compareRequest(request, arrived({ url })).mismatches.length)).toEqual(allowed)
  })
  test('a type rule allows any path', () => {
    expect(matches({ path: '/a', matchingRules: { path: all(TYPE) } }, { url: '/b/c' })).toBe(true)
  })
})

describe('queries', () => {
  const allowed = (request, queries) => queries.filter((query) => matches(request, { url: `/?${query}` }))
  test('names come in any order, and the values of one name in theirs', () => {
    const queries = ['b=x+y&a=1&a=2', 'a=2&a=1&b=x+y', 'a=1&b=x+y', 'a=1&a=2&b=x+y&c']
    expect(allowed({ query: 'a=1&a=2&b=x%20y' }, queries)).toEqual(['b=x+y&a=1&a=2'])
  })
  test('a rule holds for each value', () => {
    const request = { query: { a: ['1'] }, matchingRules: { query: { a: all(regex('\\d'), { max: 2 }) } } }
    expect(allowed(request, ['a=2&a=3', 'a=2&a=x', 'a=1&a=1&a=1', ''])).toEqual(['a=2&a=3'])
  })
  test('a regex may describe the whole string', () => {
    const request = { query: 'a=1&b=2', matchingRules: { '$.query': regex('a=\\d&b=\\d') } }
    const queries = ['a=3&b=4', 'b=2&a=1', 'b=4&a=3', 'a=3%26b%3D4']
    expect(allowed(request, queries)).toEqual(['a=3&b=4', 'b=2&a=1'])
  })
})

test.each([
  ['X-A', 'a,b', undefined, ['a, b'], ['b,a', 'A,b', 'a']],
  ['Content-Type', 'text/plain; charset=utf-8', undefined, ['Text/Plain;x=1;charset="UTF-8"'], ['text/plain']],
  ['Content-Type', 'text/a;v=1', undefined, [], ['text/a;v=1, text/b;v=1']],
  ['Content-Type', 'application/json', regex('application/json'), ['application/json; charset=utf-8'], ['text/json']],
  ['Accept', 'text/a, text/b', undefined, ['text/a;q=1,text/b'], ['text/b, text/a']],
  ['Accept', 'text/a', regex('text/\\w'), ['text/b, text/c'], ['text/b, image/c']],
  ['Authorization', 'Bearer a', regex('Bearer \\w+'), ['Bearer b'], ['Bearer b, Bearer c']],
  ['Date', 'Tue, 03', regex('\\w+, \\d+'), ['Fri, 06'], ['Fri', 'Fri, 06, 07']],
  ['X-A', ['Tue', '03'], regex('\\w+, \\d+'), ['Fri, 06'], ['Fri']],
  ['X-A', ['a', 'b'], regex('\\w'), ['c', 'c, d, e'], ['c!', 'c, !']],
  ['X-A', 'a, b', regex('\\w'), ['c,d'], ['c, !']],
  ['X-A', ['a', 'b'], { min: 2, max: 2 }, ['c, "d, e"'], ['c', 'c, d, e']],
  ['X-A', 'a\r\n  b', undefined, ['a b'], ['ab']],
  ['Content-Length', '5', undefined, ['6'], []],
])('the header %s: %j under %j', (name, value, rule, allowed, refused) => {
  const request = { headers: { [name]: value }, matchingRules: { header: rule ? { [name]: all(rule) } : {} } }
  const verdict = (line) => matches(request, { headers: { [name]: line, 'X-Other': '1' } })
  expect([...allowed, ...refused].filter(verdict)).toEqual(allowed)
})

describe('explanations', () => {
  test('come in the order of the request, and name what the eye would miss', () => {
    const request = {
      ...jsonRequest({ userName: 'a', age: 1, tags: ['x'], note: 'hi' }),
      method: 'PUT',
      path: '/a',
      query: 'colour=red',
      headers: { 'X-Team': 'red' },
    }
    const json = { user_name: 'a', age: '1', tags: ['x', 'y'], note: 'hi ' }
    expect(lines(compare(request, { url: '/a/?color=red', headers: { 'X-Team': 'Red' }, json }))).toEqual([
      'method is not the expected method',
      'path differs only in the slash at its end',
      'query colour is missing, though "color" is there',
      'query color is not in the contract',
      'header X-Team differs only in letter case',
      'body $.userName is missing, though "user_name" is there',
      'body $.age is a string, not a number',
      'body $.tags has 2 items, not 1',
      'body $.note differs only in white space at an end',
      'body $.user_name is not in the contract',
    ])
  })
  test('show long texts where they begin to differ', () => {
    const text = (middle) => `${'a'.repeat(5_000)}${middle}${'z'.repeat(5_000)}`
    const [{ expected, actual }] = compare({ body: text('ONE') }, { body: text('TWO') }).mismatches
    expect(expected).toMatch(/^…a{40}ONEz{157}…$/)
    expect(actual).toMatch(/^…a{40}TWOz{157}…$/)
  })
  test('stay small whatever is sent', () => {
    const many = Array(10_000).fill({ a: 'x'.repeat(300) })
    const { mismatches } = compare(jsonRequest([1], { $: all(TYPE, { max: 1 }) }), { json: many })
    expect(mismatches).toHaveLength(20)
    expect(JSON.stringify(mismatches).length).toBeLessThan(10_000)
  })
})

test('a match counts the values that equal their examples and lists those that depart', () => {
  const request = { ...jsonRequest({ a: 1, b: 2 }), path: '/x/1', query: 'q=a' }
  request.matchingRules = { path: all(regex('/x/\\d')), query: { q: all(TYPE) }, body: { $: all(TYPE) } }
  expect(compare(request, { url: '/x/2?q=b', json: { a: 1, b: 3 } })).toEqual({
    mismatches: [],
    equal: 2,
    departures: [
      { part: 'path', example: '/x/1', actual: '/x/2' },
      { part: 'query', example: 'a', actual: 'b' },
      { part: 'body', example: 2, actual: 3 },
    ],
  })
})

test('extra parameters and fields can be allowed', () => {
  const { request } = interactionOf(jsonRequest({ a: {} }))
  const sent = arrived({ url: '/?x=1', json: { a: { b: 1 }, c: 2 } })
  expect(compareRequest(request, sent).mismatches).toHaveLength(3)
  expect(compareRequest(request, sent, true).mismatches).toEqual([])
})

test('running out of budget is an undecided mismatch at the place in hand', () => {
  const { request } = interactionOf(jsonRequest({ list: [1] }, { $: all(TYPE) }))
  const { mismatches } = withBudget(() => {
    spend(MATCHING_STEPS - 1_000)
    return compareRequest(request, arrived({ json: { list: Array(1_000).fill(2) } }))
  })
  expect(mismatches).toMatchObject([{ part: 'body', path: expect.stringMatching(/^\$\.list\[\d+]$/), undecided: true }])
})
