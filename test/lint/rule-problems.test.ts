import { expect, test } from 'vitest'
import { toBase64 } from '../../src/base/bytes.ts'
import { ruleProblems } from '../../src/lint/checks/rules.ts'
import { all, contractOf, interactionOf, JPEG, jsonRequest, regex, TYPE } from '../matching/support.ts'

const problems = (item) => ruleProblems(item).map(({ severity, place, message }) => `${severity} ${place}: ${message}`)

test('sound rules give no warning', () => {
  const request = {
    path: 'a/1',
    headers: { Accept: ['a', 'b'], Date: 'Tue, 03' },
    matchingRules: { path: all(regex('a/\\d')), header: { Accept: all(regex('\\w')), Date: all(regex('\\w+, \\d+')) } },
  }
  const rules = { '$.list': all({ min: 1 }), '$.list[*].*': all(TYPE), '$.none[*].id': all(TYPE) }
  expect(problems(interactionOf(request, jsonRequest({ list: ['a'], none: [] }, rules)))).toEqual([])
})

const variants = [{ index: 0, rules: { '$.id': all({ match: 'integer' }) } }]
test.each([
  [{ path: '/a/1/b', matchingRules: { path: all(regex('/a/\\d')) } }, 'path', 'matches only part of its example'],
  [{ query: 'q=x', matchingRules: { query: { q: all(regex('\\d')) } } }, 'query.q', '"x" does not match the regex'],
  [{ headers: { A: 'x' }, matchingRules: { header: { A: all(regex('(')) } } }, 'headers.A', 'does not compile'],
  [jsonRequest({ at: 'x' }, { '$.at': all({ match: 'date', format: "yyyy'" }) }), 'body.at', 'date pattern'],
  [jsonRequest({ a: [1] }, { '$.a': all({ min: 2 }) }), 'body.a', 'has 1 item, fewer than the minimum of 2'],
  [jsonRequest({ a: 1 }, { '$.b': all(TYPE) }), 'body.b', 'points at nothing'],
  [jsonRequest(['x', 'y'], { '$[*]': all({ match: 'integer' }) }), 'body[0]', 'not an integer'],
  [jsonRequest({ A: 1 }, { $: all({ match: 'eachKey', rules: [regex('[a-z]')] }) }), 'body', '"A" does not match'],
  [jsonRequest([{ id: 'x' }], { $: all({ match: 'arrayContains', variants }) }), 'body[0].id', 'not an integer'],
  [jsonRequest([], { $: all({ match: 'arrayContains', variants }) }), 'body', 'which the example lacks'],
  [{ body: '<a b="x"/>', matchingRules: { body: { '$.a.@b': all(regex('\\d')) } } }, 'body.a.@b', 'does not match'],
  [{ body: '<a/>', matchingRules: { body: { '$.a.b': all(TYPE) } } }, 'body.a.b', 'points at nothing'],
  [
    {
      headers: { 'Content-Type': 'image/png' },
      body: toBase64(JPEG),
      matchingRules: { body: { $: all({ match: 'contentType', value: 'image/png' }) } },
    },
    'body',
    'looks like image/jpeg',
  ],
])('warning %#', (request, place, words) => {
  const [problem, ...others] = problems(interactionOf(request))
  expect(problem).toContain(`warning interactions[0].request.${place}: `)
  expect(problem).toContain(words)
  expect(others).toEqual([])
})

test('messages are checked too', () => {
  const message = { description: 'd', contents: { a: 1 }, matchingRules: { body: { '$.b': all(TYPE) } } }
  expect(problems(contractOf({ messages: [message] }).messages[0])).toEqual([
    'warning messages[0].contents.b: a rule points at nothing in the example, so it has no effect',
  ])
})
