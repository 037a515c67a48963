import { expect, test } from 'vitest'
import { generatorWords, ruleWords } from '../../../src/http/admin/interaction/words.ts'
import { mockOf } from '../../support/app.ts'
import { interaction, JSON_TYPE, pact, regex, rules } from '../../support/pacts.ts'

async function detailOf(files) {
  const { call } = await mockOf(files)
  const [{ id }] = (await call('GET /__admin/interactions')).json.interactions
  return call(`GET /__admin/interactions/${id}`)
}
const sentences = (notes) => notes.map(({ part, path, text }) => [part, path, text].filter(Boolean).join(' '))

test('an interaction comes with its examples as they travel', async () => {
  const given = interaction('POST /a b', {
    states: [{ name: 's', params: { n: 'EXACT' } }],
    query: { q: ['é', '&'] },
    headers: { ...JSON_TYPE, 'X-Name': '満' },
    body: { n: 'EXACT' },
    response: { status: 201, headers: { 'Content-Type': 'image/png' }, body: 'AP8B' },
  })
  const { json, text } = await detailOf({ 'a.json': pact([given]).replaceAll('"EXACT"', '1.0') })
  expect(text).toContain('"states":["s"]')
  expect(text).toContain('"stateParams":[{"n":1.0}]')
  expect(json.request).toEqual({
    method: 'POST',
    target: '/a%20b?q=%C3%A9&q=%26',
    headers: Object.entries(given.request.headers),
    body: { encoding: 'text', content: '{"n":1.0}' },
    rules: [],
    literal: true,
  })
  expect(json.response.body).toEqual({ encoding: 'base64', content: 'AP8B' })
})

test('rules and generators come in words', async () => {
  const given = interaction('POST /a/1', {
    query: { day: ['2020-01-02'] },
    body: { list: [{ id: 1 }], map: { a: 1 }, note: 'x', tags: [{ n: 1 }] },
    matchingRules: {
      path: regex('/a/\\d+'),
      query: { day: rules({ match: 'date', format: 'yyyy-MM-dd' }) },
      body: {
        '$.list': rules({ match: 'type', min: 1, max: 3 }),
        '$.map': rules({ match: 'eachKey', rules: [{ match: 'regex', regex: '\\w' }] }),
        '$.note': { combine: 'OR', matchers: [{ match: 'null' }, { match: 'include', value: 'x' }] },
        '$.tags': rules({
          match: 'arrayContains',
          variants: [{ index: 0, rules: { '$.n': rules({ match: 'number' }) } }],
        }),
      },
    },
    response: {
      body: { id: 1 },
      matchingRules: { status: rules({ match: 'statusCode', status: 'success' }) },
      generators: { body: { '$.id': { type: 'RandomInt', min: 1, max: 9 } } },
    },
  })
  const { request, response } = (await detailOf({ 'a.json': pact([given]) })).json
  expect(sentences([...request.rules, ...response.rules, ...response.generators])).toEqual([
    'path matches the regex /a/\\d+',
    'query day is a date in the format yyyy-MM-dd',
    'body $.list has the type of the example, with 1 to 3 items',
    'body $.map has any keys, each of which matches the regex \\w',
    'body $.note is null, or includes "x"',
    "body $.tags contains, in any order, an item like the example's [0] ($.n is a number)",
    'status is from 200 to 299',
    'body $.id is a random integer from 1 to 9',
  ])
})

test('a kind that has no words is named', () => {
  expect(ruleWords({ match: 'palindrome' })).toBe('follows the rule "palindrome"')
  expect(generatorWords({ type: 'Dice' })).toBe('is made by the generator "Dice"')
})

test('a misspelt parameter or an unknown id is refused', async () => {
  const { call } = await mockOf({})
  expect((await call('GET /__admin/interactions?brnch=a')).json).toMatchObject({
    status: 400,
    nearest: ['branch', 'environment'],
  })
  expect((await call('GET /__admin/interactions/%zz')).json).toMatchObject({
    status: 404,
    title: 'Unknown interaction',
  })
})

test("a stub's conditions come in words", async () => {
  const mapping = {
    request: {
      method: 'ANY',
      urlPathPattern: '/a/[0-9]+',
      queryParameters: { q: { doesNotMatch: 'x.*' }, debug: { absent: true } },
      headers: { Accept: { or: [{ equalTo: 'a/b' }, { contains: 'json' }] } },
      cookies: { session: { equalTo: '1' } },
      bodyPatterns: [
        { equalToJson: { a: 1 }, ignoreExtraElements: true },
        { matchesJsonPath: '$.items[?(@.size > 2)]' },
        { matchesJsonPath: { expression: '$.name', contains: 'n' } },
      ],
    },
    response: { body: '{{request.path}}', transformers: ['response-template'] },
  }
  const { method, request, response } = (await detailOf({ 'mappings/a.json': JSON.stringify(mapping) })).json
  expect([method, request.method, request.literal]).toEqual(['*', 'POST', false])
  expect(sentences([...request.rules, ...response.generators])).toEqual([
    'path matches the regex /a/[0-9]+',
    'query q does not match the regex x.*',
    'query debug is absent',
    'header Accept (is "a/b", or includes "json")',
    'header Cookie session is "1"',
    'body equals the JSON {"a":1}, with extras allowed',
    'body $.items has a value where size is more than 2',
    'body $.name includes "n"',
    'body takes values from the request',
  ])
})
