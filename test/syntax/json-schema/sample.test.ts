import fc from 'fast-check'
import { expect, test } from 'vitest'
import { spend, stepsLeft, withBudget } from '../../../src/base/budget.ts'
import { stringifyJson } from '../../../src/syntax/json/value.ts'
import { TEXT_FORMATS } from '../../../src/syntax/json-schema/formats.ts'
import { sampleOf } from '../../../src/syntax/json-schema/sample/sample.ts'
import { xmlOf } from '../../../src/syntax/json-schema/xml.ts'
import { parseXml } from '../../../src/syntax/xml/tree.ts'
import { fuzz } from '../../support/fuzz.ts'
import { ajv, anySchema, named, ref, schemaOf } from './support.ts'

const string = { type: 'string' }

function valid(schema, direction = 'response') {
  const { value, faults } = sampleOf(schema.file ? schema : schemaOf(schema, '2020-12'), direction)
  expect(faults).toEqual([])
  return JSON.parse(stringifyJson(value))
}

test('says of each value what Ajv says, and makes the same again', () => {
  fuzz(
    fc.property(anySchema, (schema) => {
      const { value, faults } = sampleOf(schemaOf(schema, '2020-12'), 'response')
      expect(ajv.validate(schema, value)).toBe(faults.length === 0)
      expect(sampleOf(schemaOf(structuredClone(schema), '2020-12'), 'response').value).toEqual(value)
    }),
  )
})

test('prefers examples, then defaults, then listed values, but only valid ones', () => {
  const properties = {
    example: { example: 'b', default: 'a' },
    examples: { type: 'integer', examples: ['x', 7] },
    default: { enum: ['a', 'b'], example: 'z', default: 'b' },
    listed: { ...string, enum: [null, 1.5, 'a'] },
    unquoted: { ...string, example: 12345 },
  }
  expect(valid({ properties })).toEqual({ example: 'b', examples: 7, default: 'b', listed: 'a', unquoted: '12345' })
})

test('takes hints from names', () => {
  const properties = {
    contactEmail: string,
    created_at: string,
    countryCode: string,
    title: string,
    price: { type: 'number' },
  }
  expect(valid({ properties })).toEqual({
    contactEmail: 'user@example.com',
    created_at: '2025-01-15T09:30:00Z',
    countryCode: 'US',
    title: 'Example title',
    price: 10.5,
  })
})

test.each([...TEXT_FORMATS.keys()])('makes several different texts of the format %s', (format) => {
  expect(valid({ type: 'array', minItems: 3, uniqueItems: true, items: { ...string, format } })).toHaveLength(3)
})

test.each([
  { ...string, minLength: 300, maxLength: 300 },
  { ...string, maxLength: 0 },
  { ...string, format: 'email', minLength: 40 },
  { ...string, format: 'uri', maxLength: 15 },
  { ...string, pattern: '^[A-Z]{2}\\d+$', minLength: 34, maxLength: 34 },
  { ...string, pattern: '^(?=.*\\d)[a-z\\d]+$', maxLength: 2 },
  { ...string, pattern: '^0x[a-f\\d]{262144}$' },
  { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 0.001 },
  { type: 'number', minimum: 0.25, multipleOf: 0.1 },
  { type: 'integer', minimum: 5, multipleOf: 0.3 },
  { type: 'integer', exclusiveMaximum: -5 },
  { allOf: [{ multipleOf: 4 }, { multipleOf: 6 }, { minimum: 1 }] },
  { type: 'array', minItems: 3, uniqueItems: true, items: { enum: [1, 2, 3], example: 2 } },
  { type: 'array', minItems: 2, uniqueItems: true, items: { properties: { id: { ...string, example: 'a' } } } },
  { type: 'array', items: { type: 'integer' }, contains: { minimum: 9 }, minContains: 2 },
  { minProperties: 3, propertyNames: { pattern: '^[A-Z]{2}$' } },
  { maxProperties: 1, required: ['b'], properties: { a: string, b: string } },
  { oneOf: [{ required: ['a'] }, { required: ['b'] }], properties: { a: string, b: string } },
  { allOf: [{ properties: { a: string }, additionalProperties: false }, { properties: { b: string } }] },
  { type: 'integer', not: { const: 1 } },
])('keeps to %j', (schema) => void valid(schema))

test('keeps a bound that a double cannot hold', () => {
  const { value } = sampleOf(schemaOf('{"type":"integer","minimum":9223372036854775807,"format":"int64"}'), 'response')
  expect(stringifyJson(value)).toBe('9223372036854775807')
})

test('leaves out what belongs to the other direction', () => {
  const user = {
    required: ['id'],
    properties: { id: { const: 1, readOnly: true }, pin: { const: 2, writeOnly: true } },
  }
  expect([valid(user, 'response'), valid(user, 'request')]).toEqual([{ id: 1 }, { pin: 2 }])
})

test('names the kind that it chose', () => {
  const base = { properties: { kind: string }, discriminator: { propertyName: 'kind', mapping: { dog: 'Dog' } } }
  const heir = (field) => ({ allOf: [ref('Pet'), { properties: { [field]: { const: 1 } } }] })
  const definitions = {
    Pet: base,
    Dog: heir('bark'),
    Cat: heir('purr'),
    Any: { ...base, oneOf: [ref('Cat'), ref('Dog')] },
  }
  expect(valid(named('Pet', definitions))).toEqual({ kind: 'dog', bark: 1 })
  expect(valid(named('Cat', definitions))).toEqual({ kind: 'Cat', purr: 1 })
  expect(valid(named('Any', definitions))).toEqual({ kind: 'Cat', purr: 1 })
})

test('stops at cycles', () => {
  const properties = { parent: ref('Node'), children: { type: 'array', items: ref('Node') } }
  expect(valid(named('Node', { Node: { properties } }))).toEqual({ children: [] })
  const chain = { required: ['next'], properties: { next: { ...ref('Node'), nullable: true } } }
  expect(valid(named('Node', { Node: { type: 'object', ...chain } }))).toEqual({ next: { next: null } })
})

test('tells when no value was found', () => {
  const endless = named('Node', { Node: { type: 'object', required: ['next'], properties: { next: ref('Node') } } })
  expect(sampleOf(endless, 'response').faults[0]?.reason).toBe('is missing')
  for (const schema of [
    { ...string, minLength: 1e9 },
    { type: 'array', minItems: 1e9 },
    { type: 'object', minProperties: 1e9 },
  ]) {
    expect(sampleOf(schemaOf(schema), 'response').faults).not.toEqual([])
  }
})

test('stays small on a graph where everything refers to everything, at no cost to the request', () => {
  const names = Array.from({ length: 60 }, (_, at) => `n${at}`)
  const node = () => ({ type: 'object', properties: Object.fromEntries(names.map((name) => [name, ref(name)])) })
  withBudget(() => {
    spend(stepsLeft() - 5)
    const value = valid(named('n0', Object.fromEntries(names.map((name) => [name, node()]))))
    expect(Object.keys(value)).toHaveLength(59)
    expect(JSON.stringify(value).length).toBeLessThan(20_000)
    expect(stepsLeft()).toBe(5)
  })
})

test('writes XML by the hints', () => {
  const properties = {
    id: { xml: { attribute: true } },
    name: { xml: { prefix: 'p', namespace: 'urn:p' } },
    tags: { xml: { wrapped: true }, items: { xml: { name: 'tag' } } },
  }
  const definitions = { Pet: { properties }, Pets: { items: ref('Pet') } }
  const xml = xmlOf([{ id: '"', name: 'a<b', tags: ['x'], 'a b': [1, 2] }], named('Pets', definitions))
  expect(xml.split('\n')[1]).toBe(
    '<Pets><Pet id="&#34;"><p:name xmlns:p="urn:p">a&#60;b</p:name><tags><tag>x</tag></tags><a_b>1</a_b><a_b>2</a_b></Pet></Pets>',
  )
})

test('any value makes well-formed XML', () => {
  fuzz(fc.property(fc.jsonValue(), (value) => parseXml(xmlOf(value, schemaOf({}))).name === 'root'))
})
