// Unusual spellings that WireMock reads: a file, and the status of each request.
import { mapping } from '../stubs/support.ts'

const onQuery = (q) => mapping({ urlPath: '/a', queryParameters: { q } })
const onBody = (pattern) => mapping({ url: '/a', bodyPatterns: [pattern] })
const HIT = { 'GET /a': 200 }
const X_ONLY = { 'GET /a?q=x': 200, 'GET /a?q=X': 404, 'GET /a': 404 }

/** A body may follow the request line, after a space. */
export const SPELLINGS = {
  'comments anywhere': ['/*a*/{"request"/*}*/:{"url":"/a"}//"\r,"response":{"body":"//b /*c*/"/**/}}//d', HIT],
  'single quotes': [
    String.raw`{'request':{'url':'/a'},"response":{'body':'"it\'s" \"\\ // }','headers':{"A":"\'"}}}`,
    HIT,
  ],
  'text after the end': [`${mapping({ url: '/a' })}\n}, it's ${mapping({ url: '/b' })}`, { ...HIT, 'GET /b': 404 }],
  "a pact's words in the body": ['{"request":{"url":"/a"},/**/"response":{"jsonBody":{"messages":[]}}}', HIT],
  'a key twice': ['{"request":{"url":"/b"},"request":{"url":"/a"},"response":{}}', { ...HIT, 'GET /b': 404 }],
  'no response': ['{"request":{"url":"/a"}}', HIT],
  'a null response': [mapping({ url: '/a' }, null), HIT],
  'no request': ['{"response":{"status":202}}', { 'PUT /b': 202 }],
  'what an export adds': [mapping({ url: '/a' }, {}, { meta: { total: 1 }, mappings: null }), HIT],
  'a status of zero': [mapping({ url: '/a' }, { status: 0 }), HIT],
  'an empty status': [mapping({ url: '/a' }, { status: '' }), HIT],
  'a status with spaces': [mapping({ url: '/a' }, { status: ' 201 ' }), { 'GET /a': 201 }],
  fractions: [
    mapping({ url: '/a' }, { status: 201.9, fixedDelayMilliseconds: 0.5 }, { priority: 1.5 }),
    { 'GET /a': 201 },
  ],
  'an exponent': ['{"request":{"url":"/a"},"response":{"status":2.01e2},"priority":""}', { 'GET /a': 201 }],
  'a number for a body': [mapping({ url: '/a' }, { body: 5 }, { name: 7 }), HIT],
  'a list for no headers': [mapping({ url: '/a' }, { headers: [] }), HIT],
  'proxy options without a proxy': [mapping({ url: '/a' }, { proxyUrlPrefixToRemove: '/a' }), HIT],
  'a state without a scenario': [mapping({ url: '/a' }, {}, { requiredScenarioState: 'paid' }), HIT],
  basicAuth: [mapping({ url: '/a', basicAuth: { username: 'a', password: 'b' } }), { 'GET /a': 404 }],
  'a note beside a matcher': [onQuery({ note: 'why', equalTo: 'x' }), X_ONLY],
  "another matcher's option": [onQuery({ matches: 'x', caseInsensitive: true }), X_ONLY],
  'two matchers': [onQuery({ contains: 'x', equalTo: 'X' }), X_ONLY],
  'a note deep inside': [onQuery({ includes: [{ or: [{ equalTo: 'x', note: 1 }, { equalTo: 'y' }] }] }), X_ONLY],
  'a number for true': [onQuery({ equalTo: 'x', caseInsensitive: 1 }), { 'GET /a?q=X': 200 }],
  'a word for false': [onQuery({ equalTo: 'x', caseInsensitive: 'yes' }), X_ONLY],
  'absent: false': [onQuery({ absent: false }), { ...HIT, 'GET /a?q=x': 404 }],
  'absent: false before a matcher': [onQuery({ absent: false, equalTo: 'x' }), { ...HIT, 'GET /a?q=x': 404 }],
  'absent: false after a matcher': [onQuery({ equalTo: 'x', absent: false }), X_ONLY],
  'loose JSON in equalToJson': [onBody({ equalToJson: "{'a':/**/1}" }), { 'POST /a {"a":1}': 200, 'POST /a {}': 404 }],
  'an idle option beside a path': [
    onBody({ matchesJsonPath: { expression: '$.a', equalTo: '1', note: 1 }, ignoreArrayOrder: true }),
    { 'POST /a {"a":1}': 200, 'POST /a {"a":2}': 404 },
  ],
  'a bare + in a timestamp': [
    onQuery({ contains: '+' }),
    {
      'GET /a?q=2030-05-06T07:00:00+02:00': 200,
      'GET /a?r=a+b&q=2030-05-06t07:00+02&s': 200,
      'GET /a?q=2030-05-06T07:00:00.123+02:00:30': 200,
      'GET /a?q=2030-05-06T07:00:00+0200': 404,
      'GET /a?q=2030-05-06T07%3A00%3A00+02%3A00': 404,
      'GET /a?q=2030-13-06T07:00:00+02:00': 404,
      'GET /a?q=x=2030-05-06T07:00:00+02:00': 404,
      'GET /a?q=a+b': 404,
    },
  ],
}

export const requestsIn = (statuses) =>
  Object.keys(statuses).map((line) => {
    const [method, target, body] = line.split(' ')
    return [`${method} ${target}`, body]
  })
