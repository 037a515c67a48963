// Reads an OpenAPI document and judges values by it with Ajv. It shares no code with pacthost.
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { parse } from 'yaml'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch']
const SUBSCHEMA = ['items', 'additionalProperties', 'not', 'if', 'then', 'else', 'contains', 'propertyNames']
const SUBSCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems']
const PLAIN = `type format enum const pattern minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength
  maxLength minItems maxItems uniqueItems minProperties maxProperties`.split(/\s+/)

const isObject = (value) => typeof value === 'object' && value !== null
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([key, one]) => [key, change(one)]))

/** The document with each `$ref` replaced by its target, so it may be circular. */
export function loadDocument(path: string) {
  const files = new Map()
  const homes = new WeakMap()
  const open = (file) => {
    if (!files.has(file)) {
      const text = readFileSync(file, 'utf8')
      files.set(file, file.endsWith('.json') ? JSON.parse(text) : parse(text, { maxAliasCount: -1, uniqueKeys: false }))
      const mark = (node) =>
        isObject(node) && !homes.has(node) && homes.set(node, file) && Object.values(node).map(mark)
      mark(files.get(file))
    }
    return files.get(file)
  }
  const target = (node) => {
    if (typeof node?.$ref !== 'string' || /^https?:/.test(node.$ref)) return node
    const [file, pointer = ''] = node.$ref.split('#')
    const root = open(file ? resolve(dirname(homes.get(node)), file) : homes.get(node))
    const steps = decodeURIComponent(pointer).split('/').slice(1)
    const found = steps.reduce((at, step) => target(at)?.[step.replaceAll('~1', '/').replaceAll('~0', '~')], root)
    const flags = Object.entries(node).filter(([key]) => /^(?:nullable|readOnly|writeOnly)$/.test(key))
    return flags.length > 0 ? { allOf: [target(found)], ...Object.fromEntries(flags) } : target(found)
  }
  const linked = new Set()
  const link = (node) => {
    if (!isObject(node) || linked.has(node)) return node
    linked.add(node)
    for (const key of Object.keys(node)) node[key] = link(target(node[key]))
    return node
  }
  return link(open(path))
}

export function operationsOf(document) {
  return Object.entries(document.paths ?? {}).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => {
      const listed = [...(item.parameters ?? []), ...(item[method].parameters ?? [])]
      const parameters = [...new Map(listed.map((one) => [`${one.in} ${one.name}`, one])).values()]
      return { ...item[method], servers: item[method].servers ?? item.servers, path, method, parameters }
    }),
  )
}

/** OpenAPI's schema as plain JSON Schema, without the fields that this direction leaves out. */
export function plainSchema(root, direction: 'request' | 'response') {
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly'
  const isHidden = (schema) => schema?.[flag] === true || (schema?.allOf ?? []).some(isHidden)
  const names = new Map()
  const $defs = {}
  const refer = (schema) => {
    if (!isObject(schema)) return schema ?? true
    if (!names.has(schema)) {
      names.set(schema, `s${names.size}`)
      $defs[names.get(schema)] = convert(schema)
    }
    return { $ref: `#/$defs/${names.get(schema)}` }
  }
  const convert = (schema) => {
    const plain = Object.fromEntries(PLAIN.filter((key) => key in schema).map((key) => [key, schema[key]]))
    if (plain.type === 'file') plain.type = 'string'
    for (const [exclusive, bound] of Object.entries({ exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' })) {
      if (typeof plain[exclusive] === 'boolean') plain[exclusive] = plain[exclusive] ? plain[bound] : undefined
    }
    for (const key of SUBSCHEMA) if (key in schema && !Array.isArray(schema[key])) plain[key] = refer(schema[key])
    for (const key of SUBSCHEMA_LISTS) if (schema[key]) plain[key] = schema[key].map(refer)
    if (Array.isArray(schema.items)) plain.prefixItems = schema.items.map(refer)
    if (schema.patternProperties) plain.patternProperties = mapValues(schema.patternProperties, refer)
    if (schema.properties) plain.properties = mapValues(schema.properties, (one) => !isHidden(one) && refer(one))
    if (Array.isArray(schema.required))
      plain.required = schema.required.filter((key) => !isHidden(schema.properties?.[key]))
    return schema.nullable || schema['x-nullable'] ? { anyOf: [plain, { type: 'null' }] } : plain
  }
  return { ...refer(root ?? {}), $defs }
}

/** Real patterns hold escapes that the Unicode mode refuses. */
function regExp(source: string): RegExp {
  try {
    return new RegExp(source, 'u')
  } catch {
    return new RegExp(source)
  }
}

const options = {
  strict: false,
  logger: false,
  validateSchema: false,
  inlineRefs: false,
  multipleOfPrecision: 9,
} as const
const ajv = addFormats(new Ajv({ ...options, code: { optimize: false, regExp: Object.assign(regExp, { code: '' }) } }))
const compiled = { request: new Map(), response: new Map() }

/** Why a value breaks a schema, or undefined if it does not. */
export function faultOf(value, schema, direction: 'request' | 'response'): string | undefined {
  if (!compiled[direction].has(schema)) compiled[direction].set(schema, ajv.compile(plainSchema(schema, direction)))
  const check = compiled[direction].get(schema)
  return check(value) ? undefined : ajv.errorsText(check.errors.slice(0, 3))
}
