// Real consumer tests write a pact. What their own mock server accepted must hit here, and near misses must miss.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { MatchersV3 as M, PactV3, PactV4, XmlBuilder } from '@pact-foundation/pact'
import { describe, expect, test } from 'vitest'
import { JPEG, PNG } from '../../../matching/support.ts'
import { mockOf } from '../../../support/app.ts'
import { folderOf } from '../../../support/cli.ts'

const JSON_TYPE = { 'Content-Type': 'application/json' }
const XML_TYPE = { 'Content-Type': 'application/xml' }
const OTHER_PNG = Uint8Array.of(...PNG, 1, 2, 3)

/** Each writes one interaction through its own version's API, and gives something with `executeTest`. */
const WRITERS = {
  V3(options, { method, path, query, headers, json, xml, file, upload }, response) {
    const pact = new PactV3(options).given('a state', { id: 42 }).uponReceiving('a request')
    const request = { method, path, query, headers, body: json ?? xml }
    if (file) pact.withRequestBinaryFile(request, 'image/png', file)
    else if (upload) pact.withRequestMultipartFileUpload(request, 'image/png', upload, 'photo')
    else pact.withRequest(request)
    return pact.willRespondWith({ status: 200, headers: JSON_TYPE, body: response })
  },
  V4: (options, { method, path, query, headers, json, xml, file, upload }, response) =>
    new PactV4(options)
      .addInteraction()
      .given('a state', { id: 42 })
      .uponReceiving('a request')
      .withRequest(method, path, (request) => {
        if (query) request.query(query)
        if (headers) request.headers(headers)
        if (json) request.jsonBody(json)
        if (xml) request.xmlBody(xml)
        if (file) request.binaryFile('image/png', file)
        if (upload) request.multipartBody('image/png', upload, 'photo')
      })
      .willRespondWith(200, (builder) => builder.jsonBody(response)),
}

function viaFetch(url, [line, { json, body, headers } = {}]) {
  const [method, target] = line.split(' ')
  const content = json === undefined ? { body, headers } : { body: JSON.stringify(json), headers: JSON_TYPE }
  return fetch(url + target, { method, ...content })
}

async function formOf(name, bytes) {
  const form = new FormData()
  form.set(name, new Blob([bytes], { type: 'image/png' }), 'other.png')
  const request = new Request('http://localhost', { method: 'POST', body: form })
  return { headers: Object.fromEntries(request.headers), body: new Uint8Array(await request.arrayBuffer()) }
}

describe.each(Object.keys(WRITERS))('a pact from Pact%s', (version) => {
  /** Runs the consumer test with `hits`, then serves its pact and gives the answer to the first. */
  async function check(request, hits, misses, response = { ok: true }) {
    const dir = folderOf()
    const options = { consumer: 'web', provider: 'api', dir, host: '127.0.0.1', logLevel: 'error' }
    await WRITERS[version](options, { method: 'POST', path: '/', ...request }, response).executeTest(
      async ({ url }) => {
        for (const hit of hits) await (await viaFetch(url, hit)).arrayBuffer()
      },
    )
    const { call } = await mockOf({ 'pact.json': readFileSync(join(dir, 'web-api.json')) })
    const answers = await Promise.all([...hits, ...misses].map((sent) => call(...sent)))
    expect(answers.map(({ result }) => result)).toEqual([...hits.map(() => 'hit'), ...misses.map(() => 'miss')])
    return answers[0]
  }

  const V3_MATCHERS = [
    [
      'like',
      M.like({ a: 'x', b: [1] }),
      [{ a: 'y', b: [2, 3] }],
      [{ a: 1, b: [1] }, { a: 'x' }, { a: 'x', b: [], c: 1 }],
    ],
    ['eachLike', M.eachLike({ id: M.integer(1) }), [[{ id: 2 }, { id: 3 }]], [[{ id: 2 }, { id: 'x' }], {}]],
    ['atLeastLike', M.atLeastLike('a', 2), [['b', 'c', 'd']], [['b'], ['b', 1]]],
    ['atMostLike', M.atMostLike('a', 2), [['b', 'c']], [['b', 'c', 'd']]],
    ['constrainedArrayLike', M.constrainedArrayLike(1, 2, 3), [[4, 5, 6]], [[4], [4, 5, 6, 7]]],
    ['equal', M.like({ a: 'x', b: M.equal('y') }), [{ a: 'z', b: 'y' }], [{ a: 'x', b: 'z' }]],
    ['boolean', M.boolean(true), [false], [0]],
    ['integer', M.integer(1), [-20], [1.5, '1']],
    ['decimal', M.decimal(1.5), [2.25], [2]],
    ['number', M.number(1), [2, 2.5], ['2']],
    ['string', M.string('a'), [''], [null]],
    ['nullValue', M.nullValue(), [null], ['']],
    ['regex', M.regex(/[A-Z]{2}\d+/, 'AB1'), ['XY99'], ['X99', 'XY99!']],
    ['includes', M.includes('ell'), ['hello'], ['halo']],
    ['uuid', M.uuid(), ['9b2c1d3e-0000-4a5b-8c6d-123456789abc'], ['9b2c1d3e']],
    ['email', M.email(), ['b@example.org'], ['b.example.org']],
    ['iso8601DateTime', M.iso8601DateTime(), ['2027-01-02T03:04:05Z'], ['2027-01-02']],
    ['date', M.date('yyyy-MM-dd', '2026-01-31'), ['2027-12-01'], ['2027-13-01']],
    ['time', M.time('HH:mm', '10:00'), ['23:59'], ['10:60']],
    [
      'datetime',
      M.datetime("yyyy-MM-dd'T'HH:mm:ssXXX", '2026-01-31T08:00:00Z'),
      ['2027-02-03T04:05:06+02:00'],
      ['soon'],
    ],
    [
      'url2',
      M.url2('http://a.example', ['x', M.regex(/\d+/, '1')]),
      ['http://b.example/x/22'],
      ['http://a.example/x/y'],
    ],
    ['eachKeyLike', M.eachKeyLike('k', { n: M.like(1) }), [{ x: { n: 2 }, y: { n: 3 } }], [{ x: { n: 'a' } }]],
    [
      'arrayContaining',
      M.arrayContaining({ rel: 'self', id: M.integer(1) }, { rel: 'next' }),
      [[{ rel: 'next' }, 5, { rel: 'self', id: 9 }]],
      [[{ rel: 'next' }], [{ rel: 'next' }, { rel: 'self', id: 'x' }]],
    ],
  ]
  const V4_MATCHERS = [
    ['eachKeyMatches', M.eachKeyMatches({ a: 1 }, M.regex(/[a-z]+/, 'a')), [{ x: 1, y: 2 }], [{ 7: 1 }]],
    ['eachValueMatches', M.eachValueMatches({ a: 'x' }, M.regex(/[a-z]+/, 'x')), [{ b: 'y', c: 'z' }], [{ b: '7' }]],
    ['notEmpty', { 'pact:matcher:type': 'notEmpty', value: 'a' }, ['b'], ['']],
    ['semver', { 'pact:matcher:type': 'semver', value: '1.0.0' }, ['2.1.0-rc.1'], ['2.1']],
  ]
  test.each([...V3_MATCHERS, ...(version === 'V4' ? V4_MATCHERS : [])])('%s', async (_, matcher, hits, misses) => {
    const sent = (value) => ['POST /', { json: { 'the value': value } }]
    await check({ headers: JSON_TYPE, json: { 'the value': matcher } }, hits.map(sent), misses.map(sent))
  })

  test('path, query and headers', async () => {
    const request = {
      method: 'GET',
      path: M.regex(/\/users\/\d+/, '/users/1'),
      query: { page: M.integer(1), 'tag[]': M.regex(/[a-z]+/, 'a'), sort: ['name', 'age'] },
      headers: { Authorization: M.regex(/Bearer \w+/, 'Bearer a'), Accept: 'application/json, text/plain' },
    }
    const headers = { Authorization: 'Bearer xyz', Accept: 'application/json,text/plain' }
    const line = 'GET /users/77?sort=name&sort=age&page=3&tag%5B%5D=red'
    await check(
      request,
      [[line, { headers }]],
      [
        [line.replace('77', 'me'), { headers }],
        [line.replace('page=3', 'page=x'), { headers }],
        [line.replace('red', '7'), { headers }],
        [line.replace('&sort=age', ''), { headers }],
        [`${line}&more=1`, { headers }],
        [line, { headers: { ...headers, Authorization: 'Basic xyz' } }],
        [line, { headers: { ...headers, Accept: 'text/plain' } }],
      ],
    )
  })

  test('XML', async () => {
    const xml = new XmlBuilder('1.0', 'UTF-8', 'order').build((order) => {
      order.setAttributes({ id: M.integer(1) })
      order.eachLike('item', { sku: M.regex(/[A-Z]\d/, 'A1') }, (item) => item.appendText(M.string('pen')))
    })
    const sent = (id, ...skus) => [
      'POST /',
      {
        headers: XML_TYPE,
        body: `<order id="${id}">${skus.map((sku) => `<item sku="${sku}">ink</item>`).join('')}</order>`,
      },
    ]
    await check({ headers: XML_TYPE, xml }, [sent(7, 'B2', 'C3')], [sent('x', 'B2'), sent(7, 'B2', 'cc'), sent(7)])
  })

  test('a binary file', async () => {
    const sent = (body) => ['POST /', { headers: { 'Content-Type': 'image/png' }, body }]
    await check({ file: join(folderOf({ 'a.png': PNG }), 'a.png') }, [sent(PNG)], [sent(JPEG)])
  })

  test('an upload', async () => {
    const sent = async (name, bytes) => ['POST /', await formOf(name, bytes)]
    const upload = join(folderOf({ 'a.png': PNG }), 'a.png')
    await check({ upload }, [await sent('photo', OTHER_PNG)], [await sent('photo', JPEG), await sent('image', PNG)])
  })

  test('the response is the example, with its generators run', async () => {
    const response = {
      items: M.eachLike({ price: M.decimal(2.5) }, 2),
      // biome-ignore lint/suspicious/noTemplateCurlyInString: this is Pact's expression syntax
      owner: M.fromProviderState('user ${id}', 'user 1'),
      token: M.uuid(),
      self: M.url(['users', M.regex(/\d+/, '1')]),
    }
    const { status, json } = await check({ method: 'GET' }, [['GET /']], [['DELETE /']], response)
    expect(status).toBe(200)
    expect(json).toEqual({
      items: [{ price: 2.5 }, { price: 2.5 }],
      owner: 'user 42',
      token: expect.stringMatching(/^[\da-f-]{36}$/),
      self: 'http://localhost/users/1',
    })
  })
})
