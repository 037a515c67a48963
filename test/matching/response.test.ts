import { describe, expect, test } from 'vitest'
import { utf8Bytes } from '../../src/base/bytes.ts'
import { compareMessage } from '../../src/matching/message.ts'
import { compareResponse } from '../../src/matching/response.ts'
import { all, arrived, contractOf, interactionOf, jsonRequest, lines, regex, TYPE } from './support.ts'

const differences = (response, sent) => lines(compareResponse(interactionOf({}, response).response, arrived(sent)))

describe('responses', () => {
  test.each([
    [undefined, [200]],
    ['success', [200, 204]],
    ['redirect', [200, 302]],
    ['clientError', [200, 404]],
    ['serverError', [200, 503]],
    ['nonError', [200, 204, 302]],
    ['error', [200, 404, 503]],
    [
      [204, 503],
      [200, 204, 503],
    ],
  ])('the status 200 under the rule %j', (status, allowed) => {
    const response = { status: 200, matchingRules: status && { status: all({ match: 'statusCode', status }) } }
    expect([200, 204, 302, 404, 503].filter((code) => !differences(response, { status: code }).length)).toEqual(allowed)
  })
  test('may have extra fields, but no extra items', () => {
    expect(differences(jsonRequest({ a: [{ b: 1 }] }), { json: { a: [{ b: 1, c: 2 }], d: 3 } })).toEqual([])
    expect(differences(jsonRequest({ a: [1] }), { json: { a: [1, 1] } })).toEqual(['body $.a has 2 items, not 1'])
  })
  test('may have extra XML, except inside a list', () => {
    const sent = { body: '<a x="1"><b/><b/><c/></a>' }
    expect(differences({ body: '<a><b/></a>' }, sent)).toEqual([])
    expect(differences({ body: '<a><b/></a>', matchingRules: { body: { '$.a': all(TYPE) } } }, sent)).toEqual([
      'body $.a.c is not in the contract',
    ])
  })
})

test('messages are compared by metadata and contents', () => {
  const message = {
    description: 'd',
    contents: { id: 1 },
    metadata: { contentType: 'application/json', topic: 'orders-1', retries: 1 },
    matchingRules: { body: { '$.id': all(TYPE) }, metadata: { topic: all(regex('orders-\\d')) } },
  }
  const [expected] = contractOf({ messages: [message] }).messages[0].contents
  const sent = (text, contentType, metadata) =>
    lines(compareMessage(expected, { body: utf8Bytes(text), contentType, metadata }))
  expect(sent('{"id":2,"more":1}', undefined, { topic: 'orders-2', retries: 1, more: 1 })).toEqual([])
  expect(sent('{"id":"2"}', 'text/plain', { topic: 'users-2' })).toEqual([
    'metadata contentType is not the expected value',
    'metadata topic does not match the regex orders-\\d',
    'metadata retries is missing',
    'body $.id is a string, not a number',
  ])
})
