import { describe, expect, it } from 'vitest'
import { providerOf } from '../../../src/formats/provider-name.ts'
import { mockOf } from '../../support/app.ts'
import { catalogOf } from './near-misses.ts'
import { contract, fileOf, listed, mapping } from './support.ts'

describe('what cannot be honoured is left out by name', () => {
  const templated = (body) => mapping({ url: '/a' }, { body, transformers: ['response-template'] })
  const matched = (pattern) => mapping({ url: '/a', bodyPatterns: [pattern] })
  it.for([
    ['a.yml', contract({ body: { a: 1 }, matchers: { body: [{ path: '$.a', type: 'by_magic' }] } }), 'by_magic'],
    ['a.yml', contract({ body: { a: 1 }, matchers: { body: [{ path: '$.a', type: 'by_command' }] } }), 'by_command'],
    ['a.yml', contract({ headers: { a: 1 }, matchers: { headers: [{ key: 'a', predefined: 'zip' }] } }), 'zip'],
    ['a.yml', contract({ header: { a: 1 } }), 'header'],
    ['a.yml', contract({}, { body: { a: '{{later}}' } }), 'later'],
    ['a.yml', contract({}, {}, { metadata: { verifier: { tool: 'graphql' } } }), 'graphql'],
    [
      'a.yml',
      contract({}, {}, { metadata: { wiremock: { stubMapping: { response: { fault: 'EMPTY_RESPONSE' } } } } }),
      'fault',
    ],
    ['a.json', mapping({ url: '/a', customMatcher: { name: 'x' } }), 'customMatcher'],
    ['a.json', mapping({ url: '/a', host: { equalTo: 'x' } }), 'host'],
    ['a.json', mapping({ url: '/a' }, { fault: 'EMPTY_RESPONSE' }), 'fault'],
    ['a.json', mapping({ url: '/a' }, { proxyBaseUrl: 'http://127.0.0.1:1' }), 'proxyBaseUrl'],
    ['a.json', mapping({ url: '/a' }, { transformers: ['mine'] }), 'mine'],
    ['a.json', mapping({ url: '/a' }, { delayDistribution: { type: 'pareto' } }), 'pareto'],
    ['a.json', matched({ matchesJsonSchema: '{}' }), 'matchesJsonSchema'],
    ['a.json', matched({ equalToXml: '<a/>', ignoreOrderOfSameNode: true }), 'ignoreOrderOfSameNode'],
    ['a.json', matched({ equalToJson: { a: '#{json-unit.matches:mine}' } }), 'matches:mine'],
    ['a.json', matched({ matchesJsonPath: '$.a.stddev()' }), '$.a.stddev()'],
    ['a.json', matched({ matchesXPath: '//comment()' }), 'comment'],
    ['a.json', templated("{{systemValue key='HOME'}}"), 'systemValue'],
    ['a.json', templated('{{#if request.body}}a'), '#if'],
    ['a.json', templated('{{request.constructor}}'), 'request.constructor'],
    ['a.json', templated('{{request.url'), 'never closed'],
  ])('%s %s', async ([key, content, feature]) => {
    const file = await fileOf(key, content)
    expect(file).toMatchObject({ interactions: 0, errors: [], warnings: [expect.stringContaining(feature)] })
    expect(file.warnings[0]).toMatch(/left out$/)
  })

  it('still serves the rest of the file, and calls a mistake an error', async () => {
    const mappings = [{ urlPattern: '(' }, { port: 1 }, { url: '/a' }].map((request) => ({ request, response: {} }))
    expect(await fileOf('a.json', JSON.stringify({ mappings }))).toMatchObject({
      interactions: 1,
      errors: [expect.stringMatching(/^mappings\[0\].request.urlPattern: the regex \( does not compile/)],
      warnings: [expect.stringMatching(/^mappings\[1\].request: "port"/)],
    })
  })

  it.for([
    ['api.yaml', 'openapi: 3.0.0\npaths: {}', /an OpenAPI document/],
    ['ci.yml', 'on: pull_request\njobs: {}', /a CI workflow/],
    ['chart.yml', 'a: {{ .Values.a }', /no Spring Cloud Contract/],
    ['a.kts', 'Contract.make { response { body file("b.json") } }', /never run; add the provider's \*-stubs.jar/],
  ])('says that %s is not served, and keeps it out of misses', async ([key, content, message]) => {
    const mock = await mockOf({ [key]: content, ...(key === 'a.kts' && { 'b.json': '{}' }) })
    expect(await listed(mock)).toMatchObject([{ key, errors: [], warnings: [expect.stringMatching(message)] }])
    expect((await mock.call('GET /a')).text).not.toContain(key)
  })
})

describe('files that stubs refer to', () => {
  it('are served fresh, and are no contracts', async () => {
    const mock = await mockOf({
      'p/a.yml': contract({}, { bodyFromFile: '../common/a.json' }),
      'p/ignored.yml': contract({ bodyFromFile: 'b.json' }, {}, { ignored: true }),
      'p/b.json': mapping({}),
      'common/a.json': '{"v": 1}\n',
      'p/mappings/in/c.json': mapping({ url: '/c' }, { bodyFileName: 'c.json' }),
      'p/__files/c.json': mapping({}),
      'p/__files/unused.yml': contract({ url: '/unused' }),
    })
    expect((await listed(mock)).map(({ key }) => key)).toEqual(['p/a.yml', 'p/ignored.yml', 'p/mappings/in/c.json'])
    expect([(await mock.call('GET /c')).text, (await mock.call('POST /unused')).status]).toEqual([mapping({}), 404])
    await mock.put('common/a.json', '{"v": 2}')
    expect((await mock.call('POST /a')).json).toEqual({ v: 2 })
  })

  it.for([
    ['a.yml', '../secret.txt'],
    ['a.yml', '.env'],
    ['a.yml', 'pacthost-data/run.txt'],
    ['a.yml', '_branches/b/secret.txt'],
    ['_branches/c/a.yml', 'secret.txt'],
    ['_branches/c/a.yml', '../../secret.txt'],
    ['_branches/c/a.yml', '..\\b\\secret.txt'],
    ['mappings/a.json', '../secret.txt'],
  ])('cannot be reached from %s as %s', async ([key, name]) => {
    const others = Object.fromEntries(
      ['secret.txt', '.env', 'pacthost-data/run.txt', '_branches/b/secret.txt'].map((one) => [one, 'secret']),
    )
    const content = key.endsWith('.json') ? mapping({}, { bodyFileName: name }) : contract({}, { bodyFromFile: name })
    expect(await fileOf(key, content, others)).toMatchObject({
      interactions: 0,
      errors: [expect.stringMatching(/outside|not there/)],
    })
  })

  it('can be uploaded, but never over a contract', async () => {
    const mock = await mockOf({})
    const put = async (key, body) => (await mock.call(`PUT /__admin/pacts/${key}`, { body })).status
    const yml = contract({}, { bodyFromFile: 'b.json' })
    expect([await put('a.yml', yml), await put('b.json', '[1]'), await put('b.pdf', '%PDF')]).toEqual([422, 422, 400])
    expect([await put('b.json?as=body', '[1]'), await put('a.yml', yml), await put('__files/c.bin', 'c')]).toEqual([
      201, 201, 201,
    ])
    expect([
      await put('a.yml?as=body', 'x'),
      await put('a.yml', 'openapi: 3'),
      await put('b.json?as=body', '[2]'),
    ]).toEqual([409, 422, 200])
    expect((await mock.call('POST /a')).json).toEqual([2])
  })
})

it.for([
  ['fraud/a.yml', 'fraud'],
  ['fraud/rest/a.yml', 'fraud'],
  ['contracts/fraud/a.yml', 'fraud'],
  ['team/fraud/mappings/rest/a.json', 'fraud'],
  ['fraud/src/test/resources/contracts/rest/a.yml', 'fraud'],
  ['_branches/b/META-INF/com.example/fraud/1.0/mappings/a.json', 'fraud'],
  ['mappings/rest/a.json', undefined],
  ['_branches/b/a.yml', undefined],
])('the provider of %s is %s', ([key, provider]) => expect(providerOf(key)).toBe(provider))

it('takes a status as a spreadsheet or a script writes it', async () => {
  const mock = await mockOf({ 'a.json': '{"request": {}, "response": {"status": 201.0}, "priority": "1"}' })
  expect((await mock.call('GET /')).status).toBe(201)
})

it('leaves --extension to pacts', async () => {
  const files = { 'a.json': '{', 'a.yml': contract({}), 'mappings/b.json': mapping({ url: '/b' }) }
  expect((await listed(await mockOf(files, { extension: 'pact' }))).map(({ key }) => key)).toEqual([
    'a.yml',
    'mappings/b.json',
  ])
})

it('honours the namespaces in the XPaths that Spring writes, which WireMock 3.13 never matches', async () => {
  const paths = ["/*[local-name()='a' and namespace-uri()='urn:n']/*[local-name()='b']/text()", '/n:a/n:b/text()']
  const bodyPatterns = paths.map((expression) => ({ matchesXPath: { expression, equalTo: 'x' } }))
  const mock = await mockOf({ 'a.json': mapping({ bodyPatterns }) })
  const send = async (uri) => (await mock.call('POST /a', { body: `<n:a xmlns:n="${uri}"><n:b>x</n:b></n:a>` })).status
  expect([await send('urn:n'), await send('urn:other')]).toEqual([200, 404])
})

it('compares a request only with the regex URLs that could match it', async () => {
  const mappings = ['/users/[0-9]+\\?a=1', '/orders/\\d+.*', '/users?/x|/other'].map((urlPattern) => ({
    request: { urlPattern },
    response: {},
  }))
  const [index] = (await catalogOf({ 'a.json': JSON.stringify({ mappings }) })).main.indexes
  const request = { path: '/orders/1', rawPath: '/orders/1' }
  const found = [...index.byExample(request), ...index.byPattern(request).flat()]
  expect(found.map(({ route }) => route.position).sort()).toEqual([1, 2])
})
