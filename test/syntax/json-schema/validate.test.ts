import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseJson } from '../../../src/syntax/json/parse.ts'
import { formatPath } from '../../../src/syntax/json-path/value-path.ts'
import { validate } from '../../../src/syntax/json-schema/validate.ts'
import { fuzz } from '../../support/fuzz.ts'
import { ajv, anySchema, anyValue, named, ref, schemaOf } from './support.ts'

const faults = (value, schema, direction?) =>
  validate(value, schema.file ? schema : schemaOf(schema), direction).map(
    ({ path, reason, undecided }) => `${undecided ? '? ' : ''}${formatPath(path)} ${reason}`,
  )

test('agrees with Ajv on random schemas', () => {
  fuzz(
    fc.property(anySchema, fc.array(anyValue, { minLength: 8 }), (schema, values) => {
      const check = ajv.compile(schema)
      for (const value of values) expect(faults(value, schemaOf(schema, '2020-12')).length === 0).toBe(check(value))
    }),
  )
})

test('names each field, and quotes no value', () => {
  const item = { required: ['id'], properties: { code: { maxLength: 2 }, size: { type: 'integer' } } }
  const schema = { properties: { items: { items: item } }, additionalProperties: false }
  expect(faults({ items: [{ code: 'secret', size: 'secret' }], extra: 1 }, schema)).toEqual([
    '$.items[0].id is missing',
    '$.items[0].code has more than 2 characters',
    '$.items[0].size is a string, not an integer',
    '$.extra is not allowed',
  ])
  expect(faults(Array(1000).fill(1), { items: { type: 'string' } })).toHaveLength(20)
})

test('a name that objects inherit is a field like any other', () => {
  expect(faults({}, { required: ['constructor'] })).toEqual(['$.constructor is missing'])
  expect(faults(parseJson('{"__proto__":1}'), { properties: {}, additionalProperties: false })).toHaveLength(1)
})

test.each([
  ['9223372036854775807', '{"format":"int64"}', true],
  ['9223372036854775808', '{"format":"int64"}', false],
  ['2147483648', '{"format":"int32"}', false],
  ['9007199254740993', '{"maximum":9007199254740992}', false],
  ['19.99', '{"multipleOf":0.01}', true],
  ['19.991', '{"multipleOf":0.01}', false],
  ['1e999999999', '{"type":"integer","multipleOf":5,"minimum":1e400}', true],
  ['1e999999999', '{"multipleOf":3}', false],
  ['1e-999999999', '{"exclusiveMinimum":0}', true],
  ['1.0', '{"type":"integer","enum":[1]}', true],
  ['1', '{"minimum":1,"exclusiveMinimum":true}', false],
  ['"2024-02-29T23:59:60Z"', '{"format":"date-time"}', true],
  ['"2023-02-29"', '{"format":"date"}', false],
  ['"2024-01-01T10:00:00"', '{"format":"date-time"}', false],
  ['"/relative"', '{"format":"uri"}', false],
  ['"a..b@example.com"', '{"format":"email"}', false],
  ['"::ffff:192.0.2.1"', '{"format":"ipv6"}', true],
  ['"abc"', '{"format":"byte"}', false],
  ['"abc"', '{"format":"made-up"}', true],
  ['null', '{"type":"string"}', false],
  ['null', '{"type":"string","enum":["a"],"nullable":true}', true],
  ['null', '{"type":"string","x-nullable":true}', true],
])('%s against %s is %s', (value, schema, isValid) => {
  expect(faults(parseJson(value), schemaOf(schema)).length === 0).toBe(isValid)
})

test('patterns mean what they mean in ECMAScript', () => {
  const pieces = [
    '^',
    '$',
    '.',
    'a',
    'a+',
    '\\s',
    '\\S',
    '[\\s]',
    '[^\\S]',
    '[a[]',
    '[a&&b]',
    '[^]',
    '[]',
    '[$.]',
    '\\$',
    '\\v',
    'a{0,2147483648}',
  ]
  const text = fc.string({ unit: fc.constantFrom(...'ab[&$.\n\r \u00a0\v'), maxLength: 4 })
  fuzz(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 3 }), text, (parts, text) => {
      const pattern = parts.join('')
      expect(faults(text, { pattern }).length === 0).toBe(new RegExp(pattern).test(text))
    }),
    1000,
  )
})

test('a read-only field belongs to responses, and a write-only one to requests', () => {
  const user = named('User', {
    Id: { type: 'integer', readOnly: true },
    Fields: { properties: { id: ref('Id'), password: { writeOnly: true } } },
    User: { allOf: [ref('Fields'), { required: ['id', 'password'] }] },
  })
  expect(faults({ password: 'x' }, user, 'request')).toEqual([])
  expect(faults({ id: 1 }, user, 'response')).toEqual([])
  expect(faults({ id: 1 }, user, 'request')).toEqual([
    '$.id is read-only, so a request must not have it',
    '$.password is missing',
  ])
})

describe('alternatives', () => {
  const kinds = { Cat: { properties: { lives: { type: 'integer' } } }, Dog: { required: ['bark'] } }
  const discriminator = { propertyName: 'kind', mapping: { hound: '#/definitions/Dog' } }

  test('a discriminator chooses one, by its mapping or by name', () => {
    const pet = named('Pet', { ...kinds, Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator } })
    expect(faults({ kind: 'hound', bark: 1 }, pet)).toEqual([])
    expect(faults({ kind: 'hound' }, pet)).toEqual(['$.bark is missing'])
    expect(faults({ kind: 'Cat', lives: '9' }, pet)).toEqual(['$.lives is a string, not an integer'])
    expect(faults({}, pet)).toEqual(['$.kind is missing'])
    expect(faults({ kind: 'Eel' }, pet)[0]).toMatch(/^\$\.kind names none of the kinds .* hound, Cat, Dog$/)
  })

  test('the discriminator of a base chooses an heir', () => {
    const definitions = { Pet: { discriminator: 'kind' }, Dog: { allOf: [ref('Pet'), kinds.Dog] }, Other: {} }
    expect(faults({ kind: 'Dog' }, named('Pet', definitions))).toEqual(['$.bark is missing'])
    expect(faults({ kind: 'Dog', bark: 1 }, named('Dog', definitions))).toEqual([])
    expect(faults({ kind: 'Pet' }, named('Pet', definitions))).toEqual([])
    expect(faults({ kind: 'Other' }, named('Pet', definitions))[0]).toContain('names none')
  })

  test('without one, the faults are those against the closest', () => {
    const tagged = (kind, more) => ({ type: 'object', properties: { kind: { enum: [kind] } }, ...more })
    const oneOf = [{ type: 'string' }, tagged('a', {}), tagged('b', { required: ['x', 'y'] })]
    expect(faults({ kind: 'b' }, { oneOf })).toEqual(['$.x is missing', '$.y is missing'])
    expect(faults(1, { oneOf })).toEqual(['$ fits none of the 3 alternatives'])
    expect(faults({}, { oneOf: [{}, {}] })).toEqual(['$ fits 2 of the alternatives, and must fit only one'])
  })

  test('nested ones do not double the work at each level', () => {
    const branch = (name) => ({ properties: { next: ref('Node') }, required: [name] })
    const value = Array.from({ length: 150 }).reduce((next) => ({ next, b: 1 }), { b: 1 })
    expect(faults(value, named('Node', { Node: { oneOf: [branch('a'), branch('b')] } }))).toEqual([])
  })
})

describe('references', () => {
  test('lead through other files and round in circles', () => {
    const others = { 'node.yaml': { 'a/b': { properties: { next: { $ref: '#/a~1b' }, id: { type: 'integer' } } } } }
    const schema = schemaOf({ $ref: 'node.yaml#/a~1b' }, 'draft-4', others)
    expect(faults({ next: { next: { id: 'x' } } }, schema)).toEqual(['$.next.next.id is a string, not an integer'])
    expect(faults(1, named('A', { A: ref('B'), B: { allOf: [ref('A')] } }))).toEqual([])
  })

  test('hide the keywords beside them only in draft 4', () => {
    const schema = { ...ref('Any'), maximum: 1, definitions: { Any: {} } }
    expect(faults(2, schemaOf(schema))).toEqual([])
    expect(faults(2, schemaOf(schema, '2020-12'))).toEqual(['$ is more than 1'])
  })

  test('find an $id and an anchor, and tell unevaluatedProperties what they describe', () => {
    const $defs = {
      base: {
        $id: 'https://example.com/base',
        $ref: '#own',
        $defs: { a: { $anchor: 'own', properties: { a: true } } },
      },
    }
    const schema = schemaOf({ unevaluatedProperties: false, $ref: 'https://example.com/base', $defs }, '2020-12')
    expect(faults({ a: 1, b: 1 }, schema)).toEqual(['$.b is not allowed'])
  })
})

describe('what cannot be decided', () => {
  const unknown = { $ref: 'https://example.com/schema.json' }

  test.each([[unknown], [{ not: unknown }], [{ oneOf: [{}, unknown] }], [{ if: unknown }], [{ pattern: '(' }]])(
    'is neither valid nor invalid: %j',
    (schema) => expect(faults('a', schema)).toEqual([expect.stringMatching(/^\? \$ cannot be checked, as /)]),
  )

  test('does not matter where the rest settles it', () => {
    expect(faults('a', { anyOf: [unknown, {}] })).toEqual([])
    expect(faults('a', { allOf: [unknown, { type: 'null' }] })).toEqual(['$ is a string, not null'])
  })

  test('includes what would take too long, or too deep a stack', () => {
    const levels = (count, next) =>
      Object.fromEntries(Array.from({ length: count }, (_, at) => [at, next(ref(at + 1))]))
    const wide = { ...levels(60, (next) => ({ allOf: [next, { ...next }] })), 60: {} }
    expect(faults(1, named(0, wide))[0]).toMatch(/^\? .*matchingSteps/)
    expect(
      faults(
        1,
        named(
          0,
          levels(5000, (next) => next),
        ),
      )[0],
    ).toMatch(/^\? .*too deeply/)
  })
})
