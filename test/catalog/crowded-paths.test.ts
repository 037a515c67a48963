import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Catalog } from '../../src/catalog/catalog.ts'
import { ClueIndex } from '../../src/catalog/indexes/clues/clue-index.ts'
import { loadStore } from '../../src/catalog/loading/load.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { parseQuery } from '../../src/syntax/http/url.ts'
import { bytesOf, mockOf } from '../support/app.ts'
import { fuzz } from '../support/fuzz.ts'
import { interaction, JSON_TYPE, pact, regex, TYPE } from '../support/pacts.ts'

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const XML_TYPE = { 'Content-Type': 'text/xml' }
const query = (n) => `query { rack${n}(id: 1) { ${times(100, (k) => `part${1000 + k}`).join(' ')} } }`
const spaced = (text, space = '\\s*') => text.replace(/[{}()]/g, '\\$&').replace(/ /g, space)
const envelope = (inner) => `<s:Envelope xmlns:s="urn:s"><s:Body>${inner}</s:Body></s:Envelope>`

const pacts = (make) => (count) => ({
  'a.json': pact(
    times(count, (n) => interaction('POST /rpc', { description: `op ${n}`, response: `${n}`, ...make(n) })),
  ),
})
const stubs = (make) => (count) => ({
  'mappings/a.json': JSON.stringify({
    mappings: times(count, (n) => ({ request: { urlPath: '/rpc', ...make(n) }, response: { body: `${n}` } })),
  }),
})
const graphql = (space) => (n) => ({
  headers: JSON_TYPE,
  body: { query: query(n) },
  matchingRules: { body: { '$.query': regex(spaced(query(n), space)) } },
})
const json = (value) => ({ headers: JSON_TYPE, body: JSON.stringify(value) })
const respaced = (n) => json({ query: query(n).replaceAll(' part', '\n  part') })
const soap = (n) => ({ headers: XML_TYPE, body: envelope(`<Op${n}><id>7</id></Op${n}>`) })
const rpc = (n) => json({ method: `m${n}`, id: 9 })

/** Each kind gives its files for a count, and the request that operation `n` answers. */
const KINDS = {
  'GraphQL as pact-js writes it': [pacts(graphql('\\s*')), respaced],
  'GraphQL under another regex': [pacts(graphql('\\s+')), respaced],
  'JSON-RPC': [
    pacts((n) => ({ headers: JSON_TYPE, body: { method: `m${n}`, id: 1 }, matchingRules: { body: { '$.id': TYPE } } })),
    rpc,
  ],
  'two fields that only together tell': [
    pacts((n) => ({ headers: JSON_TYPE, body: { row: n % 20, column: Math.floor(n / 20) } })),
    (n) => json({ row: n % 20, column: Math.floor(n / 20) }),
  ],
  SOAP: [
    pacts((n) => ({
      headers: XML_TYPE,
      body: envelope(`<Op${n}><id>1</id></Op${n}>`),
      matchingRules: { body: { $: TYPE } },
    })),
    soap,
  ],
  'a header': [pacts((n) => ({ headers: { 'X-Target': `t${n}` } })), (n) => ({ headers: { 'X-Target': `t${n}` } })],
  'a query value': [pacts((n) => ({ query: `action=a${n}` })), (n) => ({ search: `action=a${n}` })],
  'a form field': [
    pacts((n) => ({ headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body: `action=a${n}` })),
    (n) => ({ headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body: `action=a${n}` }),
  ],
  'a path regex too': [
    pacts((n) => ({ path: '/v1/rpc', query: `action=a${n}`, matchingRules: { path: regex('.*/rpc') } })),
    (n) => ({ search: `action=a${n}` }),
  ],
  equalToJson: [
    stubs((n) => ({ bodyPatterns: [{ equalToJson: { method: `m${n}` }, ignoreExtraElements: true }] })),
    rpc,
  ],
  'a JSONPath filter': [stubs((n) => ({ bodyPatterns: [{ matchesJsonPath: `$[?(@.method == 'm${n}')]` }] })), rpc],
  contains: [stubs((n) => ({ bodyPatterns: [{ contains: `"m${n}"` }] })), rpc],
  matches: [stubs((n) => ({ bodyPatterns: [{ matches: `.*<Op${n}>.*` }] })), soap],
  XPath: [stubs((n) => ({ bodyPatterns: [{ matchesXPath: `//*[local-name()='Op${n}']/id` }] })), soap],
  'a whole URL': [stubs((n) => ({ url: `/rpc?action=a${n}` })), (n) => ({ search: `action=a${n}` })],
}

const actual = ({ search = '', headers = {}, body = '' }) => ({
  method: 'POST',
  path: '/rpc',
  rawPath: '/rpc',
  query: parseQuery(search),
  rawQuery: search,
  header: (name) => new Headers(headers).get(name) ?? undefined,
  body: bytesOf(body),
})

async function served(files) {
  const { store, call } = await mockOf(files)
  const interactions = new Catalog(await loadStore(store, 'json')).main.interactions()
  const send = ({ search, ...request }) => call(`POST /rpc${search ? `?${search}` : ''}`, request)
  return { send, interactions, index: new ClueIndex(interactions, ({ request }) => request) }
}

test.each(Object.entries(KINDS))('one of 400 operations is singled out by %s', async (_, [filesOf, requestOf]) => {
  const { send, index } = await served(filesOf(400))
  for (const n of [0, 1, 217, 399]) {
    expect((await send(requestOf(n))).text).toBe(`${n}`)
    expect(index.candidates(actual(requestOf(n))).length).toBeLessThan(3)
  }
  expect((await send(requestOf(400))).result).toBe('miss')
})

describe('among many operations', () => {
  const files = KINDS['GraphQL as pact-js writes it'][0](400)
  const misspelt = { json: { query: query(217).replace('part1050', 'prat1050') } }

  test('a miss names the one that was meant', async () => {
    const { json } = await (await mockOf(files)).call('POST /rpc', misspelt)
    expect(json.closest[0]).toMatchObject({ description: 'op 217', mismatches: [{ path: '$.query' }] })
  })

  test('lenient serves the one that was meant', async () => {
    expect((await (await mockOf(files, { lenient: true })).call('POST /rpc', misspelt)).text).toBe('217')
  })

  test('a parameter that has only a generator is not required', async () => {
    const generators = { query: { nonce: { type: 'Uuid' } } }
    const { send } = await served(pacts((n) => ({ query: `action=a${n}`, generators }))(20))
    expect((await send({ search: 'action=a7' })).text).toBe('7')
  })

  test('one in a chosen state that is passed over is named', async () => {
    const states = (n) => (n === 30 ? ['withdrawn'] : [])
    const { call } = await mockOf(pacts((n) => ({ query: `action=a${n}`, states: states(n) }))(40))
    const chosen = await call('POST /__state/withdrawn/rpc?action=a30')
    const other = await call('POST /__state/withdrawn/rpc?action=a7')
    expect(other.text).toBe('7')
    expect(other.headers.get('x-pact-passed-over')).toBe(chosen.headers.get('x-pact-interaction'))
  })

  test('a body past a limit is still refused', async () => {
    const deep = { headers: JSON_TYPE, body: '['.repeat(300) + ']'.repeat(300) }
    expect((await (await mockOf(files)).call('POST /rpc', deep)).json.limit).toBe('jsonDepth')
  })
})

describe('clues never hide a match', () => {
  const word = fc.constantFrom('a', 'b', 'A', 'ab', 'a b', 'a+b', 'a,b', 'a, b', '1', '1.0', '1e3', '1000', 'é', '')
  const key = fc.constantFrom('k', 'm')
  const pattern = fc.constantFrom('a', 'a\\s*b', '(?i)a.*', '[ab]+', '1\\.0', '.*b.*', '1000\\.0', 'a|1', '.*"k".*')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(word, fc.constantFrom(1, 1000, null, true)),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value')),
    ),
  }))
  const document = fc.dictionary(key, value, { minKeys: 1 })
  const rule = fc.oneof(
    pattern.map((regex) => ({ match: 'regex', regex })),
    word.map((value) => ({ match: 'include', value })),
    fc.constantFrom(...['type', 'equality', 'null', 'values', 'number', 'ignore-order'].map((match) => ({ match }))),
    fc.constantFrom({ match: 'type', min: 0 }, { match: 'arrayContains', variants: [{ index: 0 }] }),
  )
  const placed = fc.record({
    matchers: fc.array(rule, { minLength: 1, maxLength: 2 }),
    combine: fc.constantFrom('AND', 'OR'),
  })
  const rulesAt = (...paths) => fc.dictionary(fc.constantFrom(...paths), placed, { maxKeys: 2 })
  const element = fc.tuple(key, word, word).map(([name, id, text]) => `<${name} id="${id}">${text}</${name}>`)
  const xml = fc
    .tuple(key, fc.array(element, { maxLength: 2 }))
    .map(([name, all]) => `<${name}>${all.join('')}</${name}>`)
  const pairs = fc
    .array(fc.tuple(key, word), { minLength: 1, maxLength: 2 })
    .map((all) => `${new URLSearchParams(all)}`)
  const headerValue = word.filter((text) => text !== 'é')
  const FORM_TYPE = { 'Content-Type': 'application/x-www-form-urlencoded' }
  const typed = (headers, body, matchingRules = fc.constant({})) =>
    fc.record({ headers: fc.constant(headers), body, matchingRules: fc.record({ body: matchingRules }) })

  const textCheck = fc.oneof(
    word.map((equalTo) => ({ equalTo })),
    word.map((equalTo) => ({ equalTo, caseInsensitive: true })),
    word.map((contains) => ({ contains })),
    pattern.map((matches) => ({ matches })),
    pattern.map((doesNotMatch) => ({ doesNotMatch })),
    fc.constant({ absent: true }),
  )
  const selecting = (name, expression) =>
    fc.oneof(
      expression.map((text) => ({ [name]: text })),
      fc.tuple(expression, textCheck).map(([text, check]) => ({ [name]: { expression: text, ...check } })),
    )
  const jsonPath = fc.oneof(
    fc.constantFrom(
      '$.k',
      '$..k',
      '$.k.m',
      '$.k[0]',
      '$.k[*].m',
      '$.k.size()',
      '$[?(@.k)]',
      '$[?(@..k)]',
      '$.k[?($.m == 1)]',
      '$.k[0:].m',
      "$['k','m'].k",
      '$[?(@.k noneof [1])]',
    ),
    fc.constantFrom(
      '$[?(@.k == 1)]',
      "$[?(@.k == '1.0')]",
      '$[?(@.k != 1)]',
      '$..[?(@.m =~ /a.*/)]',
      '$[?(@.k == 1 || @.m)]',
    ),
  )
  const xPath = fc.oneof(
    fc.constantFrom(
      '//k/text()',
      '/k/m/text()',
      '//m/@id',
      '/k//text()',
      '//m/../@id',
      '/k[count(//m) > 0]',
      '/k[count(m) < 1]',
      '/k[not(m)]',
      '//k[m or k]',
      '//k[. = 1]',
      '//m[contains(., "a")]',
      '//m/text() | //k/text()',
      'count(//m)',
      "//*[local-name()='m']/text()",
    ),
    word.chain((text) =>
      fc.constantFrom(`/k[m='${text}']`, `//k[.='${text}']`, `//m[@id='${text}']`, `//m[text()='${text}']`),
    ),
  )
  const onBody = (check) => check.map((one) => ({ bodyPatterns: [one] }))
  const inPact = (request) => request.map((all) => pacts((n) => all[n])(all.length))
  const inStubs = (request) => request.map((all) => stubs((n) => all[n])(all.length))
  const several = (one) => fc.array(one, { minLength: 30, maxLength: 30 })
  const sent = {
    json: document.map(json),
    xml: xml.map((body) => ({ headers: XML_TYPE, body })),
    query: pairs.map((search) => ({ search })),
    header: headerValue.map((k) => ({ headers: { k } })),
  }

  test.each([
    [
      'JSON',
      inPact(several(typed(JSON_TYPE, document, rulesAt('$', '$.k', '$.*', '$.k[*]', '$.k.m', '$.m[0]')))),
      sent.json,
    ],
    [
      'XML',
      inPact(several(typed(XML_TYPE, xml, rulesAt('$', '$.k.m', '$.k.*', "$.k.m['@id']", "$.m.k['#text']")))),
      sent.xml,
    ],
    ['text', inPact(several(typed({}, word, rulesAt('$')))), word.map((body) => ({ body }))],
    [
      'forms',
      inPact(several(typed(FORM_TYPE, pairs, rulesAt('$', '$.k', '$.k[0]')))),
      pairs.map((body) => ({ headers: FORM_TYPE, body })),
    ],
    [
      'queries',
      inPact(several(fc.record({ query: pairs, matchingRules: fc.record({ query: rulesAt('k', '$.k[0]') }) }))),
      sent.query,
    ],
    [
      'headers',
      inPact(
        several(
          fc.record({ headers: fc.record({ k: headerValue }), matchingRules: fc.record({ header: rulesAt('k') }) }),
        ),
      ),
      sent.header,
    ],
    ['query patterns', inStubs(several(fc.record({ queryParameters: fc.record({ k: textCheck }) }))), sent.query],
    ['header patterns', inStubs(several(fc.record({ headers: fc.record({ k: textCheck }) }))), sent.header],
    ['JSONPath', inStubs(several(onBody(selecting('matchesJsonPath', jsonPath)))), sent.json],
    ['XPath', inStubs(several(onBody(selecting('matchesXPath', xPath)))), sent.xml],
    ['equalToXml', inStubs(several(onBody(fc.record({ equalToXml: xml })))), sent.xml],
    [
      'equalToJson',
      inStubs(
        several(
          onBody(
            fc.record({ equalToJson: document, ignoreExtraElements: fc.boolean(), ignoreArrayOrder: fc.boolean() }),
          ),
        ),
      ),
      sent.json,
    ],
  ])('of %s', async (_, files, request) => {
    let matches = 0
    const property = fc.asyncProperty(files, several(request), async (all, requests) => {
      const { interactions, index } = await served(all)
      for (const one of requests.map(actual)) {
        const matching = interactions.filter(({ request }) => !compareRequest(request, one).mismatches.length)
        const offered = new Set(index.candidates(one))
        expect(matching.filter((match) => !offered.has(match)).map(({ place }) => place)).toEqual([])
        matches += matching.length
      }
    })
    await fuzz(property, 20)
    expect(matches).toBeGreaterThan(0)
  })
})
