import { expect, test } from 'vitest'
import { platformProblems } from '../../src/adapters/platform-problems.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { binary, pact } from '../cloud/pacts.ts'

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
  ['request.headers', 'Latin-1', { headers: { 'X-Name': ['日本'] } }],
  ['request.body', 'load balancer', { method: 'PUT', body: body(['a'.repeat(1_000_000)]) }],
  ['response.headers', 'Remapped', {}, { headers: { 'WWW-Authenticate': ['Basic'] } }],
  ['response.body', '6 MB', {}, { body: binary(Buffer.alloc(4_800_000)) }],
])('warns at %s of %s', (place, words, request, response = {}) => {
  const message = expect.stringContaining(words)
  expect(problemsOf(request, response)).toEqual([{ severity: 'warning', place: `interactions[0].${place}`, message }])
})

test.each([{ path: '/admin/users' }, { path: '/ping/1' }, { method: 'DELETE', body: body({ a: 1 }) }])(
  'says nothing of %j',
  (request) => expect(problemsOf(request)).toEqual([]),
)
