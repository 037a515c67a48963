import { sameBytes } from '../../base/bytes.ts'
import type { ActualResponse } from '../../contract/exchange.ts'
import type { Body, HttpResponse } from '../../contract/interaction.ts'
import { essenceOf, mediaKindOf } from '../../syntax/http/media-type.ts'
import type { Json } from '../../syntax/json/value.ts'
import type { Findings } from '../findings.ts'
import { headerExample } from '../header-example.ts'
import { isCompared } from '../headers.ts'
import { MISSING } from '../names.ts'
import { compareBinary, describeBytes } from './binary.ts'
import { type Example, exampleOf } from './example.ts'
import { compareForm } from './form.ts'
import { compareJson } from './json.ts'
import { compareMultipart } from './multipart.ts'
import { type Payload, payloadOf, Unreadable } from './payload.ts'
import { compareText } from './text.ts'
import { compareXml } from './xml.ts'

/** Compares the body of a request or response, if the contract has one. */
export function compareHttpBody(
  found: Findings,
  { body, headers }: Pick<HttpResponse, 'body' | 'headers'>,
  actual: Pick<ActualResponse, 'body' | 'header'>,
): void {
  if (!body) return
  const typeIsChecked = headers.some((header) => headerExample(header).key === 'content-type' && isCompared(header))
  compareBody(found, body, actual.body, actual.header('content-type'), typeIsChecked)
}

/** `typeIsChecked` says that a header or metadata entry has already answered for the content type. */
export function compareBody(
  found: Findings,
  expected: Body,
  bytes: Uint8Array,
  contentType: string | undefined,
  typeIsChecked: boolean,
): void {
  if (found.done) return
  found.enter('body')
  const example = exampleOf(expected)
  if (bytes.length === 0) {
    if (!allowsNoBody(example)) found.mismatch(shownExample(example), null, MISSING)
    return
  }
  if (!typeIsChecked && contentType && expected.contentType && example.kind !== 'empty') {
    const differs = essenceOf(contentType) !== essenceOf(expected.contentType) && !example.scope.has('contentType')
    if (differs) found.mismatch(expected.contentType, contentType, 'has another content type')
  }
  compareContent(found, expected, payloadOf(bytes, contentType))
}

function compareContent(found: Findings, expected: Body, actual: Payload): void {
  const example = exampleOf(expected)
  found.textual = example.kind !== 'json'
  if (example.kind === 'json') compareJson(found, example.json, actual, example.scope, expected.contentType)
  else if (example.kind === 'text') compareText(found, example.text, actual, example.scope)
  else if (example.kind === 'xml') compareXml(found, example.root, actual, example.scope)
  else if (example.kind === 'form') compareForm(found, example.fields, actual, example.scope)
  else if (example.kind === 'binary') compareBinary(found, example.bytes, actual, example.scope)
  else if (example.kind === 'multipart') {
    // A contract's own example matches even under a Content-Type that names another boundary.
    if (actual.parts() instanceof Unreadable && sameBytes(example.bytes, actual.bytes)) found.equal++
    else compareMultipart(found, example.parts, actual, example.scope, compareContent)
  } else if (!isJsonNull(actual)) found.mismatch(null, actual.text(), 'should be empty')
}

/** A contract's `"body": null` stands both for no body and for JSON's null. */
const isJsonNull = (actual: Payload): boolean =>
  actual.bytes.length === 4 && actual.text() === 'null' && mediaKindOf(actual.contentType ?? '') === 'json'

function allowsNoBody(example: Example): boolean {
  if (example.kind === 'json') return example.json === null
  if (example.kind === 'text') return example.text === ''
  if (example.kind === 'form') return example.fields.length === 0
  return example.kind === 'empty' || (example.kind === 'binary' && example.bytes.length === 0)
}

function shownExample(example: Example): Json {
  if (example.kind === 'json') return example.json
  if (example.kind === 'text') return example.text
  if (example.kind === 'xml') return `<${example.root.name}>`
  if (example.kind === 'binary') return describeBytes(example.bytes)
  if (example.kind === 'empty') return null
  return (example.kind === 'form' ? example.fields : example.parts).map(({ name }) => name)
}
