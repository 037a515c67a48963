import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { exactJson, roughJson } from '../../../src/formats/json-file.ts'
import { outlineOf } from '../../../src/formats/outline.ts'
import { outlinePact } from '../../../src/formats/pact/outline-pact.ts'
import { readPact } from '../../../src/formats/pact/read-pact.ts'
import { ContractError } from '../../../src/formats/place.ts'
import { parseJson } from '../../../src/syntax/json/parse.ts'
import { stringifyJson } from '../../../src/syntax/json/value.ts'
import { ANY } from '../../../src/syntax/json-path/value-path.ts'
import { mockOf } from '../../support/app.ts'
import { fuzz } from '../../support/fuzz.ts'
import { JSON_TYPE, pact, regex, TYPE } from '../../support/pacts.ts'

const read = (one, options) => readPact('a.json', pact([{ request: {}, response: {}, ...one }], options))
const requestOf = (request, options) => read({ request }, options).interactions[0].request
const responseOf = (response, options) => read({ response }, options).interactions[0].response
const fields = (list) => Object.fromEntries(list.map(({ name, value }) => [name, value]))
const placed = (part) => part.rules.map(({ path, rules }) => [path, ...rules])
const DIGITS = { match: 'regex', regex: '\\d+' }

test.each([
  [{ method: 'post', path: 'a b' }, 'POST', '/a b', {}],
  [
    { method: { Method: 'PUT' }, path: '/a%20b?x=1', query: '?x=2&y=a+b' },
    'PUT',
    '/a b',
    { x: ['1', '2'], y: ['a b'] },
  ],
  [{ query: { 'a[]': ['1', null], b: 'c', d: 7, e: [] } }, 'GET', '/', { 'a[]': ['1', ''], b: ['c'], d: ['7'] }],
])('the request %j', (given, method, path, query) => {
  const request = requestOf(given)
  expect([request.method, request.path.value, fields(request.query)]).toEqual([method, path, query])
})

test.each([
  [{ providerState: 'a' }, ['a']],
  [{ provider_state: 'a', providerStates: [] }, ['a']],
  [{ providerStates: 'a' }, ['a']],
  [{ providerStates: [{ name: 'a', params: { id: 1 } }, 'b', { name: '' }] }, ['a', 'b']],
  [{ providerState: null }, []],
  [{ providerState: 'a && b' }, ['a && b']],
  [{ providerState: 'a && b', request: { method: { Method: 'GET' } } }, ['a', 'b']],
])('the states of %j', (given, names) => {
  expect(read(given).interactions[0].states.map(({ name }) => name)).toEqual(names)
})

test.each([
  [{ status: '201' }, 201],
  [{}, 200],
  [{ status: 0, generators: { status: { type: 'RandomInt', min: 410, max: 420 } } }, 410],
  [
    { status: 0, matchingRules: { status: { $: { matchers: [{ match: 'statusCode', status: 'serverError' }] } } } },
    500,
  ],
])('the status of %j is %i', (given, status) => {
  expect(responseOf(given).status.value).toBe(status)
})

test.each([
  [{ body: null }, '3', { kind: 'empty' }],
  [{ headers: JSON_TYPE, body: '{"a": 1}' }, '3', { kind: 'text', text: '{"a": 1}' }],
  [{ headers: JSON_TYPE, body: 'words' }, '3', { kind: 'json', json: 'words' }],
  [{ headers: { 'content-type': ['image/png'] }, body: 'AAEC' }, '3', { kind: 'bytes', bytes: Uint8Array.of(0, 1, 2) }],
  [{ headers: { 'Content-Type': 'text/plain' }, body: 'AAEC' }, '3', { kind: 'text', text: 'AAEC' }],
  [{ body: { content: 'AAEC', encoded: 'base64' } }, '4.0', { kind: 'bytes', bytes: Uint8Array.of(0, 1, 2) }],
  [{ body: { content: 'x' } }, '3', { kind: 'json', json: { content: 'x' } }],
  [{ body: { content: 'x', title: 'y' } }, '4.0', { kind: 'json', json: { content: 'x', title: 'y' } }],
])('the body of %j in version %s', (given, version, content) => {
  expect(responseOf(given, { version }).body.value).toEqual(content)
})

describe('rules', () => {
  const request = {
    path: '/1',
    query: { a: ['1'], 'b[0]': ['1'], b: ['1'] },
    headers: { 'X.Id': '1' },
    body: { x: [1] },
  }
  const pick = {
    path: (r) => r.path,
    a: (r) => r.query[0],
    'b[0]': (r) => r.query[1],
    header: (r) => r.headers[0],
    body: (r) => r.body,
  }

  test.each([
    [{ '$.path.': DIGITS }, 'path', []],
    [{ path: { matchers: [DIGITS] } }, 'path', []],
    [{ '$.query.a[0]': { regex: '\\d+' } }, 'a', [0]],
    [{ query: { '$.a[*]': [DIGITS] } }, 'a', [ANY]],
    [{ query: { 'b[0]': DIGITS } }, 'b[0]', []],
    [{ "$.header.$['x.id'][0]": DIGITS }, 'header', [0]],
    [{ headers: { 'X.ID': regex('\\d+') } }, 'header', []],
    [{ '$.body.x[*]': DIGITS }, 'body', ['x', ANY]],
    [{ content: { x: DIGITS } }, 'body', ['x']],
    [{ body: { '$.body.x': DIGITS } }, 'body', ['x']],
  ])('%j is placed at the %s', (rules, part, path) => {
    for (const key of ['matchingRules', 'requestMatchingRules']) {
      const result = requestOf({ ...request, [key]: rules })
      expect(placed(pick[part](result))).toEqual([[path, DIGITS]])
      expect(result.query[2].rules).toEqual([])
    }
  })

  test.each([
    [{ min: 1 }, { match: 'type', min: 1 }],
    [{ date: 'yyyy' }, { match: 'date', format: 'yyyy' }],
    [
      { match: 'timestamp', timestamp: 'HH' },
      { match: 'datetime', format: 'HH' },
    ],
    [{ match: 'not-empty' }, { match: 'notEmpty' }],
    [{ match: 'provider_param' }, { match: 'equality' }],
  ])('%j is read as %j', (rule, expected) => {
    expect(placed(requestOf({ body: 1, matchingRules: { '$.body': rule } }).body)).toEqual([[[], expected]])
  })

  test('that are unknown or point at nothing are warnings', () => {
    const { problems } = read({
      request: { body: 1, matchingRules: { '$.body': { match: 'x' }, '$.headers.Y': TYPE, cookie: {} } },
    })
    expect(problems.map(({ severity, place }) => `${severity} ${place.split('matchingRules.')[1]}`).sort()).toEqual([
      'warning $.body',
      'warning $.headers.Y',
      'warning cookie',
    ])
  })

  test("of Impact's responses ignore the case of keys", () => {
    const impact = {
      request: { method: { Method: 'GET' } },
      response: { body: { city: 'a' } },
      matchingRules: { '$.Body.City': [{ match: 'type' }] },
    }
    expect(placed(read(impact).interactions[0].response.body)).toEqual([[['city'], { match: 'type' }]])
  })

  test("come from Ruby's inline matchers", async () => {
    const term = (generate, s, o = 0) => ({
      json_class: 'Pact::Term',
      data: { generate, matcher: { json_class: 'Regexp', o, s } },
    })
    const body = {
      json_class: 'Pact::ArrayLike',
      min: 2,
      contents: { n: { json_class: 'Pact::SomethingLike', contents: 1 }, w: term('a', '[a-z]', 1) },
    }
    const request = { method: 'post', path: term('/1', '/\\d'), query: term('q=1', 'q=\\d+'), headers: JSON_TYPE, body }
    const { call } = await mockOf({ 'a.json': pact([{ request, response: { body } }]) })
    const item = { n: 5, w: 'Z' }
    expect((await call('POST /2?q=22', { json: [item, item, item] })).text).toBe('[{"n":1,"w":"a"},{"n":1,"w":"a"}]')
    expect((await call('POST /2?q=x', { json: [item] })).json.closest[0].mismatches.map(({ part }) => part)).toEqual([
      'query',
      'body',
    ])
  })
})

test('messages are read from either list, with or without a type', () => {
  const text = pact(
    [
      { contents: { content: 1 }, key: 'k' },
      { type: 'Synchronous/Messages', request: { contents: { content: 2 } }, response: [{ contents: { content: 3 } }] },
    ],
    { version: '4.0', messages: [{ content: 4, metaData: { contentType: 'a/b' } }] },
  )
  const { messages } = readPact('a.json', text)
  expect(messages.map(({ request, contents }) => [request?.body.value.json, contents[0].body.value.json])).toEqual([
    [undefined, 1],
    [2, 3],
    [undefined, 4],
  ])
  expect([messages[0].label, messages[2].contents[0].body.contentType]).toEqual(['k', 'a/b'])
})

test('the quick way of parsing a file loses nothing', () => {
  const scalar = fc.constantFrom(
    '1',
    '-0',
    '1.0',
    '1.5',
    '1e3',
    '0.10',
    '12345678901234567890',
    '0.0000001',
    '"1.0,"',
    'null',
  )
  const key = fc.constantFrom('"a"', '"2"', '"1"', '"\\u0031"', '"__proto__"')
  const space = fc.constantFrom('', ' ', '\r\n')
  const { value } = fc.letrec((tie) => ({
    value: fc
      .tuple(space, fc.oneof({ maxDepth: 3 }, scalar, tie('array'), tie('object')), space)
      .map((parts) => parts.join('')),
    array: fc.array(tie('value'), { maxLength: 3 }).map((items) => `[${items}]`),
    object: fc
      .array(fc.tuple(key, space, fc.constant(':'), tie('value')), { maxLength: 3 })
      .map((pairs) => `{${pairs.map((pair) => pair.join(''))}}`),
  }))
  fuzz(
    fc.property(value, (text) => void expect(stringifyJson(exactJson(text))).toBe(stringifyJson(parseJson(text)))),
    2_000,
  )
})

test('a damaged pact never crashes a reader or the mock, and outline and contract agree', async () => {
  const samples = readdirSync('pacts').map((name) => readFileSync(`pacts/${name}`, 'utf8'))
  const words =
    'match matchers regex type min variants rules index generators body content encoded base64 json_class Pact::Term Pact::ArrayLike contents arrayContains eachValue eachKey statusCode status Regex RandomInt MockServerURL Date expression $ $.body $.a[*] path query header ( [ constructor'
  const word = fc.constantFrom(...words.split(' '))
  const { junk } = fc.letrec((tie) => ({
    junk: fc.oneof(
      { maxDepth: 4 },
      word,
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('junk'), { maxLength: 2 }),
      fc.dictionary(word, tie('junk'), { maxKeys: 3 }),
    ),
  }))
  const objectsIn = (value) =>
    value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(objectsIn)] : []
  await fuzz(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.option(word), junk), { minLength: 1, maxLength: 4 }),
      async (sample, edits) => {
        const json = JSON.parse(sample)
        for (const [at, key, value] of edits) {
          const all = objectsIn(json)
          const target = all[at % all.length]
          target[key ?? Object.keys(target)[at % 3] ?? 0] = structuredClone(value)
        }
        const text = JSON.stringify(json)
        try {
          const whole = outlineOf(readPact('a.json', text))
          expect(outlinePact(roughJson(text), text).routes).toEqual(expect.arrayContaining(whole.routes))
        } catch (error) {
          if (!(error instanceof ContractError)) throw error
        }
        const { call } = await mockOf({ 'a.json': text }, { echo: true, lenient: true })
        for (const line of ['GET /__admin/pacts', 'GET /users/7', 'GET /weatherforecast/lima/0', 'POST /age-check']) {
          expect((await call(line, { json: { age: 20 } })).status).not.toBe(500)
        }
      },
    ),
  )
})
