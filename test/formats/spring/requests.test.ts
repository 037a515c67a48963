import { describe, expect, it } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { accepts, contract } from '../stubs/support.ts'

async function statuses(request, ...calls) {
  const mock = await mockOf({ 'a.yml': contract({ method: 'GET', ...request }) })
  const found = []
  for (const call of calls) {
    const [target, headers] = [call].flat()
    found.push((await mock.call(`GET ${target}`, { headers })).status)
  }
  return found
}

const at = (path, matcher) => ({ matchers: { body: [{ path, ...matcher }] } })

describe('the URL', () => {
  it('allows further parameters, unless the url has a query of its own', async () => {
    expect(await statuses({ url: '/a' }, '/a', '/a?x=1', '/a/')).toEqual([200, 200, 404])
    expect(await statuses({ url: '/a?x=1' }, '/a?x=1', '/a?x=1&y=2', '/a')).toEqual([200, 404, 404])
    expect(await statuses({ urlPath: '/a' }, '/a', '/a?x=1')).toEqual([200, 200])
    const named = { url: '/a', queryParameters: { n: 1, l: ['x', 'y'] } }
    expect(await statuses(named, '/a?l=y&x=1&n=1&l=x', '/a?n=2&l=x&l=y', '/a?n=1&l=x')).toEqual([200, 404, 404])
  })

  it('holds a regex to the whole value, whatever the example', async () => {
    const request = { urlPath: '/a/x1', matchers: { url: { regex: '/a/\\d' } } }
    expect(await statuses(request, '/a/7', '/a/x1', '/a/77', '/b/a/7')).toEqual([200, 404, 404, 404])
  })

  it.for([
    ['equal_to', 2, '?q=2', '?q=1'],
    ['containing', 'b', '?q=abc', '?q=a'],
    ['matching', '\\d+', '?q=77', '?q=7a'],
    ['not_matching', '\\d+', '?q=a', '?q=1'],
    ['equal_to_json', '{"a": 1}', '?q=%7B%22a%22:1.0%7D', '?q=%7B%7D'],
    ['equal_to_xml', '<a/>', '?q=%3Ca%3E%3C/a%3E', '?q=%3Cb/%3E'],
    ['absent', null, '?r=1', '?q=1'],
  ])('judges a parameter by %s', async ([type, value, good, bad]) => {
    const request = { queryParameters: { q: 1 }, matchers: { queryParameters: [{ key: 'q', type, value }] } }
    expect(await statuses(request, `/a${good}`, `/a${bad}`)).toEqual([200, 404])
  })
})

it('compares headers letter for letter, and cookies one by one', async () => {
  const typed = (value) => ['/a', { Accept: value }]
  expect(await statuses({ headers: { Accept: 'a/b' } }, typed('a/b'), typed('a/b;q=1'), '/a')).toEqual([200, 404, 404])
  const request = { cookies: { a: 1, b: true }, matchers: { cookies: [{ key: 'b', predefined: 'any_boolean' }] } }
  const cookies = ['b=false; c=3; a=1', 'a=1; b=2', 'a=1'].map((Cookie) => ['/a', { Cookie }])
  expect(await statuses(request, ...cookies)).toEqual([200, 404, 404])
})

describe('a JSON body', () => {
  it('may have more fields and items, in any order', async () => {
    const body = { a: { b: 1 }, l: [1, 2], o: [{ k: 'x' }], n: null, e: [] }
    const more = { ...body, z: 1, a: { b: 1, c: 2 }, l: [3, 2, 1], o: [{ k: 'y' }, { k: 'x', z: 1 }] }
    const wrong = [{ a: { b: 2 } }, { l: [1] }, { o: [] }, { n: undefined }, { e: {} }, { a: [{ b: 1 }] }].map(
      (one) => ({ ...body, ...one }),
    )
    expect(await accepts({ body }, body, more)).toEqual([true, true])
    expect(await accepts({ body }, ...wrong, '', 'text')).not.toContain(true)
  })

  it('is JSON also when it is written as text, or is empty', async () => {
    expect(await accepts({ body: '{ "a": 1 }' }, { a: 1, b: 2 }, { a: 2 })).toEqual([true, false])
    expect(await accepts({ body: {} }, {}, { a: 1 })).toEqual([true, false])
    expect(await accepts({ body: 'text' }, 'text', 'text ')).toEqual([true, false])
  })

  it('matches its own example however long that is', async () => {
    const body = Array.from({ length: 3_000 }, (_, id) => ({ id, name: `n${id}` }))
    expect(await accepts({ body }, body)).toEqual([true])
  })

  it.for([
    [{ type: 'by_regex', value: '[0-9]{2}' }, 20, 35, 350],
    [{ type: 'by_equality' }, 'a', 'a', 'b'],
    [{ type: 'by_null' }, null, null, 'a'],
    [{ type: 'by_type' }, 'a', 'b', 1],
    [{ type: 'by_type', minOccurrence: 2 }, [1, 2], [7, 8, 9], [1]],
    [{ type: 'by_type', maxOccurrence: 2 }, [1, 2], [], [1, 2, 3]],
    [{ type: 'by_date' }, '2017-01-01', '2030-12-31', '2030-13-01'],
    [{ type: 'by_time' }, '01:02:34', '23:59:59', '24:00:00'],
    [{ type: 'by_timestamp' }, '2017-01-01T01:23:45', '2030-12-31T23:59:59', '2030-12-31 23:59:59'],
    ...[
      ['only_alpha_unicode', 'Zoë', 'a1'],
      ['number', -1.5, '1,5'],
      ['any_double', 1.5, 1],
      ['any_boolean', false, 'yes'],
      ['ip_address', '10.0.0.255', '10.0.0.256'],
      ['hostname', 'https://a.example:80', 'a.example'],
      ['email', 'a@example.org', 'a@b'],
      ['url', 'https://a.example/b?c', 'not a URL'],
      ['uuid', '123E4567-e89b-12d3-a456-426614174000', '123e4567'],
      ['iso_date', '2030-12-31', '31.12.2030'],
      ['iso_date_time', '2030-12-31T23:59:59', '2030-12-31T23:59:59Z'],
      ['iso_time', '23:59:59', '23:59'],
      ['iso_8601_with_offset', '2030-12-31T23:59:59.5+01:00', '2030-12-31T23:59:59'],
      ['non_empty', ' ', ''],
      ['non_blank', ' a', ' '],
    ].map(([predefined, good, bad]) => [{ type: 'by_regex', predefined }, bad, good, bad]),
  ])('judges a value by %j', async ([matcher, example, good, bad]) => {
    const request = { body: { 'k.k': example, other: 1 }, ...at("$.['k.k']", matcher) }
    const bodies = [{ 'k.k': good, other: 1 }, { 'k.k': bad, other: 1 }, { other: 1 }, { 'k.k': good, other: 2 }]
    expect(await accepts(request, ...bodies)).toEqual([true, false, false, false])
  })

  it('frees only what a path selects', async () => {
    const body = {
      l: [
        { id: 1, k: 'x' },
        { id: 2, k: 'y' },
      ],
    }
    const digits = { type: 'by_regex', value: '\\d+' }
    const sent = (first, second, k = 'y') => ({
      l: [
        { id: first, k: 'x' },
        { id: second, k },
      ],
    })
    for (const path of ['$.l[*].id', '$..id']) {
      expect(await accepts({ body, ...at(path, digits) }, sent(7, 8), sent('a', 'b'), sent(7, 8, 'z'))).toEqual([
        true,
        false,
        false,
      ])
    }
    expect(await accepts({ body, ...at('$.l[0].id', digits) }, sent(7, 2), sent(7, 8), sent('a', 2))).toEqual([
      true,
      false,
      false,
    ])
  })

  it('lets an optional value be missing', async () => {
    const request = { body: { a: 'x', b: 1 }, ...at('$.a', { type: 'by_regex', value: '(x)?' }) }
    expect(await accepts(request, { b: 1 }, { a: 'y', b: 1 })).toEqual([true, false])
  })

  it('explains a miss by place and value', async () => {
    const mock = await mockOf({
      'a.yml': contract({ body: { user: { age: 20 }, id: 'a' }, ...at('$.id', { type: 'by_regex', value: '[a-z]' }) }),
    })
    const { json } = await mock.call('POST /a', { json: { user: { age: 10 }, id: '1' } })
    expect(json.closest[0].mismatches).toMatchObject([
      { part: 'body', path: '$.user.age', expected: 20, actual: 10 },
      { part: 'body', path: '$.id', actual: '1', reason: 'does not match the regex [a-z]' },
    ])
  })
})

it('compares XML text by text', async () => {
  const xml = (id, second, more = '') => `<o xmlns="urn:o" v="1"><id>${id}</id><n>a</n><n>${second}</n>${more}</o>`
  const request = {
    headers: { 'Content-Type': 'application/xml' },
    body: xml(1, 'b'),
    ...at('/o/id/text()', { type: 'by_regex', value: '\\d+' }),
  }
  const bodies = [
    xml(77, 'b', '<more/>'),
    xml('x', 'b'),
    xml(1, 'c'),
    xml(1, 'b').replace('v="1"', ''),
    xml(1, 'b').replace('urn:o', 'urn:p'),
  ]
  expect(await accepts(request, ...bodies)).toEqual([true, false, false, false, false])
})

it('compares multipart fields and files under any boundary', async () => {
  const mock = await mockOf({
    'logo.bin': Uint8Array.of(0, 255),
    'a.yml': contract({
      headers: { 'Content-Type': 'multipart/form-data;boundary=AaB03x' },
      multipart: {
        params: { on: true },
        named: [{ paramName: 'f', fileName: 'a.png', fileContentFromFileAsBytes: 'logo.bin' }],
      },
      matchers: {
        multipart: {
          params: [{ key: 'on', predefined: 'any_boolean' }],
          named: [{ paramName: 'f', fileName: { regex: '.+\\.png' } }],
        },
      },
    }),
  })
  const send = async (on, name, last) => {
    const form = new FormData()
    form.append('f', new Blob([Uint8Array.of(0, last)]), name)
    form.append('on', on)
    const encoded = new Response(form)
    const headers = { 'Content-Type': encoded.headers.get('content-type') }
    return (await mock.call('POST /a', { headers, body: new Uint8Array(await encoded.arrayBuffer()) })).status
  }
  const results = [
    await send('false', 'b.png', 255),
    await send('no', 'b.png', 255),
    await send('true', 'b.gif', 255),
    await send('true', 'b.png', 254),
  ]
  expect(results).toEqual([200, 404, 404, 404])
})
