// The calls on a value whose result is plain from the text. Each gives undefined for any other call.
import { isNumber, textOf } from '../../../syntax/json/value.ts'
import { isKind, isScalar, type Pattern, type Value } from './values.ts'

const TYPES: ReadonlyMap<string, Pattern['type']> = new Map([
  ['asString', 'string'],
  ['asBooleanType', 'boolean'],
  ...['asInteger', 'asLong', 'asShort', 'asDouble', 'asFloat'].map((name) => [name, 'number'] as const),
])

export function callMethod(of: Value, name: string, args: readonly Value[]): Value | undefined {
  if (isKind(of, 'fromRequest')) return requestTemplate(name, args)
  if (args.length) return undefined
  if (isScalar(of)) {
    if (name === 'toString') return textOf(of)
    // As in `HttpStatus.OK.value()`.
    if (isNumber(of)) return name === 'value' ? of : undefined
    return typeof of === 'string' ? changedText(of, name) : undefined
  }
  const type = TYPES.get(name)
  if (of.is === 'regex') return name === 'pattern' ? of.regex : type && { ...of, type }
  if (of.is === 'matcher') return type && of
  if (of.is === 'file' && name === 'asBytes') return { ...of, as: 'bytes' }
  return of.is === 'file' && of.as !== 'bytes' && (name === 'asString' || name === 'toString') ? of : undefined
}

function changedText(text: string, name: string): string | undefined {
  if (name === 'trim') return text.trim()
  if (name === 'toUpperCase') return text.toUpperCase()
  if (name === 'toLowerCase') return text.toLowerCase()
  if (name === 'stripMargin') return text.replace(/^[ \t]*\|/gm, '')
  // As in `HttpMethod.GET.name()`.
  return name === 'name' && /^[A-Z]+$/.test(text) ? text : undefined
}

/** The template that Spring writes for `fromRequest().name(…)`. */
function requestTemplate(name: string, args: readonly Value[]): string | undefined {
  if (!args.every(isScalar)) return undefined
  const isRaw = /^raw[A-Z]/.test(name)
  const part = isRaw ? name.slice(3).toLowerCase() : name
  const [key, index = '0'] = args.map(textOf)
  const expressions: Readonly<Record<string, string>> = {
    'url 0': 'request.url',
    'path 0': 'request.path',
    'path 1': `request.path.[${key}]`,
    'query 1': `request.query.${key}.[0]`,
    'query 2': `request.query.${key}.[${index}]`,
    'header 1': `request.headers.${key}.[0]`,
    'header 2': `request.headers.${key}.[${index}]`,
    'cookie 1': `request.cookies.${key}`,
    'body 0': isRaw ? 'request.body' : 'escapejsonbody',
    'body 1': `jsonPath request.body '${key}'`,
  }
  const expression = expressions[`${part} ${args.length}`]
  return expression && (isRaw ? `{{${expression}}}` : `{{{${expression}}}}`)
}
