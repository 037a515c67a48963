import { isArray, type Json, numberOf } from '../json/value.ts'
import { checkRegex } from '../regex/regex.ts'
import { Scanner } from '../scanner.ts'
import { type Filter, type JsonPath, JsonPathSyntaxError, type JsonStep } from './syntax.ts'
import { ANY } from './value-path.ts'

const QUOTED = /\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/sy
const NAME = /[^\s.[\]()=!<>&|,'"*]+/y
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }

/**
 * Reads Jayway's JSONPath, without slices, unions and functions other than `size()` and `length()`.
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
  return quoted(scanner) ?? Number(scanner.expect(/-?\d{1,9}/y)[0])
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

function comparison(scanner: Scanner): Filter {
  scanner.expect(/\s*@/y)
  const path = steps(scanner)
  const op = scanner.take(/\s*(==|!=|<=?|>=?|=~|n?in\b)/y)?.[1]
  if (op === undefined) return { op: 'exists', path }
  if (op === '=~') {
    const [, pattern = '', flags] = scanner.expect(/\s*\/((?:[^/\\]|\\.)*)\/([ismx]*)/sy)
    return { op, path, regex: checkRegex(flags ? `(?${flags})${pattern}` : pattern) }
  }
  const value = literal(scanner)
  if (op === '!=') return { op: 'not', filter: { op: '==', path, value } }
  if (op !== 'in' && op !== 'nin') return { op: op as '==' | '<' | '<=' | '>' | '>=', path, value }
  if (!isArray(value) || !value.length) return scanner.refuse()
  const filter: Filter = { op: 'or', filters: value.map((item) => ({ op: '==', path, value: item })) }
  return op === 'in' ? filter : { op: 'not', filter }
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
