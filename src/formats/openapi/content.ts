// Data as the body of a media type.

import type { Body } from '../../contract/interaction.ts'
import { mediaKindOf } from '../../syntax/http/media-type.ts'
import { formatQuery } from '../../syntax/http/url.ts'
import { isArray, isObject, type Json, textOf } from '../../syntax/json/value.ts'
import type { Schema } from '../../syntax/json-schema/schema.ts'
import { resolved } from '../../syntax/json-schema/schema.ts'
import { xmlOf } from '../../syntax/json-schema/xml.ts'
import { writeForm } from '../../syntax/parameters/form.ts'
import { bodyOf, fileContent } from '../stubs/parts.ts'
import { valueAt } from './document.ts'
import type { Example } from './examples.ts'

const BOUNDARY = 'pacthost-boundary-7d1f'

/** A range such as `text/*` cannot be sent, so one of its types stands for it. */
export function concreteType(type: string): string {
  if (!type.includes('*')) return type
  if (type.startsWith('text/')) return 'text/plain'
  if (type.startsWith('multipart/')) return 'multipart/form-data'
  if (type.startsWith('image/')) return 'image/png'
  if (type.endsWith('+xml')) return 'application/xml'
  return /^(?:\*|application)\/|^\*$/.test(type) ? 'application/json' : 'application/octet-stream'
}

/** `example` is data already: a string in it is a string, also in JSON. */
export function bodyFrom(example: Example, declaredType: string, schema: Schema, encoding?: Json): Body {
  const type = concreteType(declaredType)
  if (example.bytes) return bodyOf(fileContent(example.bytes, type), type)
  const { value } = example
  const kind = mediaKindOf(type)
  const asText = (text: string, contentType = type): Body => bodyOf({ kind: 'text', text }, contentType)
  if (kind === 'json') return bodyOf({ kind: 'json', json: value }, type)
  if (kind === 'xml' && !(typeof value === 'string' && /^\s*</.test(value))) return asText(xmlOf(value, schema))
  if (kind === 'form' && isObject(value)) return asText(formatQuery(writeForm(value, schema, encoding)))
  if (kind !== 'multipart' || !isObject(value)) return asText(textOf(value))
  return asText(multipartOf(value, schema), `${type.replace(/;.*/s, '')}; boundary=${BOUNDARY}`)
}

function multipartOf(fields: Readonly<Record<string, Json>>, schema: Schema): string {
  const properties = valueAt(resolved(schema), 'properties')
  const parts = Object.entries(fields).flatMap(([name, value]) => {
    const declared = isObject(properties) ? textOf(properties[name] ?? '') : ''
    const quotedName = `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`
    const file = /"format":"binary"|"type":"file"|"contentMediaType"/.test(declared) ? `; filename=${quotedName}` : ''
    return (isArray(value) ? value : [value]).map((item) => {
      const type = isObject(item) || isArray(item) ? 'Content-Type: application/json\r\n' : ''
      return `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${quotedName}${file}\r\n${type}\r\n${textOf(item)}\r\n`
    })
  })
  return `${parts.join('')}--${BOUNDARY}--\r\n`
}
