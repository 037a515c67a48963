// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are Pact's state expressions
import { afterEach, describe, expect, it, vi } from 'vitest'
import { generatorProblems } from '../../src/lint/checks/generators.ts'
import { renderMessage } from '../../src/responding/render-message.ts'
import { renderRequest } from '../../src/responding/render-request.ts'
import { respond } from '../../src/responding/respond.ts'
import { contractOf, headerIn, interactionOf, jsonIn, replyTo, textIn, typed } from './support.ts'

const withGenerator = (generator, example) => ({ body: { v: example }, generators: { body: { '$.v': generator } } })
const generated = (generator, example, context, more) =>
  textIn(replyTo(withGenerator(generator, example), context, more)).slice(5, -1)
const int = (value) => ({ type: 'RandomInt', min: value, max: value })
const state = (expression, dataType) => ({ type: 'ProviderState', expression, dataType })

afterEach(() => vi.useRealTimers())

describe('each generator', () => {
  it.each([
    [{ type: 'RandomInt', min: -2, max: 2 }, 9, /^(-[12]|[012])$/],
    [{ type: 'RandomInt', min: 1, max: 3 }, '9', /^"[123]"$/],
    [{ type: 'RandomDecimal', digits: 5 }, 0, /^(?=.{6}$)[1-9]\d*\.\d*[1-9]$/],
    [{ type: 'RandomDecimal', digits: 1 }, 0, /^0\.[1-9]$/],
    [{ type: 'RandomHexadecimal', digits: 6 }, '', /^"[\da-f]{6}"$/],
    [{ type: 'RandomString', size: 12 }, '', /^"[\dA-Za-z]{12}"$/],
    [{ type: 'RandomBoolean' }, null, /^(true|false)$/],
    [{ type: 'Regex', regex: '^[A-Z]{2}-\\d{3}$' }, '', /^"[A-Z]{2}-\d{3}"$/],
    [{ type: 'Regex', regex: '[1-9]\\d' }, 0, /^[1-9]\d$/],
    [{ type: 'Uuid' }, '', /^"[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}"$/],
    [{ type: 'Uuid', format: 'simple' }, '', /^"[\da-f]{32}"$/],
    [{ type: 'Uuid', format: 'upper-case-hyphenated' }, '', /^"[\dA-F-]{36}"$/],
    [{ type: 'Uuid', format: 'URN' }, '', /^"urn:uuid:[\da-f-]{36}"$/],
  ])('%j on %j', (generator, example, form) => {
    for (let seed = 0; seed < 20; seed++) expect(generated(generator, example, { seed: `${seed}` })).toMatch(form)
  })

  it('writes dates from the clock, and under a seed from the start of the day', () => {
    vi.setSystemTime('2024-02-28T17:45:10Z')
    expect(generated({ type: 'Date', expression: 'tomorrow', format: 'd MMM' }, '')).toBe('"29 Feb"')
    expect(generated({ type: 'Time' }, '')).toBe('"17:45:10"')
    expect(generated({ type: 'DateTime' }, '', { seed: 's' })).toBe('"2024-02-28T00:00:00Z"')
  })

  it.each([
    [state('${id}'), '42'],
    [state('id', 'STRING'), '"42"'],
    [state('${id}', 'DECIMAL'), '42.0'],
    [state('${big}', 'INTEGER'), '12345678901234567890'],
    [state('${id}', 'BOOLEAN'), 'true'],
    [state('/users/${id}/${name}'), '"/users/42/Ann"'],
    [state('${tags}'), '["a"]'],
    [state('${name}', 'INTEGER'), '"example"'],
    [state('${toString}'), '"example"'],
  ])('takes %j from the state', (generator, json) => {
    const params = { id: 42, name: 'Bob', big: '12345678901234567890', tags: ['a'] }
    expect(
      generated(generator, 'example', { params: { name: 'Ann' } }, { providerStates: [{ name: 's', params }] }),
    ).toBe(json)
  })

  it.each(['.*(/orders/\\d+)$', '.*\\/(\\Qorders\\E/\\d+)$'])('points the link %s at the mock', (regex) => {
    const generator = { type: 'MockServerURL', regex, example: 'http://localhost/orders/7' }
    expect(generated(generator, 'x', { baseUrl: () => 'https://mock.test/$&' })).toBe('"https://mock.test/$&/orders/7"')
    expect(generated(generator, 'x')).toBe('"x"')
  })

  it.each([
    [{ type: 'RandomInt', min: 5, max: 1 }, /min 5 and its max 1/],
    [{ type: 'RandomString', size: 1e9 }, /generatedLength/],
    [{ type: 'RandomDecimal', digits: -1 }, /whole number/],
    [{ type: 'Regex', regex: '(' }, /regex \( is invalid/],
    [{ type: 'Uuid', format: 'curly' }, /format curly/],
    [{ type: 'Date', format: 'yyyyTT' }, /not a pattern letter/],
    [{ type: 'Date', expression: 'soon' }, /not a date expression/],
    [{ type: 'Date', expression: '+ 99999999999 years' }, /years 1 to 9999/],
    [state('${id'), /closing brace/],
    [{ type: 'MockServerURL', regex: '.*', example: 'http://a/b' }, /captures no part/],
  ])('falls back from %j, with a warning', (generator, cause) => {
    expect(generated(generator, 'example', { baseUrl: () => 'http://mock.test' })).toBe('"example"')
    expect(generatorProblems(interactionOf(withGenerator(generator, 'example')))).toEqual([
      {
        severity: 'warning',
        kind: 'generator-fallback',
        place: 'interactions[0].response.body',
        message: expect.stringMatching(cause),
      },
    ])
  })
})

describe('a seed', () => {
  const response = withGenerator({ type: 'Uuid' }, '')

  it('repeats values whatever came before', () => {
    const interaction = interactionOf(response)
    const first = textIn(respond(interaction, { seed: 'a' }))
    expect(textIn(respond(interaction, { seed: 'b' }))).not.toBe(first)
    expect(textIn(respond(interaction, { seed: 'a' }))).toBe(first)
    expect(textIn(replyTo(response, { seed: 'a' }))).toBe(first)
    expect(textIn(replyTo(response, { seed: 'a' }, { description: 'another' }))).not.toBe(first)
  })

  it('is needed for that', () => {
    const interaction = interactionOf(response)
    expect(textIn(respond(interaction, {}))).not.toBe(textIn(respond(interaction, {})))
  })
})

describe('places', () => {
  it('fills the status and headers', () => {
    const generators = { status: int(204), header: { 'X-Id': state('${id}') } }
    const reply = replyTo({ headers: { 'X-Id': 'a' }, body: {}, generators }, { params: { id: '7\r\nEvil: 1' } })
    expect(reply).toEqual({ status: 204, headers: [['X-Id', '7 Evil: 1']], body: undefined })
  })

  it('keeps the status when the generated one is none', () => {
    const interaction = interactionOf({ status: 201, generators: { status: int(7) } })
    expect(respond(interaction, {}).status).toBe(201)
    expect(generatorProblems(interaction)).toHaveLength(1)
  })

  it('prefers the more specific path, and leaves the rest of held JSON as written', () => {
    const body = '{ "a": [ {"id": 1.0}, {"id": 2} ],\n "b\\"": [ ], "c": 1.50 }'
    const reply = replyTo({ body, generators: { body: { '$.a[*].id': int(7), '$.a[1].id': int(8) } } })
    expect(textIn(reply)).toBe('{ "a": [ {"id": 7}, {"id": 8} ],\n "b\\"": [ ], "c": 1.50 }')
  })

  it('warns of a path that leads nowhere or to a whole array', () => {
    const interaction = interactionOf({
      body: { a: [1] },
      generators: { body: { '$.a': int(7), '$.b': int(7), '$.a[0]': int(8) } },
    })
    expect(jsonIn(respond(interaction, {}))).toEqual({ a: [8] })
    expect(generatorProblems(interaction).map(({ message }) => message.match(/\$\S+/)[0])).toEqual(['$.a', '$.b'])
  })

  it('fills arrayContains variants', () => {
    const variants = [{ index: 1, rules: {}, generators: { '$.id': int(7) } }]
    const matchingRules = { body: { '$.list': { matchers: [{ match: 'arrayContains', variants }] } } }
    expect(jsonIn(replyTo({ body: { list: [{ id: 1 }, { id: 2 }] }, matchingRules }))).toEqual({
      list: [{ id: 1 }, { id: 7 }],
    })
  })

  it('fills XML attributes and text', () => {
    const body = `<?xml version="1.0"?><!-- <n:b> --><a id='1' k="v"><n:b>x</n:b><n:b><![CDATA[<y>]]></n:b><c /><d></d></a>`
    const generators = {
      "$.a['@id']": state('${v}'),
      "$.a.b[1]['#text']": int(7),
      '$.a.c': int(8),
      "$.*.d['#text']": int(9),
    }
    expect(textIn(replyTo({ body, generators: { body: generators } }, { params: { v: "<'é" } }))).toBe(
      `<?xml version="1.0"?><!-- <n:b> --><a id='&#60;&#39;&#233;' k="v"><n:b>x</n:b><n:b>7</n:b><c>8</c><d>9</d></a>`,
    )
  })

  it('reads XML paths as rules do', () => {
    const body = '<!DOCTYPE a [<!ENTITY e "<b>">]><a xmlns:n="urn:n"><b k=">">1</b><n:b>2</n:b>note<b>3</b></a>'
    const generators = { body: { '$.a[1].b': int(7), "$.a['urn:n:b']": int(8), "$.a['#text']": int(9) } }
    expect(textIn(replyTo({ body, generators }))).toContain('<b k=">">1</b><n:b>8</n:b>9<b>7</b></a>')
  })

  it.each([
    ["$.a['#text']", '<a><b/>7</a>'],
    ['$.a', '<a><b/></a>'],
  ])('adds text beside elements only when asked: %s', (path, xml) => {
    expect(textIn(replyTo({ body: '<a><b/></a>', generators: { body: { [path]: int(7) } } }))).toBe(xml)
  })

  it('fills forms and plain text', () => {
    const generators = { body: { '$.a[1]': int(7), "$['b c']": state('${v}') } }
    const form = typed('application/x-www-form-urlencoded', 'a=1&a=2&b+c&d=%7e')
    expect(textIn(replyTo({ ...form, generators }, { params: { v: '&=' } }))).toBe('a=1&a=7&b+c=%26%3D&d=%7e')
    expect(textIn(replyTo({ body: 'hello', generators: { body: { $: int(7) } } }))).toBe('7')
  })

  it('bounds what a wildcard can add', () => {
    const generators = { body: { '$[*]': { type: 'RandomString', size: 100_000 } } }
    expect(jsonIn(replyTo({ body: Array(1000).fill(''), generators })).filter(Boolean)).toHaveLength(10)
  })
})

describe('a request', () => {
  const generators = {
    path: state('/users/${id}'),
    query: { n: int(7) },
    header: { 'X-N': int(8) },
    body: { '$.n': int(9) },
  }
  const request = {
    method: 'put',
    path: '/users/é',
    query: { n: ['1'], q: ['a&b'] },
    headers: { 'X-N': '1' },
    body: { n: 1 },
    generators,
  }

  it.each([
    [true, '/users/a%20b?n=7&q=a%26b', '8', 9],
    [false, '/users/%C3%A9?n=1&q=a%26b', '1', 1],
  ])('is rendered with generate %s', (generate, target, header, n) => {
    const rendered = renderRequest(interactionOf({}, request), { generate, params: { id: 'a b' } })
    expect(rendered).toMatchObject({ method: 'PUT', target })
    expect([headerIn(rendered, 'x-n'), headerIn(rendered, 'content-type'), jsonIn(rendered)]).toEqual([
      header,
      'application/json',
      { n },
    ])
  })
})

it('keeps the spelling of a query that is matched as a whole', () => {
  const request = { query: 'b=x+y&a[]=é', matchingRules: { '$.query': { match: 'regex', regex: 'b=.*' } } }
  expect(renderRequest(interactionOf({}, request), { generate: true }).target).toBe('/?b=x+y&a[]=%C3%A9')
})

it('renders a message with its metadata', () => {
  const generators = { body: { '$.n': int(7) }, metadata: { key: int(8) } }
  const [message] = contractOf({
    messages: [{ description: 'm', contents: { n: 1 }, metadata: { key: 1, topic: 't' }, generators }],
  }).messages
  const rendered = renderMessage(message, message.contents[0], {})
  expect(rendered).toMatchObject({ contentType: 'application/json', metadata: { key: 8, topic: 't' } })
  expect(jsonIn(rendered)).toEqual({ n: 7 })
  expect(generatorProblems(message)).toEqual([])
})
