import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseMultipart } from '../../src/syntax/http/multipart.ts'
import { formatQuery, parseQuery } from '../../src/syntax/http/url.ts'
import { ExactNumber } from '../../src/syntax/json/value.ts'
import { readForm, readMultipart, writeForm } from '../../src/syntax/parameters/form.ts'
import { readFields, readText } from '../../src/syntax/parameters/read.ts'
import { parameterOf } from '../../src/syntax/parameters/style.ts'
import { writeFields, writeText } from '../../src/syntax/parameters/write.ts'
import { fuzz } from '../support/fuzz.ts'
import { schemaOf } from './json-schema/support.ts'

const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
const listOf = (items) => ({ type: 'array', items })
const point = { type: 'object', properties: { x: integer, y: string } }

const parameter = (location, declared) => parameterOf('p', location, schemaOf(declared))
const read = (text, one, others?) =>
  one.location === 'query' ? readFields(parseQuery(text), one, others) : readText(text, one)
const write = (value, one) => (one.location === 'query' ? formatQuery(writeFields(value, one)) : writeText(value, one))

const STYLES = [
  ['path', 'simple', false, '1,2', 'x,1,y,a'],
  ['header', 'simple', true, '1,2', 'x=1,y=a'],
  ['path', 'label', false, '.1,2', '.x,1,y,a'],
  ['path', 'label', true, '.1.2', '.x=1.y=a'],
  ['path', 'matrix', false, ';p=1,2', ';p=x,1,y,a'],
  ['path', 'matrix', true, ';p=1;p=2', ';x=1;y=a'],
  ['query', 'form', false, 'p=1,2', 'p=x,1,y,a'],
  ['query', 'form', true, 'p=1&p=2', 'x=1&y=a'],
  ['query', 'spaceDelimited', false, 'p=1 2', 'p=x 1 y a'],
  ['query', 'pipeDelimited', false, 'p=1|2', 'p=x|1|y|a'],
  ['query', 'deepObject', true, 'p[0]=1&p[1]=2', 'p[x]=1&p[y]=a'],
] as const

describe.each(STYLES)('in the %s, %s with explode %s', (location, style, explode, listText, objectText) => {
  const of = (schema) => parameter(location, { style, explode, schema })

  test('writes a list and an object', () => {
    expect(decodeURIComponent(write([1, 2], of(listOf(integer))))).toBe(listText)
    expect(decodeURIComponent(write({ x: 1, y: 'a' }, of(point)))).toBe(objectText)
  })

  test('reads what it writes', () => {
    const word = fc.stringMatching(/^[a-z0-9é%+-]{1,5}$/)
    const cases = fc.oneof(
      fc.tuple(fc.constant(string), word),
      fc.tuple(
        fc.constant({ type: 'number' }),
        fc.integer().map((whole) => whole / 4),
      ),
      fc.tuple(fc.constant({ type: 'boolean' }), fc.boolean()),
      fc.tuple(fc.constant(listOf(integer)), fc.array(fc.integer(), { minLength: 1 })),
      fc.tuple(fc.constant(listOf(string)), fc.array(word, { minLength: 1 })),
      fc.tuple(fc.constant(point), fc.record({ x: fc.integer(), y: word })),
    )
    fuzz(
      fc.property(
        cases,
        ([schema, value]) => void expect(read(write(value, of(schema)), of(schema))).toEqual({ value }),
      ),
      60,
    )
  })
})

test.each([
  ['p=abc', { schema: integer }, { value: 'abc' }],
  ['p=9007199254740993', { schema: integer }, { value: new ExactNumber('9007199254740993') }],
  ['p=007', { schema: { allOf: [integer] } }, { value: 7 }],
  ['p=007', { schema: { oneOf: [{ ...integer, minimum: 10 }, string] } }, { value: '007' }],
  ['p=', { schema: { ...integer, nullable: true } }, { value: null }],
  ['p=1,2', { schema: listOf(integer) }, { value: ['1,2'] }],
  ['p=', { schema: listOf(integer), explode: false }, { value: [] }],
  ['p=1&p=2', { schema: integer }, { fault: 'is given more than once' }],
  ['q=1', { schema: integer }, undefined],
  ['q=1', { schema: point }, undefined],
  ['a=1&other=2', { schema: { type: 'object', additionalProperties: integer } }, { value: { a: 1 } }],
  ['p=1,2', listOf(integer), { value: [1, 2] }],
  ['p=1%092', { ...listOf(integer), collectionFormat: 'tsv' }, { value: [1, 2] }],
  ['p=1&p=2', { ...listOf(integer), collectionFormat: 'multi' }, { value: [1, 2] }],
  ['p=1,2|3', { ...listOf(listOf(integer)), collectionFormat: 'pipes' }, { value: [[1, 2], [3]] }],
  ['p={"x":1}', { content: { 'application/json': { schema: point } } }, { value: { x: 1 } }],
  ['p={', { content: { 'application/json': { schema: point } } }, { fault: 'is not JSON' }],
  [
    'p[at][x]=1&p[ids][]=2&p[ids][]=3',
    { style: 'deepObject', schema: { properties: { at: point, ids: listOf(integer) } } },
    { value: { at: { x: 1 }, ids: [2, 3] } },
  ],
])('reads %s by %j', (query, declared, reading) => {
  expect(read(query, parameter('query', declared), ['other'])).toEqual(reading)
})

test('names the style that a text is not in', () => {
  expect(read('1', parameter('path', { style: 'label', schema: integer })).fault).toContain('style label')
  expect(read(';q=1', parameter('path', { style: 'matrix', schema: integer })).fault).toContain('";p="')
  expect(read('x,1,y', parameter('header', { schema: point })).fault).toContain('name,value')
})

test('a field called __proto__ changes no prototype', () => {
  const { value } = read('p[__proto__][x]=1', parameter('query', { style: 'deepObject', schema: { type: 'object' } }))
  expect([Object.keys(value), value.x]).toEqual([['__proto__'], undefined])
})

describe('bodies', () => {
  const properties = {
    count: integer,
    tags: listOf(string),
    ids: listOf(integer),
    at: point,
    to: point,
    stops: listOf(point),
  }
  const form = schemaOf({ properties: { ...properties, file: { ...string, format: 'binary' } } })
  const encoding = { ids: { explode: false }, to: { style: 'deepObject' } }

  test('a form is read as it is written', () => {
    const place = fc.record({ x: fc.integer(), y: fc.string() })
    const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 })
    const fields = {
      count: fc.integer(),
      tags: some(fc.string()),
      ids: some(fc.integer()),
      at: place,
      to: place,
      stops: some(place),
      extra: fc.string(),
    }
    fuzz(
      fc.property(fc.record(fields, { requiredKeys: [] }), (value) => {
        expect(readForm(parseQuery(formatQuery(writeForm(value, form, encoding))), form, encoding)).toEqual(value)
      }),
    )
  })

  test("a form may use brackets unasked, and Swagger 2's lists are joined by commas", () => {
    expect(readForm(parseQuery('at[x]=1&ids[]=2&count=1&count=2'), form)).toEqual({
      at: { x: 1 },
      ids: [2],
      count: ['1', '2'],
    })
    const swagger = schemaOf({ properties: { ids: { in: 'formData', ...listOf(integer) } } })
    expect(readForm(parseQuery('ids=1,2'), swagger)).toEqual({ ids: [1, 2] })
  })

  test('reads the multipart body that the runtime writes', async () => {
    const data = new FormData()
    data.append('count', '2')
    data.append('tags', 'é,b')
    data.append('at', '{"x":1}')
    data.append('stops', new Blob(['[{"x":2}]'], { type: 'application/json' }))
    data.append('file', new Blob([Uint8Array.of(255, 0)]))
    const sent = new Response(data)
    const parts = parseMultipart(new Uint8Array(await sent.arrayBuffer()), sent.headers.get('content-type') as string)
    expect(readMultipart(parts, form)).toEqual({
      count: 2,
      tags: ['é,b'],
      at: { x: 1 },
      stops: [{ x: 2 }],
      file: '\xff\0',
    })
  })
})
