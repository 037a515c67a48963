import { describe, expect, test } from 'vitest'
import { compareResponse } from '../../src/matching/response.ts'
import { createMask } from '../../src/secrets/mask.ts'
import { all, arrived, compare, interactionOf, lines, regex, TYPE } from './support.ts'

const [MONDAY, FRIDAY] = ['Mon, 06 Jan 2031 00:00:00 GMT', 'Fri, 10 Jan 2031 00:00:00 GMT']
const DATE = { match: 'datetime', format: 'EEE, dd MMM yyyy HH:mm:ss z' }
const expecting = (name, value, rule, key = name) => ({
  headers: { [name]: value },
  matchingRules: { header: rule ? { [key]: all(rule) } : {} },
})

test.each([
  [
    'Cookie',
    'a=1; b=2',
    undefined,
    ['b=2;x=9; a=1', 'b=2, a=1', 'a=0; a=1; b=2'],
    ['a=1', 'a=1; b=3', 'A=1; b=2', 'xa=1; b=2'],
  ],
  ['Cookie', ['a=1', 'b=2'], undefined, ['b=2; a=1'], ['a=1']],
  ['Cookie', ['a=x', 'y'], undefined, ['b=2; a=x,y'], ['a=x']],
  ['Cookie', 's=abc', regex('s=[a-z]+'), ['s=x', 't=1; s=x; u=2'], ['t=1', 't=x; s=1']],
  ['Cookie', 'a=1;b=x', regex('a=\\d;b=[a-z]'), ['b=y; c=0; a=2'], ['b=2; a=2', 'a=2']],
  ['Cookie', ['a=1', 'b=2'], regex('[ab]=\\d'), ['c=x; b=3; a=4'], ['a=1; b=x']],
  ['Cookie', ['a=1', 'cart[id]=2', 'cart:id=3'], undefined, ['a=1; cart[id]=2; cart:id=3'], ['a=1; cart[id]=2']],
  ['Cookie', 'a=1', TYPE, ['b=2; a=x'], ['b=2']],
  ['Cookie', 'a=1; b=2, c=3', { match: 'equality' }, ['a=1; b=2, c=3'], ['a=1; b=2, c=4']],
  ['Cookie', 'anything', TYPE, ['b=2'], []],
  ['Cookie', 's=abc', regex('s=.+'), ['s=x; z=1'], ['s=; z=1', 's=, z=1']],
  ['Cookie', 's1=a', regex('s\\d=.+'), ['s2=b'], ['t=b']],
  ['Set-Cookie', 's=abc', regex('s=.+'), ['s=x, z=1'], ['s=, z=1']],
  ['X-A', 'v1', regex('v.*'), ['v1, v2', 'v1,b', 'v1, or so', 'v"a, b"', `v${MONDAY}`], ['v1, bad', 'bad, v1']],
  ['X-A', 'a', regex('.*'), ['a, b'], []],
  ['X-A', 'ab', regex('[a-z, ]{2,}'), ['a, b'], ['a, 1']],
  ['X-A', 'v1, b', regex('v.*'), ['v2, c'], ['c, v2']],
  ['X-A', 'admin', regex('.*admin.*'), ['admin, user'], ['user']],
  ['Accept-Encoding', 'gzip', regex('gzip.*'), ['gzip, br'], ['br']],
  ['Set-Cookie', 'a=1; Path=/; Secure, b=2', undefined, ['b=2, c=3, a=1;secure;path=/'], ['a=1; Path=/, b=2', 'b=2']],
  [
    'Set-Cookie',
    ['a=1; Expires=Mon', MONDAY.slice(5)],
    undefined,
    [`b=2, a=1; Expires=${MONDAY}`],
    [`a=1; Expires=${FRIDAY}`],
  ],
  ['Set-Cookie', `a=1; Expires=${MONDAY}`, regex('a=\\d; Expires=.{29}'), [`b=x, a=2; Expires=${FRIDAY}`], ['a=2']],
  ['X-A', '10', regex('\\d{1,3}'), ['11, 12'], ['11, top', 'top, 11', '11,']],
  ['X-A', '10', { match: 'integer' }, ['11, 12'], ['11, 1.5']],
  ['X-A', 'a', { match: 'equality' }, [], ['a, a']],
  ['X-A', MONDAY, DATE, [`${FRIDAY}, ${MONDAY}`], [`${FRIDAY}, soon`]],
  ['X-A', [MONDAY, FRIDAY], DATE, [FRIDAY, `${FRIDAY}, ${FRIDAY}, ${MONDAY}`], [`${FRIDAY}, Mon`]],
  ['X-A', ['Mon', MONDAY.slice(5)], DATE, [FRIDAY, `${FRIDAY}, ${MONDAY}`], ['Fri']],
  ['X-A', 'Doe, Jo', regex('\\w+, \\w+'), ['Li, An, Wu, Bo'], ['Li, An, Wu', 'Li, An, Wu,Bo']],
  ['X-A', ['1,2', '3,4'], regex('\\d,\\d'), ['5,6, 7,8, 9,0'], ['5,6, 7']],
  ['X-A', ['a', 'b'], { match: 'ignore-order' }, ['b, a'], ['a, a']],
])('%s: %j under %j, in a request and in a response', (name, value, rule, allowed, refused) => {
  const { request, response } = interactionOf(expecting(name, value, rule), expecting(name, value, rule))
  const sent = (line) => ({ headers: { [name]: line } })
  const tried = [...allowed, ...refused]
  expect(request.headers).toEqual(response.headers)
  expect(tried.filter((line) => !compare(expecting(name, value, rule), sent(line)).mismatches.length)).toEqual(allowed)
  expect(tried.filter((line) => !compareResponse(response, arrived(sent(line))).mismatches.length)).toEqual(allowed)
})

test.each(['cart[id]', 'cart:id', 'a/b@c'])('a Set-Cookie named %s has a line of its own', (name) => {
  const cookies = ['a=1; Path=/', `${name}=2; Path=/`]
  for (const value of [cookies, cookies.join(', ')])
    expect(interactionOf({}, expecting('Set-Cookie', value)).response.headers[0].value).toEqual(cookies)
})

test('a listed Set-Cookie keeps its line, whatever its name', () => {
  const cookies = ['a=1; Path=/', '=2', 'my cart=3']
  expect(interactionOf({}, expecting('Set-Cookie', cookies)).response.headers[0].value).toEqual(cookies)
})

describe('a miss on cookies', () => {
  const missed = (value, rule, Cookie, key = 'Cookie') =>
    compare(expecting('Cookie', value, rule, key), { headers: { Cookie } })

  test.each([
    ['a=1; b=2', undefined, 'a=1; b=3', 'has a cookie b that is not the expected value'],
    ['theme=1', undefined, 'Theme=1', 'has no cookie theme, though "Theme" is there'],
    ['a=1; b=2', undefined, undefined, 'is missing, and with it the cookies a, b'],
    ['a=1; b=2', regex('a=\\d; b=\\d'), 'b=x; a=5', 'has a cookie b that does not match the regex a=\\d; b=\\d'],
    ['a=1; b=2', regex('a=\\d; b=\\d'), 'a=5', 'has no cookie b'],
  ])('names the cookie: %s under %j against %s', (value, rule, sent, reason) => {
    expect(lines(missed(value, rule, sent))).toEqual([`header Cookie ${reason}`])
  })

  test('follows a rule for one cookie of a list', () => {
    expect(lines(missed(['a=1', 'b=2'], regex('b=\\d'), 'b=3; a=1', 'Cookie[1]'))).toEqual([])
    expect(lines(missed(['a=1', 'b=2'], regex('b=\\d'), 'b=3; a=2', 'Cookie[1]'))).toEqual([
      'header Cookie has a cookie a that is not the expected value',
    ])
  })

  test.each(['s=hush', 'hush', 'hushhushhushhush=='])('shows no value of %s', (value) => {
    const { mismatches } = missed(value, undefined, 's=hush2; hush3')
    expect(mismatches).toHaveLength(1)
    expect(JSON.stringify(mismatches.map(createMask([]).mismatch))).not.toContain('hush')
  })
})

test('more cookies in common make the closer match', () => {
  const equal = (value) => compare(expecting('Cookie', value), { headers: { Cookie: 'a=1; b=2' } }).equal
  expect(equal('a=1; b=2')).toBeGreaterThan(equal('a=1'))
})
