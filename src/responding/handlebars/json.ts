import { spend } from '../../base/budget.ts'
import {
  HostValue,
  itemsOf,
  joined,
  memberOf,
  namesOf,
  printed,
  printedMap,
  type Value,
} from '../../syntax/handlebars/value.ts'
import { tryParseJson } from '../../syntax/json/parse.ts'
import {
  entriesOf,
  isArray,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  keysOf,
  objectOf,
  stringifyJson,
} from '../../syntax/json/value.ts'
import { parseJsonPath } from '../../syntax/json-path/parse.ts'
import { operandOf } from '../../syntax/json-path/select.ts'
import type { JsonPath } from '../../syntax/json-path/syntax.ts'
import { type Family, fail, givenOrKept, type Host, option, required, subjectOf, type Use } from './arguments.ts'
import { Several } from './values.ts'

/** An array or object that `jsonPath` found. An object prints as JSON only if it is the very thing that was selected. */
class Found extends HostValue {
  readonly json: Json
  private readonly isSelected: boolean

  constructor(json: Json, isSelected: boolean) {
    super()
    this.json = json
    this.isSelected = isSelected
  }

  text(): string {
    if (isArray(this.json)) return compact(this.json)
    return this.isSelected ? indented(this.json, '') : printedMap(this)
  }

  override member(name: string): Value {
    return found(memberOf(this.json, name) as Json | undefined)
  }

  override items(): readonly Value[] | undefined {
    return isArray(this.json) ? this.json.map((item) => found(item)) : undefined
  }

  override keys(): readonly string[] | undefined {
    return isObject(this.json) ? keysOf(this.json) : undefined
  }
}

const found = (json: Json | undefined, isSelected = false): Value =>
  isArray(json) || isObject(json) ? new Found(json, isSelected) : json

/** Any value as data. */
export function jsonOf(value: Value): Json {
  spend(8 + (typeof value === 'string' ? value.length >> 1 : 0))
  if (value == null || typeof value !== 'object' || isNumber(value)) return value ?? null
  const items = itemsOf(value)
  if (items) return value instanceof Several && items.length === 1 ? jsonOf(items[0]) : items.map(jsonOf)
  const names = namesOf(value)
  return names ? objectOf(names.map((name) => [name, jsonOf(memberOf(value, name))])) : printed(value)
}

function compact(json: Json): string {
  const text = stringifyJson(json)
  spend(text.length)
  return text
}

/** JSON laid out as WireMock prints it. */
function indented(json: Json, indent: string): string {
  if (isArray(json)) return json.length ? `[ ${joined(json, (item) => indented(item, indent), ', ')} ]` : '[ ]'
  if (!isObject(json)) return stringifyJson(json)
  const inner = `${indent}  `
  const line = ([key, member]: [string, Json]): string => `${inner}${JSON.stringify(key)} : ${indented(member, inner)}`
  return keysOf(json).length ? `{\n${joined(entriesOf(json), line, ',\n')}\n${indent}}` : '{ }'
}

function parsed(text: string, { jsonDocuments }: Host): Json | undefined {
  if (!jsonDocuments.has(text)) {
    spend(text.length)
    jsonDocuments.set(text, tryParseJson(text))
  }
  return jsonDocuments.get(text)
}

function validJson(text: string, host: Host): Json {
  const json = parsed(text, host)
  return json === undefined ? fail('its value is not valid JSON') : json
}

/** A path may lack its `$.`. Throws `JsonPathSyntaxError`. */
export function parseLoosePath(source: string): JsonPath {
  spend(20 * source.length)
  return parseJsonPath(/^\s*[$@]/.test(source) ? source : `$.${source}`)
}

/** WireMock reads a text that does not even start as JSON as one string, in which a path finds nothing. */
function select(input: Value, use: Use): Value {
  const path = parseLoosePath(required(use.params[1], 'its path'))
  let document: Json | undefined
  if (typeof input !== 'string') document = input instanceof Found ? input.json : jsonOf(input)
  else document = /^\s*[[{]/.test(input) ? validJson(input, use.host) : parsed(input, use.host)
  const selected = document === undefined ? undefined : operandOf(document, path)
  return found(selected, true) ?? use.hash.get('default') ?? (use.host.as === 'json' ? null : '')
}

function parseJson(use: Use): Value {
  const { block, params, host } = use
  const text = (block?.body() ?? printed(params[0])).trim()
  return givenOrKept(use, params[block ? 0 : 1], text ? validJson(text, host) : {})
}

function formatJson(use: Use): Value {
  const json = validJson(subjectOf(use), use.host)
  const format = option(use, 'format') ?? 'pretty'
  if (format !== 'pretty' && format !== 'compact') fail('its format must be pretty or compact')
  return format === 'pretty' ? indented(json, '') : compact(json)
}

function merged(base: JsonObject, other: JsonObject, removesNulls: boolean): JsonObject {
  const members = new Map(entriesOf(base))
  for (const [key, value] of entriesOf(other)) {
    const before = members.get(key)
    if (value === null && removesNulls) members.delete(key)
    else members.set(key, isObject(before) && isObject(value) ? merged(before, value, removesNulls) : value)
  }
  return objectOf(members)
}

function jsonMerge({ params, hash, block, host }: Use): Value {
  const objectIn = (value: Value): JsonObject => {
    const text = required(value, 'an object')
    spend(text.length)
    const json = validJson(text, host)
    return isObject(json) ? json : fail('it needs two JSON objects')
  }
  return compact(merged(objectIn(params[0]), objectIn(block?.body() ?? params[1]), hash.get('removeNulls') === true))
}

export const JSON_HELPERS: Family = {
  jsonPath: (use) => select(use.params[0], use),
  parseJson,
  toJson: ({ params: [value] }) => (value == null ? '' : indented(jsonOf(value), '')),
  formatJson,
  jsonMerge,
  // Spring Cloud Contract's own two always read the request's body.
  jsonpath: (use) => select(use.host.body(), use),
  escapejsonbody: ({ host }) => (host.as === 'escaped' ? host.body() : JSON.stringify(host.body()).slice(1, -1)),
}
