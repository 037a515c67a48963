import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fuzz } from '../support/fuzz.ts'
import { ownMismatches } from './round-trip.ts'
import { contractOf } from './support.ts'

const DATE = 'Wed, 01 Jan 2031 00:00:00 GMT'
const DATE_FORMAT = 'EEE, dd MMM yyyy HH:mm:ss z'
const oneOf = fc.constantFrom
const text = oneOf(
  'a',
  '12',
  '1.5',
  'true',
  'a, b',
  'a,b',
  ' a ',
  '"a, b',
  'é',
  '日本',
  'a&b=c',
  '<',
  '2031-01-01',
  DATE,
)
const rule = oneOf(
  ...'type equality integer decimal number boolean notEmpty semver date datetime values ignore-order'
    .split(' ')
    .map((match) => ({ match })),
  ...['\\d+', '[a-z]+', '.+', '\\w, \\w', '\\w=\\w+', '('].map((regex) => ({ match: 'regex', regex })),
  { match: 'include', value: 'a' },
  { match: 'datetime', format: DATE_FORMAT },
  { match: 'type', min: 0 },
  { match: 'eachValue', rules: [{ match: 'integer' }] },
)
const generator = oneOf(
  ...'RandomInt RandomDecimal RandomHexadecimal RandomString RandomBoolean Uuid Date Time DateTime'
    .split(' ')
    .map((type) => ({ type })),
  ...['\\d{1,3}', '[a-z ]{0,2}', '\\w, \\w', '[é日,"]{2}'].map((regex) => ({ type: 'Regex', regex })),
  { type: 'DateTime', format: DATE_FORMAT },
  { type: 'MockServerURL', regex: '.*(/a)', example: 'http://localhost/a' },
)

/** Rules for some of the paths, and generators for some of those. */
const annotations = (...paths) =>
  fc
    .dictionary(
      oneOf(...paths),
      fc.tuple(fc.array(rule, { minLength: 1, maxLength: 2 }), oneOf('AND', 'OR'), fc.option(generator)),
    )
    .map(Object.entries)
    .map((entries) => ({
      rules: Object.fromEntries(entries.map(([path, [matchers, combine]]) => [path, { matchers, combine }])),
      generators: Object.fromEntries(entries.map(([path, [, , one]]) => [path, one])),
    }))

const values = (one) => fc.oneof(one, fc.array(one, { minLength: 1, maxLength: 3 }))
const cookie = oneOf(
  'a=1',
  'b=x,y',
  'a=1; b=2',
  'a=1, b=2',
  'c=',
  'plain',
  `d=1; Expires=${DATE}`,
  'e=1; Expires=Wed',
  '01 Jan 2031',
)
const headers = fc.record(
  {
    'X-A': values(fc.oneof(text, oneOf('', 'a\r\n b', 'a\nb', 'a\0b'))),
    'x-a': text,
    Accept: values(oneOf('text/a', 'text/a;q=1, text/b')),
    Cookie: values(cookie),
    'Set-Cookie': values(fc.oneof(cookie, oneOf('a=1\nb=2'))),
    'Content-Encoding': oneOf('identity'),
    'Content-Length': oneOf('3'),
    Trailer: oneOf('X-B'),
  },
  { requiredKeys: [] },
)
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, oneOf(null, true, 1, 2.5, '')),
    fc.array(tie('json'), { maxLength: 3 }),
    fc.dictionary(oneOf('a', 'b', 'a.b'), tie('json'), { noNullPrototype: true }),
  ),
}))
const multipart = '--1\r\nContent-Disposition: form-data; name="a"\r\n\r\nx\r\n--1--\r\n'
const body = fc.oneof(
  fc.tuple(oneOf(undefined, 'application/json', 'application/hal+json; charset=ISO-8859-1', 'text/plain'), json),
  fc.tuple(oneOf(undefined, 'application/json'), json.map(JSON.stringify)),
  fc.tuple(oneOf('application/stream+json'), oneOf('{"a":1}\n{"a":2}\n')),
  fc.tuple(oneOf('text/plain', 'text/plain; charset=ISO-8859-1', 'text/plain; charset=utf-16'), text),
  fc.tuple(oneOf(undefined, 'application/xml'), oneOf('<a b="1">2</a>', '<a><b>1</b><b>x</b></a>', '<a/>')),
  fc.tuple(
    oneOf('application/x-www-form-urlencoded'),
    oneOf('a=1&b=x', 'a=1&a=2', 'a.b=%C3%A9', { a: '1', b: ['x', 'y'] }),
  ),
  fc.tuple(
    oneOf('multipart/form-data; boundary=1', 'multipart/form-data; boundary=2'),
    oneOf(multipart, btoa(multipart)),
  ),
  fc.tuple(oneOf('image/png'), oneOf('iVBORw0KGgo=')),
)
const bodyAnnotations = annotations('$', '$.a', '$.b', '$.*', '$[*]', '$[0]', '$.a.b', '$.a[*]', '$[*].a', "$.a['@b']")

const part = fc
  .tuple(headers, annotations('X-A', 'X-A[0]', 'X-New', 'Accept', 'Cookie', 'Set-Cookie'), body, bodyAnnotations)
  .map(([fields, forHeaders, [type, content], forBody]) => ({
    headers: { ...fields, 'Content-Type': type },
    body: content,
    matchingRules: { header: forHeaders.rules, body: forBody.rules },
    generators: { header: forHeaders.generators, body: forBody.generators },
  }))

const request = fc
  .tuple(
    part,
    text,
    annotations(''),
    fc.dictionary(oneOf('a', 'b c', 'a[]'), values(text)),
    annotations('a', 'a[1]', 'new'),
  )
  .map(([{ matchingRules, generators, ...rest }, segment, forPath, query, forQuery]) => ({
    ...rest,
    method: 'POST',
    path: `/${segment}`,
    query,
    matchingRules: { ...matchingRules, path: forPath.rules, query: forQuery.rules },
    generators: { ...generators, path: forPath.generators, query: forQuery.generators },
  }))

test('the request and the response that pacthost sends match their interaction', () => {
  fuzz(
    fc.property(request, part, oneOf(200, 204, 404), fc.string(), (request, response, status, seed) => {
      const { interactions } = contractOf({
        interactions: [{ description: 'd', request, response: { ...response, status } }],
      })
      expect(ownMismatches(interactions[0], seed)).toEqual([])
    }),
    500,
  )
})

test('the message that pacthost sends matches its contract', () => {
  const metadata = fc.dictionary(oneOf('a', 'b'), json)
  fuzz(
    fc.property(
      body,
      bodyAnnotations,
      metadata,
      annotations('a', 'b'),
      ([contentType, contents], forBody, entries, forEntries) => {
        const message = {
          description: 'd',
          contents,
          metadata: { ...entries, contentType },
          matchingRules: { body: forBody.rules, metadata: forEntries.rules },
          generators: { body: forBody.generators, metadata: forEntries.generators },
        }
        expect(ownMismatches(contractOf({ messages: [message] }).messages[0], 'seed')).toEqual([])
      },
    ),
    500,
  )
})
