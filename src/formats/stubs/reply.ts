// What both formats say alike of a response.

import type { RequestTemplate } from '../../contract/condition.ts'
import { type HttpRequest, type HttpResponse, NONE, type Part } from '../../contract/interaction.ts'
import { exampleRequest } from '../../responding/render-request.ts'
import { fillResponse } from '../../responding/request-template.ts'
import { isSendable } from '../../responding/status.ts'
import { TOKEN } from '../../syntax/http/header-text.ts'
import type { Place } from '../place.ts'
import { bounded } from './bounded.ts'
import { parseTemplate, type TemplateScope } from './parse-template.ts'
import { type Given, textIn, wholeNumber } from './values.ts'

export function statusIn(value: Given, place: Place): Part<number> {
  const status = wholeNumber(value, place) ?? 200
  return isSendable(status) ? { value: status, rules: NONE, generators: NONE } : place.fail('must be from 200 to 599')
}

export function methodIn(value: Given, place: Place): string {
  const method = textIn(value, place)
  return TOKEN.test(method) ? method.toUpperCase() : place.fail('must be an HTTP method, such as "GET"')
}

/** Reads the templates in the headers, and makes the response's example the answer to the example request. */
export function withTemplates(
  response: HttpResponse,
  body: RequestTemplate | undefined,
  request: HttpRequest,
  scope: TemplateScope,
  place: Place,
): HttpResponse {
  const headers = response.headers.map(({ name, value }) =>
    value.map((text) => parseTemplate(text, scope, place.at('headers').at(name))),
  )
  const hasTemplatedHeader = response.headers.some(({ value }) => value.some((text) => text.includes('{{')))
  if (!body && !hasTemplatedHeader) return response
  const templates = { headers, body }
  return { ...bounded(place, () => fillResponse(response, templates, exampleRequest(request))), templates }
}
