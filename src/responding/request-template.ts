// Responses that take values from the request.

import { withBudget } from '../base/budget.ts'
import { LIMITS, LimitError } from '../base/limits.ts'
import type { RequestTemplate, RequestValue } from '../contract/condition.ts'
import type { ActualRequest } from '../contract/exchange.ts'
import type { HttpResponse, ResponseTemplates } from '../contract/interaction.ts'
import { Unreadable } from '../matching/bodies/payload.ts'
import { payloadIn, spacedXml, textIn, valuesOf } from '../matching/conditions/subject.ts'
import { percentDecode } from '../syntax/http/url.ts'
import { entriesOf, isArray, isObject, type Json, stringifyJson } from '../syntax/json/value.ts'
import { operandOf, scalarText } from '../syntax/json-path/select.ts'
import { selectXml, stringValue } from '../syntax/x-path/select.ts'

/** The response with its templates filled. Throws `LimitError` or `BudgetError`. */
export function fillResponse(
  response: HttpResponse,
  templates: ResponseTemplates,
  request: ActualRequest,
): HttpResponse {
  const fill = (template: RequestTemplate): string => fillTemplate(template, request)
  const { body } = response
  return withBudget(() => ({
    ...response,
    headers: response.headers.map((header, at) => ({ ...header, value: templates.headers[at]?.map(fill) ?? [] })),
    body: body && templates.body ? { ...body, value: { kind: 'text', text: fill(templates.body) } } : body,
  }))
}

function fillTemplate(template: RequestTemplate, request: ActualRequest): string {
  let text = ''
  for (const piece of template) {
    text += typeof piece === 'string' ? piece : written(piece, valueIn(piece, request) ?? piece.fallback)
    if (text.length > LIMITS.templatedBodyBytes) throw new LimitError('templatedBodyBytes', 'The filled template')
  }
  return text
}

function valueIn({ subject, index, decodes, jsonPath, xPath }: RequestValue, request: ActualRequest): Json | undefined {
  const value = valuesOf(subject, request).at(index)
  if (value === undefined) return undefined
  if (decodes) return percentDecode(textIn(value))
  if (jsonPath) {
    const json = payloadIn(value).json()
    return json instanceof Unreadable ? undefined : operandOf(json, jsonPath)
  }
  if (!xPath) return textIn(value)
  const root = spacedXml(payloadIn(value))
  const [node] = root ? selectXml(root, xPath) : []
  return node && stringValue(node)
}

function written({ as }: RequestValue, value: Json | undefined): string {
  if (as === 'json') return stringifyJson(value ?? null)
  const text = value == null ? '' : isObject(value) ? indented(value, '') : scalarText(value)
  return as === 'escaped' ? JSON.stringify(text).slice(1, -1) : text
}

/** JSON laid out as WireMock prints it. */
function indented(value: Json, indent: string): string {
  if (isArray(value)) return value.length ? `[ ${value.map((item) => indented(item, indent)).join(', ')} ]` : '[ ]'
  if (!isObject(value)) return stringifyJson(value)
  const inner = `${indent}  `
  const lines = entriesOf(value).map(([key, member]) => `${inner}${JSON.stringify(key)} : ${indented(member, inner)}`)
  return lines.length ? `{\n${lines.join(',\n')}\n${indent}}` : '{ }'
}
