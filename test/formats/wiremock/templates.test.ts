import { afterEach, describe, expect, it, vi } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { contract, fileOf, mapping } from '../stubs/support.ts'

const TEMPLATED = { transformers: ['response-template'] }
const mockWith = (body, options = {}) => mockOf({ 'a.json': mapping({}, { body, ...TEMPLATED }) }, options)
const filled = async (body, line = 'GET /', given = {}) => (await mockWith(body)).call(line, given)
const idsOf = async (mock) => (await mock.call('GET /__admin/interactions')).json.interactions.map(({ id }) => id)

afterEach(() => vi.useRealTimers())

describe('values', () => {
  it.each([
    ['{{now}}', '2031-03-31T22:30:00Z'],
    ["{{now offset='-1 months' format='yyyy-MM-dd'}}", '2031-02-28'],
    ["{{now timezone='Europe/Berlin'}}", '2031-04-01T00:30:00+02:00'],
    ["{{now offset='-3 days' timezone='Europe/Berlin' format='HH:mm z'}}", '23:30 CET'],
    ["{{now timezone='America/New_York' format='h a z'}}", '6 PM EDT'],
    ["{{now format='unix'}}", '1932762600'],
  ])('%s, with or without a seed', async (template, expected) => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2031, 2, 31, 22, 30) })
    for (const seed of [undefined, 's']) {
      expect((await (await mockWith(template, { seed })).call('GET /')).text).toBe(expected)
    }
  })

  it('gives a base URL that leads back to the same stubs', async () => {
    const mock = await mockWith('{{request.baseUrl}} {{request.host}} {{request.port}}', { basePath: '/api' })
    const { text } = await mock.call('GET /api/__provider/default/a', { origin: 'https://mock.test' })
    expect(text).toBe('https://mock.test/api/__provider/default mock.test 443')
  })

  it('repeats random values under a seed, and only then', async () => {
    const template = "{{randomValue type='UUID'}} {{randomInt lower=1 upper=9}} {{randomDecimal lower=0 upper=1}}"
    const textFor = async (seed) => (await (await mockWith(template, { seed })).call('GET /')).text
    expect(await textFor('a')).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f-]{16} [1-8] 0\.\d+$/)
    expect(await textFor('a')).toBe(await textFor('a'))
    expect(await textFor('a')).not.toBe(await textFor('b'))
    expect(await textFor(undefined)).not.toBe(await textFor(undefined))
  })

  it('makes a random value of megabytes', async () => {
    const { text } = await filled("{{randomValue length=1000001 type='HEXADECIMAL' uppercase=true}}")
    expect([text.length, /[^\dA-F]/.test(text)]).toEqual([1_000_001, false])
  })

  it('reads the parts of a multipart body', async () => {
    const body = '--b\r\nContent-Disposition: form-data; name="a"\r\nContent-Type: text/plain\r\n\r\nhi\r\n--b--\r\n'
    const template = '{{request.parts.a.body}} {{request.parts.a.binary}} {{request.parts.a.headers.Content-Type}}'
    const { text } = await filled(template, 'POST /', {
      body,
      headers: { 'Content-Type': 'multipart/form-data; boundary=b' },
    })
    expect(text).toBe('hi false text/plain')
  })

  it('reads no inherited property, and never fills what the request holds', async () => {
    const template =
      "{{parseJson request.body 'b'}}{{b.constructor}}{{b.__proto__}}{{b.list.length}}{{b.text.length}}" +
      '{{request.query.toString}}{{request.path.label}}{{#with (now)}}{{time}}{{/with}}{{b.text}}'
    expect((await filled(template, 'POST /', { json: { list: [1], text: '{{now}}' } })).text).toBe('{{now}}')
  })

  it('gives a Spring contract the same helpers, inside JSON', async () => {
    const mock = await mockOf({
      'a.yml': contract({}, { body: { a: '{{#if request.body}}{{upper request.body}}{{/if}}' } }),
    })
    expect((await mock.call('POST /a', { body: '"x"' })).json).toEqual({ a: '"X"' })
  })
})

describe('a template that cannot be filled', () => {
  it.each([
    ["{{fnow format='y'}}", 'fnow'],
    ['{{hostname}}', 'hostname'],
    ['{{#if false}}{{upper (constructor 1)}}{{/if}}', 'constructor'],
    ['{{request.clientIp}}', 'request.clientIp'],
    ['{{> /etc/hosts}}', 'a partial'],
  ])('leaves its stub out: %s', async (template, name) => {
    const { status, json } = await filled(template)
    expect([status, json.detail]).toEqual([501, expect.stringContaining(name)])
  })

  it.each([
    ["{{regexExtract request.url 'z'}}", 'in the helper regexExtract, nothing matches z'],
    ["{{#each (array 1)}}{{math 1 '/' 0}}{{/each}}", 'filled: in the helper math, it cannot divide by zero'],
    ["{{jsonPath request.body '$.a'}}", 'not valid JSON'],
    ["{{xPath request.body '/a/text()'}}", 'not valid XML'],
    ["{{now timezone='Mars/Base'}}", 'no time zone "Mars/Base"'],
    ["{{now offset='1 weeks'}}", 'the offset "1 weeks"'],
    ["{{now format='yyyy-MM-ddTHH'}}", 'T in the format'],
    ["{{date (parseDate '2031-02-30' format='yyyy-MM-dd')}}", 'no date'],
    ["{{matches 'a' request.body}}", 'a regex does not compile'],
    ["{{jsonPath '{}' request.body}}", 'cannot be read'],
    ['{{#each request.headers}}a{{/each}}', 'only be read by name'],
  ])('is an error that names the cause: %s', async (template, cause) => {
    const { status, result, json } = await filled(template, 'POST /', { body: '[(' })
    expect([status, result, json.title]).toEqual([500, 'error', 'Template failed'])
    expect(json.detail).toContain(cause)
  })

  it.each([
    ['{{#each (range 1 request.query.n)}}{{/each}}', 'matchingSteps'],
    [
      '{{#if request.query.n}}{{#each (range 1 5000)}}{{#each (range 1 5000)}}{{/each}}{{/each}}{{/if}}',
      'matchingSteps',
    ],
    [
      "{{#assign 'a'}}{{request.query.n}}{{/assign}}{{#each (range 1 60)}}{{#assign 'a'}}{{a}}{{a}}{{/assign}}{{/each}}",
      'templatedBodyBytes',
    ],
    [
      "{{val request.query.n assign='a'}}{{#each (range 1 60)}}{{val (array a a) assign='a'}}{{/each}}{{#if request.query.n}}{{toJson a}}{{/if}}",
      'matchingSteps',
    ],
    ["{{#if request.query.n}}{{rjust 'a' size=request.query.n}}{{/if}}", 'templatedBodyBytes'],
    ['{{randomValue length=request.query.n}}', 'templatedBodyBytes'],
  ])('stops at a limit: %s', { timeout: 60_000 }, async (template, limit) => {
    expect((await filled(template, 'GET /?n=2000000000')).json).toMatchObject({ status: 413, limit })
  })
})

describe('--global-response-templating', () => {
  const files = {
    'request.json': mapping({ url: '/request' }, { body: '{{request.url}}' }),
    'header.json': mapping({ url: '/header' }, { body: 'a', headers: { 'X-A': "{{upper 'a'}}" } }),
    'unknown.json': mapping({ url: '/unknown' }, { body: '{{fnow}}' }),
    'file.json': mapping({ url: '/file' }, { bodyFileName: '{{request.path.[0]}}.txt' }),
    '__files/file.txt': '{{request.method}}',
  }
  const answers = async (mock) => {
    const all = await Promise.all(['request', 'header', 'unknown', 'file'].map((path) => mock.call(`GET /${path}`)))
    return all.map(({ status, text, headers }) => (status === 200 ? (headers.get('x-a') ?? text) : status))
  }

  it('fills every mapping', async () => {
    expect(await answers(await mockOf(files, { globalResponseTemplating: true }))).toEqual([
      '/request',
      'A',
      501,
      'GET',
    ])
  })

  it.each([
    [true, ['left-out unknown.json']],
    [
      false,
      [
        'left-out file.json',
        'left-out request.json',
        'unfilled-template header.json',
        'unfilled-template unknown.json',
      ],
    ],
  ])('set to %s, gets the warnings that are true', async (globalResponseTemplating, expected) => {
    const { call } = await mockOf(files, { globalResponseTemplating })
    const { warnings } = (await call('GET /__admin/warnings')).json
    expect(warnings.map(({ kind, file }) => `${kind} ${file}`)).toEqual(expected)
    expect((await call('GET /__admin/pacts')).json.pacts.flatMap((file) => file.warnings)).toHaveLength(expected.length)
    const stored = await call('PUT /__admin/pacts/new.json', { body: files['request.json'] })
    expect(stored.json.warnings).toHaveLength(globalResponseTemplating ? 0 : 1)
  })

  it('is named by a stub that needs it', async () => {
    const mock = await mockOf(files)
    expect(await answers(mock)).toEqual([501, "{{upper 'a'}}", '{{fnow}}', 501])
    expect((await mock.call('GET /request')).json.detail).toContain('--global-response-templating')
  })
})

describe('a template in bodyFileName', () => {
  const stub = (response = {}) => mapping({}, { bodyFileName: 'teas/{{request.query.t}}', ...TEMPLATED, ...response })
  const files = {
    'shop/mappings/a.json': stub(),
    'shop/__files/teas/green': 'green at {{request.path}}',
    'shop/__files/teas/e\u0301': new Uint8Array([0, 255, 123, 123]),
    'shop/__files/teas/odd': '{{mine 1}}',
    'shop/__files/teas/.env': 'secret',
    'shop/notes.txt': 'secret',
  }

  it('serves the file that the request names, filled, and as the store has it', async () => {
    const mock = await mockOf(files)
    expect((await mock.call('GET /x?t=green')).text).toBe('green at /x')
    expect([...(await mock.call('GET /x?t=%C3%A9')).bytes]).toEqual([0, 255, 123, 123])
    await mock.put('shop/__files/teas/green', 'new')
    expect((await mock.call('GET /x?t=green')).text).toBe('new')
  })

  it.each([
    ['black', '"shop/__files/teas/black" is not there'],
    ['../../notes.txt', 'lies outside'],
    ['..%5C..%5Cnotes.txt', 'lies outside'],
    ['.env', 'is not there'],
    ['%00', 'is not there'],
    ['odd', 'in its body file, the template helper {{mine}}'],
  ])('refuses %s', async (name, cause) => {
    const { status, json } = await (await mockOf(files)).call(`GET /x?t=${name}`)
    expect([status, json.detail]).toEqual([500, expect.stringContaining(cause)])
  })

  it('refuses a file past the limit', async () => {
    const mock = await mockOf({ ...files, 'shop/__files/teas/big': new Uint8Array(21 * 1024 * 1024) })
    expect((await mock.call('GET /x?t=big')).json).toMatchObject({ status: 413, limit: 'contractFileBytes' })
  })

  it('leaves the file as it is with disableBodyFileTemplating', async () => {
    const literal = stub({ transformerParameters: { disableBodyFileTemplating: true } })
    const mock = await mockOf({ ...files, 'shop/mappings/a.json': literal })
    expect((await mock.call('GET /x?t=odd')).text).toBe('{{mine 1}}')
  })
})

it('serves a stub without its actions, and says so', async () => {
  const stub = mapping({}, { body: 'ok' }, { postServeActions: [{ name: 'webhook', parameters: { url: '{{mine}}' } }] })
  expect((await (await mockOf({ 'a.json': stub })).call('GET /')).text).toBe('ok')
  expect((await fileOf('a.json', stub)).warnings).toEqual([expect.stringMatching(/^postServeActions: is never run/)])
})

it.each([
  { response: { body: '{{now}}', ...TEMPLATED } },
  { response: { body: '{{request.url}}' } },
  { response: { delayDistribution: { type: 'uniform', lower: 1, upper: 2 } } },
  { response: {}, postServeActions: [{ name: 'webhook' }] },
])('keeps the id of a plain stub whose namesake is %j', async (namesake) => {
  const plain = { request: { url: '/a' }, response: { body: '{{request.url}}', ...TEMPLATED } }
  const idsFor = async (...mappings) => idsOf(await mockOf({ 'a.json': JSON.stringify({ mappings }) }))
  expect((await idsFor({ request: plain.request, ...namesake }, plain))[1]).toBe((await idsFor(plain))[0])
})
