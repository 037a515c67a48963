// Responses that take values from the request.

import { withBudget } from '../base/budget.ts'
import { TemplateError } from '../base/template-error.ts'
import type { RequestTemplate, RequestValue } from '../contract/condition.ts'
import { type HttpResponse, NONE, type Part } from '../contract/interaction.ts'
import type { PlacedRules } from '../contract/rule.ts'
import type { TemplateInput } from '../contract/template.ts'
import { textIn, valuesOf } from '../matching/conditions/subject.ts'
import { render } from '../syntax/handlebars/render.ts'
import { joined, printed, type Value } from '../syntax/handlebars/value.ts'
import { type Json, stringifyJson } from '../syntax/json/value.ts'
import { JsonPathSyntaxError } from '../syntax/json-path/syntax.ts'
import { RegexSyntaxError } from '../syntax/regex/syntax.ts'
import { XPathSyntaxError } from '../syntax/x-path/syntax.ts'
import type { Host } from './handlebars/arguments.ts'
import { HELPERS } from './handlebars/helpers.ts'
import { jsonOf } from './handlebars/json.ts'
import { type RequestShape, requestModel } from './handlebars/request-model.ts'
import { membersOf } from './handlebars/values.ts'

/** What a stub gives its templates, besides the request itself. */
export interface TemplateScope extends RequestShape {
  /** The mapping's `transformerParameters`. */
  readonly parameters?: Json | undefined
}

export interface Templates {
  /** For each of the response's headers, one per value. */
  readonly headers: readonly (readonly RequestTemplate[])[]
  readonly body: RequestTemplate | undefined
}

const SAME_TYPE: readonly PlacedRules[] = [{ path: NONE, rules: [{ match: 'type' }], combine: 'AND' }]

/**
 * The response with its templates filled. A part that drew on chance, the clock or the mock's address gets a type rule,
 * since no provider could give the same text. Throws `TemplateError`, `LimitError` or `BudgetError`.
 */
export function fillResponse(
  response: HttpResponse,
  templates: Templates,
  scope: TemplateScope,
  input: TemplateInput,
): HttpResponse {
  let draws = 0
  const host = hostOf(input, () => draws++)
  function filled<Whole extends Part<unknown>>(part: Whole, fill: () => Whole['value']): Whole {
    const before = draws
    const value = fill()
    return { ...part, value, rules: draws > before && !part.rules.length ? SAME_TYPE : part.rules }
  }
  const { body } = response
  const bodyTemplate = templates.body
  return withBudget(() => ({
    ...response,
    headers: response.headers.map((header, at) =>
      filled(header, () => templates.headers[at]?.map((template) => textOf(template, scope, host)) ?? []),
    ),
    body:
      body && bodyTemplate
        ? filled(body, () => ({ kind: 'text' as const, text: textOf(bodyTemplate, scope, host) }))
        : body,
  }))
}

/** Throws as `fillResponse` does. */
export const fillTemplate = (template: RequestTemplate, scope: TemplateScope, input: TemplateInput): string =>
  withBudget(() =>
    textOf(
      template,
      scope,
      hostOf(input, () => {}),
    ),
  )

function hostOf({ request, random, now, baseUrl }: TemplateInput, onDraw: () => void): Host {
  const counted =
    <Result>(draw: () => Result) =>
    (): Result => {
      onDraw()
      return draw()
    }
  return {
    request,
    random: counted(random),
    now: counted(() => now),
    baseUrl: counted(baseUrl),
    body: (): string => valuesOf({ of: 'body' }, request).map(textIn)[0] ?? '',
    as: 'text',
    jsonDocuments: new Map(),
    xmlDocuments: new Map(),
  }
}

function textOf(template: RequestTemplate, scope: TemplateScope, host: Host): string {
  const context = membersOf(
    new Map<string, Value>([
      ['request', requestModel(host, scope)],
      ['parameters', scope.parameters],
    ]),
  )
  try {
    return joined(template, (piece) => (typeof piece === 'string' ? piece : written(piece, context, host)))
  } catch (error) {
    // Paths, regexes, formats and zones may come from the request, so these can be known only now.
    if (error instanceof JsonPathSyntaxError || error instanceof XPathSyntaxError)
      throw new TemplateError(`${error.message} cannot be read`)
    if (error instanceof RegexSyntaxError) throw new TemplateError(`a regex does not compile: ${error.message}`)
    throw error instanceof RangeError ? new TemplateError(error.message) : error
  }
}

function written({ program, as }: RequestValue, context: Value, host: Host): string {
  const value = render(program, context, HELPERS, { ...host, as })
  if (as === 'json') return stringifyJson(jsonOf(value))
  const text = printed(value)
  return as === 'escaped' ? JSON.stringify(text).slice(1, -1) : text
}
