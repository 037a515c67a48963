import { isArray, type Json, numberOf } from '../json/value.ts'
import { checkRegex } from '../regex/regex.ts'
import { Scanner } from '../scanner.ts'
import { type Filter, type JsonPath, JsonPathSyntaxError, type JsonStep, type Order, type Relation } from './syntax.ts'
import { ANY } from './value-path.ts'

const QUOTED = /\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/sy
const NAME = /[^\s.[\]()=!<>&|,'"*]+/y
const OPERATOR = /\s*(==|!=|<=?|>=?|=~|(?:n?in|contains|size|empty|subsetof|anyof|noneof)\b)/iy
const NEGATED: Readonly<Record<string, string>> = { '!=': '==', nin: 'in' }
/** The same test with its sides changed over. */
const MIRRORED: Readonly<Record<string, Relation['name']>> = {
  '==': '==',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  in: 'contains',
}
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }

/**
 * Reads Jayway's JSONPath, without functions other than `size()` and `length()`.
 * Throws `JsonPathSyntaxError` or `RegexSyntaxError`.
 */
export function parseJsonPath(source: string): JsonPath {
  const trimmed = source.trim()
  const scanner = new Scanner(/^[$@]/.test(trimmed) ? trimmed : `$.${trimmed}`, 'JSONPath', JsonPathSyntaxError)
  scanner.expect(/[$@]/y)
  const path = steps(scanner)
  scanner.expect(/$/y)
  return path
}

function steps(scanner: Scanner): JsonStep[] {
  const path: JsonStep[] = []
  for (;;) {
    const dots = scanner.take(/\.\.?/y)?.[0]
    if (dots === '..') path.push({ op: 'descend' })
    if (scanner.take(/\[\s*/y)) {
      path.push(bracketed(scanner))
      scanner.expect(/\s*\]/y)
    } else if (!dots) return path
    else if (scanner.take(/\*/y)) path.push(ANY)
    else if (dots === '.' && scanner.take(/(?:size|length)\(\)/y)) return [...path, { op: 'size' }]
    else path.push(scanner.expect(NAME)[0])
  }
}

function bracketed(scanner: Scanner): JsonStep {
  if (scanner.take(/\*/y)) return ANY
  if (scanner.take(/\?\s*(?=\()/y)) return single(scanner)
  const [slice, from, to] = scanner.take(/(-?\d{1,9})?\s*:\s*(-?\d{1,9})?/y) ?? []
  if (slice) return { op: 'slice', from: from ? Number(from) : undefined, to: to ? Number(to) : undefined }
  const members: (string | number)[] = []
  do members.push(quoted(scanner) ?? Number(scanner.expect(/\s*-?\d{1,9}/y)[0]))
  while (scanner.take(/\s*,/y))
  if (members.length === 1) return members[0] as JsonStep
  // At the end of a path, Jayway makes one object of several keys.
  if (typeof members[0] === 'string') scanner.expect(/(?=\s*\][.[])/y)
  return { op: 'union', members }
}

function quoted(scanner: Scanner): string | undefined {
  const [, single, double] = scanner.take(QUOTED) ?? []
  return (single ?? double)?.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex?: string, sign = '') =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[sign] ?? sign),
  )
}

function joined(scanner: Scanner, op: 'and' | 'or', sign: RegExp, read: () => Filter): Filter {
  const filters = [read()]
  while (scanner.take(sign)) filters.push(read())
  return filters.length > 1 ? { op, filters } : (filters[0] as Filter)
}

function single(scanner: Scanner): Filter {
  return scanner.nested((): Filter => {
    if (scanner.take(/\s*!/y)) return { op: 'not', filter: single(scanner) }
    if (!scanner.take(/\s*\(/y)) return comparison(scanner)
    const filter = joined(scanner, 'or', /\s*\|\|/y, () => joined(scanner, 'and', /\s*&&/y, () => single(scanner)))
    scanner.expect(/\s*\)/y)
    return filter
  })
}

function operand(scanner: Scanner): Relation['other'] {
  const start = scanner.take(/\s*([@$])/y)?.[1]
  if (!start) return { value: literal(scanner) }
  return { path: start === '$' ? [{ op: 'root' }, ...steps(scanner)] : steps(scanner) }
}

function comparison(scanner: Scanner): Filter {
  const left = operand(scanner)
  const sign = scanner.take(OPERATOR)?.[1]?.toLowerCase()
  if (sign === undefined || sign === '=~') {
    const path = 'path' in left ? left.path : scanner.refuse()
    if (!sign) return { op: 'exists', path }
    const [, pattern = '', flags] = scanner.expect(/\s*\/((?:[^/\\]|\\.)*)\/([ismx]*)/sy)
    return { op: '=~', path, regex: checkRegex(flags ? `(?${flags})${pattern}` : pattern) }
  }
  const right = operand(scanner)
  const name = (NEGATED[sign] ?? sign) as Relation['name']
  let filter: Filter
  if ('path' in left) filter = related(left.path, name, right)
  else filter = 'path' in right ? related(right.path, MIRRORED[name] ?? scanner.refuse(), left) : scanner.refuse()
  return sign in NEGATED ? { op: 'not', filter } : filter
}

/** The usual comparisons have forms of their own, which a miss can explain and an example can satisfy. */
function related(path: JsonPath, name: Relation['name'], other: Relation['other']): Filter {
  if ('value' in other) {
    const { value } = other
    if (/^[=<>]/.test(name)) return { op: name as '==' | Order, path, value }
    if (name === 'in' && isArray(value) && value.length) {
      return { op: 'or', filters: value.map((item) => ({ op: '==', path, value: item })) }
    }
  }
  return { op: 'relation', path, name, other }
}

function literal(scanner: Scanner): Json {
  const text = quoted(scanner)
  if (text !== undefined) return text
  if (scanner.take(/\s*\[\s*\]/y)) return []
  if (scanner.take(/\s*\[/y)) {
    const items: Json[] = []
    do items.push(scanner.nested(() => literal(scanner)))
    while (scanner.take(/\s*,/y))
    scanner.expect(/\s*\]/y)
    return items
  }
  const [, word, number = ''] = scanner.expect(
    /\s*(?:(true|false|null)|(-?(?:0|[1-9]\d{0,99})(?:\.\d{1,100})?(?:[eE][+-]?\d{1,9})?))/y,
  )
  return word ? JSON.parse(word) : numberOf(number)
}
