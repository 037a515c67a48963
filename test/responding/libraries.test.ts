// Pacts as libraries really write them.
import { describe, expect, test } from 'vitest'
import { generatorProblems } from '../../src/lint/checks/generators.ts'
import { renderRequest } from '../../src/responding/render-request.ts'
import { all, compare, jsonRequest, lines, matches, regex, TYPE } from '../matching/support.ts'
import { ownMismatches } from './round-trip.ts'
import { headerIn, interactionOf, jsonIn, replyTo, textIn, typed } from './support.ts'

const EXPIRES = 'Expires=Wed, 01 Jan 2031 00:00:00 GMT'

test.each([
  ['a=1; Path=/, b=2; Path=/', ['a=1; Path=/', 'b=2; Path=/']],
  [`a=1; ${EXPIRES},b=2`, [`a=1; ${EXPIRES}`, 'b=2']],
  ['a=1\nb=2', ['a=1', 'b=2']],
  [
    ['a=1; Expires=Wed', '01 Jan 2031 00:00:00 GMT; Path=/', 'b=2'],
    [`a=1; ${EXPIRES}; Path=/`, 'b=2'],
  ],
  [['a=x', 'y; Path=/'], ['a=x,y; Path=/']],
  ['a=x,y=z; Path=/', ['a=x,y=z; Path=/']],
  ['a="x, y=z"', ['a="x, y=z"']],
])('Set-Cookie %j is served as %j', (value, served) => {
  expect(replyTo({ headers: { 'Set-Cookie': value } }).headers.map(([, line]) => line)).toEqual(served)
})

describe('a multipart example whose header names another boundary', () => {
  const form = (boundary, value = 'x') =>
    `--${boundary}\r\nContent-Disposition: form-data; name="a"\r\n\r\n${value}\r\n--${boundary}--\r\n`
  const under = (boundary, body) => typed(`multipart/form-data; boundary=${boundary}; charset=utf-8`, body)

  test.each([form('111'), btoa(form('111'))])('is served under its own', (body) => {
    const reply = replyTo(under('11', body))
    expect([headerIn(reply, 'content-type'), textIn(reply)]).toEqual([
      'multipart/form-data; boundary=111; charset=utf-8',
      form('111'),
    ])
  })

  test('is compared part by part, and still matches as written', () => {
    const sent = [under('z', form('z')), under('222', form('111')), under('z', form('z', 'y')), under('222', form('z'))]
    expect(sent.map((one) => matches(under('222', form('111')), one))).toEqual([true, true, false, false])
  })
})

test('JSON lines are served and matched as lines, and other text stays a JSON string', () => {
  const stream = typed('application/stream+json', '{"n":1}\r\n{"n":2}\n')
  expect(textIn(replyTo(stream))).toBe(stream.body)
  expect(matches(stream, stream)).toBe(true)
  expect(textIn(replyTo(typed('application/json', '{a}\n{b}')))).toBe('"{a}\\n{b}"')
})

test('text that its charset cannot hold is not lost', () => {
  expect(textIn(replyTo(typed('application/json; charset=ISO-8859-1', { a: '日' })))).toBe('{"a":"\\u65e5"}')
  expect(textIn(replyTo(typed('text/plain; charset=ISO-8859-1', '日')))).toBe('日')
})

describe('a path that does not quote a key', () => {
  test.each([
    ['$.@a.b', (value) => ({ '@a.b': value })],
    ['$.x[*].a.b.c', (value) => ({ x: [{ a: 1, 'a.b': { c: value } }] })],
    ['$.v1.0', (value) => ({ 'v1.0': value })],
    ['$.a.b', (value) => ({ a: { b: value }, 'a.b': 'fixed' })],
  ])('%s reaches it', (path, body) => {
    for (const example of [body('x'), JSON.stringify(body('x'))]) {
      const verdicts = ['y', 1].map((value) =>
        matches(jsonRequest(example, { [path]: all(TYPE) }), { json: body(value) }),
      )
      expect(verdicts).toEqual([true, false])
    }
  })

  test('reaches a form field, and serves a generator too', () => {
    const form = (body) => typed('application/x-www-form-urlencoded', body)
    expect(matches({ ...form('a.b=1'), matchingRules: { '$.body.a.b': regex('\\d') } }, form('a.b=2'))).toBe(true)
    const generators = { body: { '$.a.b': { type: 'RandomInt', min: 7, max: 7 } } }
    expect(jsonIn(replyTo({ body: { 'a.b': 1 }, generators }))).toEqual({ 'a.b': 7 })
  })
})

test("an array's bounds that stand on its items do not count their keys", () => {
  expect(matches(jsonRequest([{ id: 1 }], { '$[*]': { min: 3 } }), { json: [{ id: 2 }] })).toBe(true)
})

describe('generators', () => {
  const SEVEN = { type: 'RandomInt', min: 7, max: 7 }
  const inState = { providerStates: [{ name: 's', params: { id: 42 } }] }
  const response = (example, generator, rule) => ({
    body: { id: example },
    generators: { body: { '$.id': generator } },
    matchingRules: { body: rule ? { '$.id': all(rule) } : {} },
  })

  test.each(['ProviderStateGenerator', 'providerState', 'provider-state'])('may be named %s', (type) => {
    expect(jsonIn(replyTo(response(1, { type, expression: 'id' }), {}, inState))).toEqual({ id: 42 })
  })

  test('leave the example, with a warning, where the rules refuse their values', () => {
    const conflict = response('a', SEVEN, regex('[a-z]'))
    expect(jsonIn(replyTo(conflict))).toEqual({ id: 'a' })
    expect(generatorProblems(interactionOf(conflict))).toMatchObject([
      { message: expect.stringContaining('rules there refuse') },
    ])
  })

  test("give a state's parameter the type that the rules ask for, and never drop it", () => {
    const served = (rule) =>
      jsonIn(replyTo(response('a', { type: 'ProviderState', expression: 'id' }, rule), {}, inState)).id
    expect([served(TYPE), served(regex('[a-z]'))]).toEqual(['42', 42])
  })

  test('fill a date that a library split only once', () => {
    const generators = { header: { 'X-At': { type: 'Date', format: "'then'" } } }
    expect(headerIn(replyTo({ headers: { 'X-At': ['Wed', '01 Jan 2031'] }, generators }), 'x-at')).toBe('then')
  })

  describe('without an example', () => {
    const unfilled = { type: 'ProviderState', expression: 'absent' }
    const generators = { header: { "$['X-A'][0]": SEVEN, 'X-B': unfilled }, query: { 'a.b': SEVEN, c: unfilled } }

    test('add their header or parameter when they give a value', () => {
      const interaction = interactionOf({ generators: { header: generators.header } }, { generators })
      expect(renderRequest(interaction, { generate: true })).toMatchObject({
        target: '/?a.b=7',
        headers: [['X-A', '7']],
      })
      expect(renderRequest(interaction, { generate: false })).toMatchObject({ target: '/', headers: [] })
      expect(replyTo({ generators }).headers).toEqual([['X-A', '7']])
      expect([...ownMismatches(interaction, 'seed'), ...generatorProblems(interaction)]).toEqual([])
    })

    test('require nothing, but a rule holds for what comes', () => {
      const request = { generators, matchingRules: { query: { c: all(regex('\\d')) } } }
      expect(['/', '/?a.b=x&c=1', '/?c=x', '/?d=1'].map((url) => lines(compare(request, { url })))).toEqual([
        [],
        [],
        ['query c does not match the regex \\d'],
        ['query d is not in the contract'],
      ])
    })
  })
})
