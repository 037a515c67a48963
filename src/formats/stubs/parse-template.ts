// Reads the Handlebars in a stub. It is filled by responding/request-template.ts.

import type { RequestTemplate } from '../../contract/condition.ts'
import { parseLoosePath } from '../../responding/handlebars/json.ts'
import { parseHandlebars } from '../../syntax/handlebars/parse.ts'
import { HandlebarsSyntaxError, type Program, stringIn } from '../../syntax/handlebars/tree.ts'
import type { JsonPath } from '../../syntax/json-path/syntax.ts'
import type { Place } from '../place.ts'
import { checkTemplate } from './check-template.ts'

const PLAIN_VALUE =
  /^(?:parameters|escapejsonbody|request\.(?:requestLine\.)?(?:url|path(?:Segments)?|method|body|query|headers|cookies))\b/

/** Whether a text was plainly written to be filled from the request. */
export const refersToRequest = (text: string): boolean => /\{\{[^{}]{0,200}?\b(?:request\.|jsonpath this)/.test(text)

/** As in WireMock, what lies before the first tag and after the last is out of reach of any `\` or `~`. */
export function parseTemplate(text: string, place: Place): RequestTemplate {
  const start = text.indexOf('{{')
  if (start < 0) return [text]
  const last = text.lastIndexOf('}}')
  const end = last > start ? last + 2 : text.length
  const program = programIn(text.slice(start, end), place)
  checkTemplate(program, place)
  const value = { program, jsonPath: pathIntoBody(program), as: 'text' } as const
  return [text.slice(0, start), value, text.slice(end)].filter((piece) => piece !== '')
}

function programIn(source: string, place: Place): Program {
  try {
    return parseHandlebars(source, (slip) => place.warn('loose-syntax', slip))
  } catch (error) {
    if (error instanceof HandlebarsSyntaxError) place.unsupported(error.message)
    throw error
  }
}

function pathIntoBody(program: Program): JsonPath | undefined {
  const [only] = program
  const isOne = program.length === 1 && typeof only === 'object' && only.kind === 'call'
  const path = isOne && /^json[pP]ath$/.test(only.name.source) && isPlainNode(only) && stringIn(only.params[1])
  return path ? parseLoosePath(path) : undefined
}

/** Whether a template only copies values of the request. Any other puts its stub among those with late ids. */
export const isPlain = (template: RequestTemplate): boolean =>
  template.every((piece) => typeof piece === 'string' || piece.program.every(isPlainNode))

function isPlainNode(node: Program[number]): boolean {
  if (typeof node === 'string') return true
  if (node.kind === 'block') return false
  const [input, path] = node.params
  if (!input) return PLAIN_VALUE.test(node.name.source)
  if (input.kind !== 'path' || !['request.body', 'this'].includes(input.source)) return false
  const text = stringIn(path) ?? ''
  if (node.name.source === 'xPath') return /(?:text\(\)|@[\w:*.-]+)(?:\[\d+\])?$/.test(text)
  return /^json[pP]ath$/.test(node.name.source) && text !== ''
}
