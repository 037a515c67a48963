// A request or a response as lines of text, each knowing its place, so that a mismatch can mark it.

import type { Mismatch } from '../../api/common.ts'
import type { Example } from '../../api/interactions.ts'
import { parseQuery } from '../../syntax/http/url.ts'
import { entriesOf, isArray, isObject, type Json, stringifyJson } from '../../syntax/json/value.ts'
import { ANY, formatPath, parsePath, type ValuePath } from '../../syntax/json-path/value-path.ts'
import { jsonIn } from '../api/admin.ts'
import { figureOf } from '../words.ts'

export interface Line {
  readonly part: string
  /** As in a mismatch. Undefined for a line that stands for the whole of its part. */
  readonly path?: string
  readonly depth?: number
  readonly name?: string
  readonly value: string
  readonly kind?: 'string' | 'literal' | 'remark'
  readonly end?: string
}

export function requestLines(method: string, target: string): Line[] {
  const [, path = '', search = ''] = /^([^?]*)\??(.*)$/s.exec(target) ?? []
  const query = [...parseQuery(search)].flatMap(([name, values]) => values.map((value) => ({ name, value })))
  return [
    { part: 'start', name: `${method} `, value: path },
    ...query.map(({ name, value }, at) => ({
      part: 'query',
      path: name,
      depth: 1,
      name: `${at ? '&' : '?'}${name}=`,
      value,
    })),
  ]
}

export const headerLines = (headers: Example['headers']): Line[] =>
  headers.map(([name, value]) => ({ part: 'header', path: name, name: `${name}: `, value }))

/** JSON is indented unless it is wanted `raw`. */
export function bodyLines(body: Example['body'], raw = false): Line[] {
  if (!body) return []
  if (body.encoding === 'base64') {
    const size = Math.floor(body.content.replace(/=+$/, '').length * 0.75)
    const remark: Line = { part: 'body', kind: 'remark', value: `${figureOf(size, 'byte')}, shown as base64` }
    return [remark, { part: 'body', value: body.content }]
  }
  const json = raw ? undefined : jsonIn(body.content)
  if (json !== undefined) return jsonLines(json)
  return body.content.split(/\r?\n/).map((value) => ({ part: 'body', value }))
}

export function jsonLines(value: Json, steps: ValuePath = [], name?: string, end?: string): Line[] {
  const place = { part: 'body', path: formatPath(steps), depth: steps.length }
  const members = isArray(value) ? [...value.entries()] : isObject(value) ? entriesOf(value) : []
  if (!members.length) {
    const kind = typeof value === 'string' ? 'string' : isArray(value) || isObject(value) ? undefined : 'literal'
    return [{ ...place, name, value: stringifyJson(value), kind, end }]
  }
  const inner = members.flatMap(([step, member], at) => {
    const key = typeof step === 'string' ? `${JSON.stringify(step)}: ` : undefined
    return jsonLines(member, [...steps, step], key, at < members.length - 1 ? ',' : '')
  })
  const [open, close] = isArray(value) ? ['[', ']'] : ['{', '}']
  return [{ ...place, name, value: open }, ...inner, { ...place, value: close, end }]
}

export const indented = (json: Json): string =>
  jsonLines(json)
    .map(({ depth = 0, name = '', value, end = '' }) => '  '.repeat(depth) + name + value + end)
    .join('\n')

/** Whether the mismatch lies on this line, or on a value that holds it. */
export function concerns({ part, path }: Mismatch, line: Line): boolean {
  if (line.part === 'start') return part === 'method' || part === 'path'
  if (line.part !== part) return false
  if (line.path === undefined || !path) return true
  if (part === 'header') return line.path.toLowerCase() === path.toLowerCase()
  if (part !== 'body') return line.path === path
  const [outer, inner] = [parsePath(path), parsePath(line.path)]
  return outer?.every((step, at) => (step === ANY ? inner?.[at] !== undefined : step === inner?.[at])) ?? false
}
