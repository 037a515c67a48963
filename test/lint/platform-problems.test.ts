import { expect, test } from 'vitest'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { platformProblems } from '../../src/lint/checks/platforms.ts'
import { binary, pact } from '../adapters/bundles/pacts.ts'

const body = (content) => ({ contentType: 'application/json', content })
const problemsOf = (request, response = {}) =>
  platformProblems(readPact('a.json', pact([[{ path: '/a', ...request }, response]])).interactions[0])

test.each([
  ['request.method', 'Azure', { method: 'PROPFIND' }],
  ['request.body', 'Azure', { body: body({ a: 1 }) }],
  ['request.path', 'Azure', { path: '/Admin/host/status' }],
  ['request.path', 'REST API', { path: '/ping' }],
  ['request.path', 'Cloudflare', { path: '/cdn-cgi/trace' }],
  ['request.path', 'HTTP API', { path: '/a%2fb' }],
  ['request.query', 'Azure', { query: { a: ['é'.repeat(700)] } }],
  ['request.headers', 'REST API', { headers: { 'X-HTTP-Method-Override': ['PUT'] } }],
  ['request.headers', 'ASCII', { headers: { 'X-Name': ['Zoë'] } }],
  ['request.headers', 'SigV4', { headers: { Authorization: ['AWS4-HMAC-SHA256 Credential=x'] } }],
  ['request.headers', 'workers.dev', { headers: { 'User-Agent': ['Python-urllib/3.12'] } }],
  ['request.method', 'preflight', { method: 'OPTIONS', headers: { 'Access-Control-Request-Method': ['PUT'] } }],
  ['request.method', 'preflight', { method: 'OPTIONS' }, { headers: { 'Access-Control-Allow-Methods': ['PUT'] } }],
  ['request.path', 'Azure', { path: '/admin/instance/info' }],
  ['request.path', 'Azure', { path: '/admin/pod/assign' }],
  ['request.path', '8192', { path: '/a'.repeat(4100) }],
  ['request.query', 'Function URL', { query: { 'page[size]': ['1'] } }],
  ['request.query', 'REST API', { query: { a: ['1;2'] } }],
  ['response.headers', '502', {}, { headers: { 'X-Name': ['Zoë'] } }],
  ['response.headers', 'drops Alt-Svc', {}, { headers: { 'alt-svc': ['clear'] } }],
  ['response.headers', 'not in quotes', {}, { headers: { ETag: ['1'] } }],
  ['response.headers', 'weak', {}, { headers: { ETag: ['"1"'] }, body: body({ a: 1 }) }],
  ['request.body', 'load balancer', { method: 'PUT', body: body(['a'.repeat(1_000_000)]) }],
  ['response.headers', 'Remapped', {}, { headers: { 'WWW-Authenticate': ['Basic'] } }],
  ['response.body', '6 MB', {}, { body: binary(Buffer.alloc(4_800_000)) }],
])('warns at %s of %s', (place, words, request, response = {}) => {
  const message = expect.stringContaining(words)
  expect(problemsOf(request, response)).toEqual([
    { severity: 'warning', kind: 'platform-limit', place: `interactions[0].${place}`, message },
  ])
})

test.each([{ ETag: ['W/"1"'] }, { ETag: ['"1"'], 'Cache-Control': ['private, no-transform'] }])(
  'says nothing of a response with %j',
  (headers) => expect(problemsOf({}, { headers, body: body({ a: 1 }) })).toEqual([]),
)

test.each([
  { path: '/admin/users' },
  { path: '/admin/pod' },
  { method: 'OPTIONS' },
  { query: { a: ['[/]'] } },
  { path: '/ping/1' },
  { method: 'DELETE', body: body({ a: 1 }) },
])('says nothing of %j', (request) => expect(problemsOf(request)).toEqual([]))
