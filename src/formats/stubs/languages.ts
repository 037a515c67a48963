// Reads what a stub writes in another language, and turns that language's error into the stub's problem.
import { LimitError } from '../../base/limits.ts'
import { JsonSyntaxError, parseJson } from '../../syntax/json/parse.ts'
import type { Json } from '../../syntax/json/value.ts'
import { parseJsonPath } from '../../syntax/json-path/parse.ts'
import { type JsonPath, JsonPathSyntaxError } from '../../syntax/json-path/syntax.ts'
import { checkRegex, RegexSyntaxError } from '../../syntax/regex/regex.ts'
import { type NameResolver, parseXPath } from '../../syntax/x-path/parse.ts'
import { type XPath, XPathSyntaxError } from '../../syntax/x-path/syntax.ts'
import { parseXml, type XmlElement, XmlSyntaxError } from '../../syntax/xml/tree.ts'
import type { Place } from '../place.ts'

export const validRegex = (regex: string, place: Place): string => expression(place, () => checkRegex(regex))

export const jsonPathIn = (text: string, place: Place): JsonPath => expression(place, () => parseJsonPath(text))

export const xPathIn = (text: string, place: Place, resolve?: NameResolver): XPath =>
  expression(place, () => parseXPath(text, resolve))

/** A path that is not understood may well be valid, so its stub is left out and not called broken. */
export function expression<Result>(place: Place, parse: () => Result): Result {
  try {
    return parse()
  } catch (error) {
    if (error instanceof JsonPathSyntaxError || error instanceof XPathSyntaxError) place.unsupported(error.message)
    if (error instanceof RegexSyntaxError) place.fail(error.message)
    throw error
  }
}

export const jsonIn = (text: string, place: Place): Json => document('JSON', place, () => parseJson(text))

export const xmlIn = (text: string, place: Place, keepsSpace = false): XmlElement =>
  document('XML', place, () => parseXml(text, keepsSpace))

function document<Result>(language: string, place: Place, parse: () => Result): Result {
  try {
    return parse()
  } catch (error) {
    const isInvalid = error instanceof JsonSyntaxError || error instanceof XmlSyntaxError || error instanceof LimitError
    if (isInvalid) place.fail(`is not valid ${language}: ${error.message}`)
    throw error
  }
}
