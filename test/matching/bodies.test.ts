import { describe, expect, test } from 'vitest'
import { concatBytes, latin1Bytes, toBase64, utf8Bytes } from '../../src/base/bytes.ts'
import { LIMITS } from '../../src/base/limits.ts'
import { payloadOf } from '../../src/matching/bodies/payload.ts'
import { decodeText, encodeText } from '../../src/syntax/charset.ts'
import { contentTypeFault } from '../../src/syntax/http/sniff.ts'
import { all, compare, JPEG, JSON_TYPE, jsonRequest, lines, matches, PNG, regex, TYPE } from './support.ts'

const typed = (type) => ({ 'Content-Type': type })
/** The mismatches of a body sent under the same content type as its example. */
const differences = (type, example, body, rules = {}) =>
  lines(
    compare({ headers: typed(type), body: example, matchingRules: { body: rules } }, { headers: typed(type), body }),
  )

describe('presence', () => {
  test('no body in the contract allows any, and an empty one allows none', () => {
    expect(matches({}, { body: 'x' })).toBe(true)
    expect(lines(compare({ body: '' }, { body: 'x' }))).toEqual(['body $ should be empty'])
    expect(matches({ body: null }, { json: null })).toBe(true)
    expect(lines(compare(jsonRequest({ a: 1 }), { headers: JSON_TYPE }))).toEqual(['body $ is missing'])
  })
  test('a content type that only the body states is still checked', () => {
    const body = { content: { a: 1 }, contentType: 'application/json', encoded: false }
    expect(matches({ body }, { body: '{"a":1}' })).toBe(true)
    expect(matches({ body }, { body: '{"a":1}', headers: typed('text/plain') })).toBe(false)
  })
})

describe('JSON', () => {
  test('is compared as JSON when held in a string, with or without a content type', () => {
    expect(differences('application/hal+json', '{"a": 1, "b": 2}', '{"b":2,"a":1.0}')).toEqual([])
    expect(matches({ body: '{"a": 1}' }, { body: '{"a":1}' })).toBe(true)
  })
  test('that is malformed says where', () => {
    expect(differences('application/json', { a: 1 }, '{"a":')[0]).toMatch(/is not valid JSON: .* line 1, column 6/)
  })
  test('treats __proto__ and constructor as ordinary keys', () => {
    expect(differences('application/json', { constructor: 1 }, '{"__proto__":1}')).toEqual([
      'body $.constructor is missing',
      'body $.__proto__ is not in the contract',
    ])
  })
  test('is read in its charset, or as UTF-8 when mislabelled', () => {
    const type = 'application/json; charset=utf-16'
    expect(differences(type, { a: 'é' }, encodeText('{"a":"é"}', 'utf-16'))).toEqual([])
    expect(differences(type, { a: 'é' }, '{"a":"é"}')).toEqual([])
    for (const body of [latin1Bytes('{"a":"é"}'), '{"a":"é"}']) {
      expect(differences('application/json; charset=ISO-8859-1', { a: 'é' }, body)).toEqual([])
    }
  })
  test('is parsed once for the same bytes', () => {
    const bytes = utf8Bytes('{}')
    expect(payloadOf(bytes, undefined).json()).toBe(payloadOf(bytes, undefined).json())
  })
  test('past a limit throws', () => {
    expect(() => differences('application/json', [1], '['.repeat(100_000))).toThrow(/jsonDepth/)
  })
})

describe('text', () => {
  test.each([
    ['iso-8859-1', 'café', [0x63, 0x61, 0x66, 0xe9]],
    ['windows-1252', '€', [0x80]],
    ['utf-16le', 'aé', [0x61, 0, 0xe9, 0]],
    ['utf-16', 'a', [0xfe, 0xff, 0, 0x61]],
    ['koi8-r', 'я', [0xd1]],
    ['shift_jis', '日', [0x93, 0xfa]],
    ['no-such-charset', 'é', [0xc3, 0xa9]],
  ])('in %s', (charset, text, codes) => {
    const bytes = Uint8Array.from(codes)
    expect(encodeText(text, charset)).toEqual(bytes)
    expect(decodeText(bytes, charset)).toBe(text)
    expect(lines(compare({ body: text }, { body: bytes, headers: typed(`text/plain; charset=${charset}`) }))).toEqual(
      [],
    )
  })
  test('a character that the charset lacks becomes a question mark', () => {
    expect(encodeText('a日', 'iso-8859-1')).toEqual(latin1Bytes('a?'))
  })
  test('follows a rule on $', () => {
    const rules = { $: all(regex('id \\d+')) }
    expect(differences('text/plain', 'id 1', 'id 22', rules)).toEqual([])
    expect(differences('text/plain', 'id 1', 'id x', rules)).toEqual(['body $ does not match the regex id \\d+'])
  })
})

describe('forms', () => {
  const FORM = 'application/x-www-form-urlencoded'
  test('match by field, under rules', () => {
    const rules = { '$.id': all({ match: 'integer' }) }
    expect(differences(FORM, 'id=1&q=a+%C3%A9', 'q=a%20é&id=2&id=3&', rules)).toEqual([])
    expect(differences(FORM, 'id=1&q=a', 'id=x&r=a', rules)).toEqual([
      'body $.id is not an integer',
      'body $.q is missing',
      'body $.r is not in the contract',
    ])
  })
  test('read escapes in their charset, and keep undecodable ones apart', () => {
    const latin1 = { headers: typed(`${FORM}; charset=iso-8859-1`), body: 'q=%E9' }
    expect(matches({ headers: typed(FORM), body: 'q=%C3%A9' }, latin1)).toBe(true)
    expect(differences(FORM, 'q=%FF', 'q=%FE')).toHaveLength(1)
  })
  test('may be written as an object', () => {
    expect(differences(FORM, { a: 1, b: ['x', 'y'] }, 'b=x&b=y&a=2', { '$.a': all({ match: 'integer' }) })).toEqual([])
    expect(differences(FORM, { a: 1 }, 'a=2')).toEqual(['body $.a is not the expected value'])
  })
  test('follow a regex for their whole text', () => {
    expect(differences(FORM, 'a=1&b=2', 'a=3&b=4', { $: all(regex('a=\\d&b=\\d')) })).toEqual([])
  })
  test('past a limit throw', () => {
    expect(() => differences(FORM, 'a=1', 'a=1&'.repeat(LIMITS.formFields + 1))).toThrow(/formFields/)
  })
})

describe('binary', () => {
  test('must be equal without a rule', () => {
    expect(differences('image/png', toBase64(PNG), PNG)).toEqual([])
    expect(differences('image/png', toBase64(PNG), PNG.with(9, 1))).toEqual([
      'body $ differs from the expected bytes at offset 9',
    ])
  })
  test('is judged by its bytes under contentType', () => {
    const rules = { $: all({ match: 'contentType', value: 'image/png' }) }
    expect(differences('image/png', toBase64(PNG), PNG.with(9, 1), rules)).toEqual([])
    expect(differences('image/png', toBase64(PNG), JPEG, rules)).toEqual([
      'body $ looks like image/jpeg, not image/png',
    ])
  })
  test.each([
    ['application/pdf', '%PDF-1.7', 'PDF'],
    ['image/gif', 'GIF89a\0', 'GIF'],
    ['image/webp', 'RIFF\n\0\0\0WEBP', 'RIFF\0\0\0\0WAVE'],
    ['application/vnd.openxmlformats-officedocument.wordprocessingml.document', 'PK\x03\x04', '%PDF-'],
    ['application/json', ' {"a": 1}', '{a'],
    ['text/xml', '<a/>', 'a'],
    ['text/csv', 'a,b\r\n', '\0\x01'],
    ['application/x-protobuf', '\x08\x01', '%PDF-'],
  ])('%s is told from other content', (type, good, bad) => {
    expect(contentTypeFault(type, latin1Bytes(good))).toBeUndefined()
    expect(contentTypeFault(type, latin1Bytes(bad))).toContain(type)
  })
})

describe('multipart', () => {
  const field = (name, content) => [`Content-Disposition: form-data; name="${name}"`, content]
  const file = (name, type, content) => [
    `${field(name)[0]}; filename="${content.length}"\r\nContent-Type: ${type}`,
    content,
  ]
  const packed = (boundary, parts) => ({
    headers: typed(`multipart/form-data; boundary=${boundary}`),
    body: concatBytes(
      [
        ...parts.flatMap(([head, content]) => [`--${boundary}\r\n${head}\r\n\r\n`, content, '\r\n']),
        `--${boundary}--`,
      ].map((piece) => (typeof piece === 'string' ? utf8Bytes(piece) : piece)),
    ),
  })
  const example = packed('one', [
    field('id', '1'),
    file('logo', 'image/png', PNG),
    file('meta', 'application/json', '{"n":1}'),
  ])
  const rules = {
    '$.id': all(regex('\\d+')),
    '$.logo': all({ match: 'contentType', value: 'image/png' }),
    '$.meta.n': all(TYPE),
  }
  const request = { ...example, body: toBase64(example.body), matchingRules: { body: rules } }
  const sent = (...parts) => lines(compare(request, packed('two', parts)))

  test('matches parts by name, each as its own kind of body', () => {
    const logo = file('logo', 'image/png', concatBytes([PNG, utf8Bytes('\r\n--twofold\r\n')]))
    expect(sent(file('meta', 'application/json', '{ "n": 22 }'), logo, field('id', '42'), field('more', 'x'))).toEqual(
      [],
    )
  })
  test('explains each part', () => {
    expect(sent(field('ID', '1'), file('logo', 'image/jpeg', JPEG), field('meta', '{"n":"1"}'))).toEqual([
      'body $.id is missing, though "ID" is there',
      'body $.logo.content-type is not the expected value',
      'body $.logo looks like image/jpeg, not image/png',
      'body $.meta is a field, not a file',
      'body $.meta.n is a string, not a number',
    ])
  })
  test('undoes base64 and takes bare line feeds', () => {
    const body = `--b\n${field('a')[0]}\nContent-Transfer-Encoding: base64\n\naGk=\n--b--\n`
    const plain = `--b\r\n${field('a')[0]}\r\n\r\nhi\r\n--b--\r\n`
    expect(differences('multipart/form-data; boundary=b', plain, body)).toEqual([])
  })
  test('that is cut short is a miss', () => {
    expect(lines(compare(request, { ...example, body: example.body.subarray(0, -8) }))).toEqual([
      'body $ is not valid multipart: its closing boundary never occurs',
    ])
  })
  test('past a limit throws', () => {
    expect(() => sent(...Array(LIMITS.multipartParts + 1).fill(field('a', '')))).toThrow(/multipartParts/)
  })
})
