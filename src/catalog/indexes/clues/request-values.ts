// The values of a request that clues are about.
import { utf8Text } from '../../../base/bytes.ts'
import type { ActualRequest } from '../../../contract/exchange.ts'
import { payloadOf, Unreadable } from '../../../matching/bodies/payload.ts'
import { textIn, valuesOf } from '../../../matching/conditions/subject.ts'
import { entriesOf, isArray, isObject, type Json, textOf } from '../../../syntax/json/value.ts'
import type { XmlElement } from '../../../syntax/xml/tree.ts'
import type { Source } from './clue.ts'

/** `text` is undefined for a value that holds others, whose text depends on how it is compared. */
export type Visit = (name: string, text: string | undefined) => void

/** Visits every value of one source. May throw `LimitError`. */
export function visitValues(source: Source, request: ActualRequest, visit: Visit): void {
  const body = payloadOf(request.body, request.header('content-type'))
  if (source === 'query' || source === 'form') {
    for (const [name, values] of source === 'query' ? request.query : body.form()) {
      for (const value of values) visit(name, value)
    }
  } else if (source === 'json') {
    const json = body.json()
    if (!(json instanceof Unreadable)) visitJson('', json, visit)
  } else if (source === 'xml') {
    const root = body.xml()
    if (!(root instanceof Unreadable)) visitElement(root, visit)
  } else {
    for (const value of valuesOf(source, request)) visit('', textIn(value))
    // An example's own UTF-8 matches under any label.
    if (source.of === 'body' && utf8Text(body.bytes) !== body.text()) visit('', utf8Text(body.bytes))
  }
}

function visitJson(name: string, value: Json, visit: Visit): void {
  visit(name, isArray(value) || isObject(value) ? undefined : textOf(value))
  if (isObject(value)) for (const [key, member] of entriesOf(value)) visitJson(key, member, visit)
  else if (isArray(value)) {
    const itemName = `${name}[]`
    for (const item of value) visitJson(itemName, item, visit)
  }
}

function visitElement({ local, text, attributes, children }: XmlElement, visit: Visit): void {
  visit(local, children.length ? undefined : text)
  for (const attribute of attributes) visit(`@${attribute.local}`, attribute.value)
  for (const child of children) visitElement(child, visit)
}
