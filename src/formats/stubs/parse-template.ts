// The part of Handlebars that takes values from the request. Nothing is evaluated: each expression is looked up.

import { cut } from '../../base/words.ts'
import type { RequestTemplate, RequestValue, Subject } from '../../contract/condition.ts'
import { field, isArray, isObject, type Json, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { jsonPathIn, xPathIn } from './languages.ts'

export interface TemplateScope {
  /** The positions of a path template's variables. */
  readonly segments?: ReadonlyMap<string, number> | undefined
  /** The mapping's `transformerParameters`. */
  readonly parameters?: Json | undefined
  /** Lower-case names of the headers that are known to have several values. */
  readonly lists?: ReadonlySet<string> | undefined
}

const LONGEST_EXPRESSION = 2_000
const WORD = /(?:\w+=)?(?:'[^']*'|"[^"]*")|(?:\[[^\]]*\]|[^\s[])+|\S/g
const STEP = /\[([^\]]*)\]|([^.[\]]+)/g
const WHOLE: Readonly<Record<string, Subject>> = {
  url: { of: 'url' },
  path: { of: 'path' },
  method: { of: 'method' },
  body: { of: 'body' },
}
const NAMED = { query: 'query', headers: 'header', cookies: 'cookie' } as const
const BODY: RequestValue = { subject: { of: 'body' }, index: 0, as: 'text' }

/** Whether a text was plainly written to be filled from the request. */
export const refersToRequest = (text: string): boolean => /\{\{[^{}]{0,200}?\b(?:request\.|jsonpath this)/.test(text)

export function parseTemplate(text: string, scope: TemplateScope, place: Place): RequestTemplate {
  const pieces: (string | RequestValue)[] = []
  let at = 0
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', at)) {
    const start = open + (text[open + 2] === '{' ? 3 : 2)
    const close = text.indexOf('}}', start)
    if (close < 0 || close - start > LONGEST_EXPRESSION)
      place.unsupported('a template with a "{{" that is never closed')
    if (text[open - 1] === '\\') place.unsupported('a template with an escaped "{{"')
    pieces.push(text.slice(at, open), expression(text.slice(start, close).trim(), scope, place))
    at = close + 2
    if (start - open === 2) continue
    if (text[at] === '}') at++
    else
      place.warn(
        'loose-syntax',
        `${cut(text.slice(open, at))} lacks its third closing brace, and was read as if it had one`,
      )
  }
  return [...pieces, text.slice(at)].filter((piece) => piece !== '')
}

function expression(source: string, scope: TemplateScope, place: Place): string | RequestValue {
  const [name = '', ...words] = source.match(WORD) ?? []
  const [input, argument = '', ...options] = words
  const path = /^(['"])(.*)\1$/s.exec(argument)?.[2]
  const ofBody = input === 'request.body' || (input === 'this' && name === 'jsonpath')
  if (name === 'escapejsonbody' && !words.length) return { ...BODY, as: 'escaped' }
  if (/^json[pP]ath$/.test(name) && ofBody && path) {
    const fallback = /^default=(['"])([^'"]*)\1$/.exec(options.join(' '))?.[2]
    if (!options.length || fallback !== undefined) return { ...BODY, jsonPath: jsonPathIn(path, place), fallback }
  }
  if (name === 'xPath' && ofBody && path && !options.length) {
    const xPath = xPathIn(path, place)
    if (/^(?:text|attribute)$/.test(xPath.steps.at(-1)?.node ?? '')) return { ...BODY, xPath }
  }
  const steps = [...name.matchAll(STEP)].map(([, bracketed, bare]) => (bracketed ?? bare) as string)
  const value = words.length ? undefined : lookUp(steps, scope)
  return value ?? place.unsupported(`the template ${steps.length > 1 ? 'value' : 'helper'} {{${cut(source)}}}`)
}

function lookUp([root, ...steps]: readonly string[], scope: TemplateScope): string | RequestValue | undefined {
  if (root === 'parameters') {
    const value = steps.reduce((within, step) => (isObject(within) ? field(within, step) : undefined), scope.parameters)
    return isArray(value) || isObject(value) ? undefined : textOf(value ?? '')
  }
  const [kind = '', name, which, ...rest] = steps[0] === 'requestLine' ? steps.slice(1) : steps
  if (root !== 'request' || rest.length) return undefined
  // WireMock decodes the path and its segments, but not a path template's variables.
  const decodes = kind.startsWith('path') && /^\d*$/.test(name ?? '')
  const valueAt = (subject: Subject, index = 0): RequestValue => ({ subject, index, as: 'text', decodes })
  if (name === undefined) return Object.hasOwn(WHOLE, kind) ? valueAt(WHOLE[kind] as Subject) : undefined
  if (kind === 'path' || kind === 'pathSegments') {
    const index = /^\d{1,4}$/.test(name) ? Number(name) : scope.segments?.get(name)
    return index === undefined || which !== undefined ? undefined : valueAt({ of: 'segment', index })
  }
  const index = which === undefined || which === 'first' ? 0 : which === 'last' ? -1 : Number(which)
  if (!Object.hasOwn(NAMED, kind) || !Number.isInteger(index)) return undefined
  const isList = kind === 'headers' && (index > 0 || scope.lists?.has(name.toLowerCase()))
  return valueAt({ of: isList ? 'headerItem' : NAMED[kind as keyof typeof NAMED], name }, index)
}
