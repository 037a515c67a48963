// What both formats say alike of a response.

import { TemplateError } from '../../base/template-error.ts'
import { undefinedOn } from '../../base/undefined-on.ts'
import type { RequestTemplate } from '../../contract/condition.ts'
import { type HttpRequest, type HttpResponse, NONE, type Part } from '../../contract/interaction.ts'
import type { TemplateInput } from '../../contract/template.ts'
import { exampleRequest } from '../../responding/render-request.ts'
import { fillResponse, type TemplateScope, type Templates } from '../../responding/request-template.ts'
import { isSendable } from '../../responding/status.ts'
import { templateInput } from '../../responding/template-input.ts'
import { TOKEN } from '../../syntax/http/header-text.ts'
import type { Place } from '../place.ts'
import { bounded } from './bounded.ts'
import { isPlain, parseTemplate } from './parse-template.ts'
import { type Given, textIn, wholeNumber } from './values.ts'

export function statusIn(value: Given, place: Place): Part<number> {
  const status = wholeNumber(value, place) ?? 200
  return isSendable(status) ? { value: status, rules: NONE, generators: NONE } : place.fail('must be from 200 to 599')
}

export function methodIn(value: Given, place: Place): string {
  const method = textIn(value, place)
  return TOKEN.test(method) ? method.toUpperCase() : place.fail('must be an HTTP method, such as "GET"')
}

export const headerTemplates = ({ headers }: HttpResponse, place: Place): Templates['headers'] =>
  headers.map(({ name, value }) => value.map((text) => parseTemplate(text, place.at('headers').at(name))))

export const templatedHeaders = ({ headers }: HttpResponse): boolean[] =>
  headers.map(({ value }) => value.some((text) => text.includes('{{')))

/**
 * Reads the templates in the headers, and makes the response's example the answer to the example request.
 * That request may lack what a template needs, and the example is then the template itself.
 */
export function withTemplates(
  response: HttpResponse,
  body: RequestTemplate | undefined,
  request: HttpRequest,
  scope: TemplateScope,
  place: Place,
): HttpResponse {
  const inHeaders = templatedHeaders(response)
  if (!body && !inHeaders.includes(true)) return response
  const headers = headerTemplates(response, place)
  const fill = (input: TemplateInput): HttpResponse => fillResponse(response, { headers, body }, scope, input)
  const example = bounded(place, () =>
    undefinedOn([TemplateError], () => fill(templateInput('', { request: exampleRequest(request), seed: 'example' }))),
  )
  const arePlain = [body ?? [], ...headers.flat()].every(isPlain)
  return { ...(example ?? response), templates: { inHeaders, inBody: body !== undefined, isPlain: arePlain, fill } }
}
