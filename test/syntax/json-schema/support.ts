import Ajv from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { parseJson } from '../../../src/syntax/json/parse.ts'

export const ajv = new Ajv({ strict: false, validateSchema: false, allErrors: true, code: { optimize: false } })
// Its bookkeeping for unevaluatedProperties throws where patternProperties follows a failed alternative.
ajv.opts.unevaluated = false

/** A schema that is its own file. Text is read as JSON, which keeps its numbers exact. */
export function schemaOf(schema, dialect = 'draft-4', others = {}) {
  const files = new Map()
  const fileOf = (root) => ({ root, dialect, open: (path) => files.get(path) })
  for (const [path, root] of Object.entries(others)) files.set(path, fileOf(root))
  const json = typeof schema === 'string' ? parseJson(schema) : schema
  return { json, file: fileOf(json) }
}

export const ref = (name) => ({ $ref: `#/definitions/${name}` })

/** The schema called `name` among `definitions`. */
export const named = (name, definitions) => schemaOf({ ...ref(name), definitions })

const key = fc.constantFrom('a', 'b', 'c')
const small = fc.integer({ min: 0, max: 3 })
const scalar = fc.oneof(
  fc.constantFrom(null, true, false, 0.5, '', 'a', 'ab', 'b1', '😀'),
  fc.integer({ min: -2, max: 4 }),
)

/** From so few parts that values often fit `anySchema`. */
export const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
  ),
}))

export const { schema: anySchema } = fc.letrec((tie) => {
  const type = fc.constantFrom('string', 'number', 'integer', 'boolean', 'null', 'array', 'object')
  const list = fc.array(tie('schema'), { minLength: 1, maxLength: 3 })
  const oneOf = (keywords) => fc.oneof(...Object.entries(keywords).map(([name, value]) => fc.record({ [name]: value })))
  const counts =
    'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems minProperties maxProperties'
  const plain = oneOf({
    type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 })),
    enum: fc.array(anyValue, { minLength: 1, maxLength: 3 }),
    const: anyValue,
    multipleOf: fc.constantFrom(0.5, 2),
    pattern: fc.constantFrom('^a', 'b$', '\\d', '^.$'),
    required: fc.uniqueArray(key),
    dependentRequired: fc.dictionary(key, fc.uniqueArray(key)),
    uniqueItems: fc.boolean(),
    ...Object.fromEntries(counts.split(' ').map((name) => [name, small])),
  })
  const nested = oneOf({
    ...Object.fromEntries(
      'items additionalProperties propertyNames not if then else'.split(' ').map((name) => [name, tie('schema')]),
    ),
    ...Object.fromEntries(['allOf', 'anyOf', 'oneOf', 'prefixItems'].map((name) => [name, list])),
    properties: fc.dictionary(key, tie('schema')),
    patternProperties: fc.dictionary(fc.constantFrom('^a', '[bc]'), tie('schema')),
  })
  const merged = (part) => fc.array(part, { maxLength: 3 }).map((parts) => Object.assign({}, ...parts))
  return {
    schema: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'schema' },
      merged(plain),
      merged(fc.oneof(plain, nested)),
      merged(nested),
    ),
  }
})
