// What all of WireMock's helpers share: their surroundings, and the reading of their arguments.

import type { Random } from '../../base/random.ts'
import { TemplateError } from '../../base/template-error.ts'
import type { RequestValue } from '../../contract/condition.ts'
import type { ActualRequest } from '../../contract/exchange.ts'
import type { Helpers, Invocation } from '../../syntax/handlebars/helper.ts'
import { printed, type Value } from '../../syntax/handlebars/value.ts'
import type { Json } from '../../syntax/json/value.ts'
import type { XmlElement } from '../../syntax/xml/tree.ts'

/** All that a helper can reach. There is no way from here to a file, the environment or the network. */
export interface Host {
  readonly request: ActualRequest
  readonly random: Random
  now(): number
  baseUrl(): string
  /** The request's body as text. */
  body(): string
  /** How the template's result is written into the response. */
  readonly as: RequestValue['as']
  /** The texts that were parsed for this response, so that many paths into one body parse it once. */
  readonly jsonDocuments: Map<string, Json | undefined>
  readonly xmlDocuments: Map<string, XmlElement>
}

export type Use = Invocation<Host>

export type Family = Helpers<Host>

export function fail(message: string): never {
  throw new TemplateError(message)
}

export const required = (value: Value, what: string): string => printed(value ?? fail(`${what} is missing`))

/** The text of the block, or else of the first parameter. */
export const subjectOf = ({ block, params }: Use): string => block?.body() ?? required(params[0], 'its value')

export function wholeNumber(value: Value, what: string): number {
  const text = required(value, what)
  return /^[+-]?\d{1,15}(?:\.\d*)?$/.test(text) ? Math.trunc(Number(text)) : fail(`${what} is no whole number`)
}

export const option = ({ hash }: Use, name: string): string | undefined =>
  hash.get(name) == null ? undefined : printed(hash.get(name))

/** Gives the value, or with a name keeps it in that variable and gives nothing. */
export function givenOrKept({ variables }: Use, name: Value, value: Value): Value {
  if (name == null) return value
  variables.set(printed(name), value)
  return undefined
}

/** As Java's `trim`, which takes control characters and leaves other kinds of space. */
export function trimmed(text: string): string {
  let [start, end] = [0, text.length]
  while (start < end && text.charCodeAt(start) <= 32) start++
  while (end > start && text.charCodeAt(end - 1) <= 32) end--
  return text.slice(start, end)
}
