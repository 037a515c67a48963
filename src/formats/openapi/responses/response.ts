// A declared response as one that can be sent.
import { memo } from '../../../base/memo.ts'
import { undefinedOn } from '../../../base/undefined-on.ts'
import type { Body, Field } from '../../../contract/interaction.ts'
import { typeWithin } from '../../../syntax/http/accept.ts'
import { FRAMING } from '../../../syntax/http/header-text.ts'
import { mediaKindOf } from '../../../syntax/http/media-type.ts'
import type { Json } from '../../../syntax/json/value.ts'
import { type Sample, sampleOf } from '../../../syntax/json-schema/sample/sample.ts'
import { resolved, type Schema } from '../../../syntax/json-schema/schema.ts'
import { parameterOf } from '../../../syntax/parameters/style.ts'
import { writeText } from '../../../syntax/parameters/write.ts'
import { ContractError } from '../../place.ts'
import { bodyOf, fieldOf } from '../../stubs/parts.ts'
import { bodyFrom, concreteType } from '../content.ts'
import { at, type Document, membersOf, type Node } from '../document.ts'
import { dataOf, type Example, namedExample, namedExamples, plainExample } from '../examples.ts'
import { anyValue } from '../requests/given.ts'
import type { DeclaredResponse, Offer } from './declared.ts'

/** Made up, these would mislead a client about the body, or a browser about the mock. */
const NOT_MADE_UP = /^(?:content-(?:type|encoding|range|md5)|access-control-.*)$/i

const samples = memo((schema: Schema): Sample => sampleOf(schema, 'response'))

/** What an offer sends, as data; undefined when it has neither an example nor a schema. */
export function contentOf({ example, schema, type }: Offer): Example | undefined {
  if (example?.bytes) return example
  if (example) return { value: dataOf(example, concreteType(type), schema) }
  return schema && { value: samples(schema).value }
}

/** The offer itself, unless its type is a range whose usual member the caller does not take. */
export function acceptedAs(offer: Offer, accept: string | undefined): Offer {
  if (!offer.type.includes('*')) return offer
  const usual = concreteType(offer.type)
  const type = typeWithin(offer.type, usual, accept)
  return type === usual ? offer : { ...offer, type }
}

export function bodyFor(offer: Offer, content: Example | undefined, document: Document): Body | undefined {
  const { type, schema, encoding } = offer
  if (content) return bodyFrom(content, type, schema ?? anyValue({ document }), encoding)
  // No body at all would not be JSON.
  return mediaKindOf(type) === 'json' ? bodyOf({ kind: 'json', json: {} }, type) : undefined
}

export function headersOf({ node, example }: DeclaredResponse, document: Document): Field[] {
  return membersOf(at(node, 'headers')).flatMap(([name, written]) => {
    const header = resolved(written)
    if (!header || NOT_MADE_UP.test(name) || FRAMING.has(name.toLowerCase())) return []
    const parameter = parameterOf(name, 'header', header)
    const value = exampleIn(header, example, document) ?? sampleOf(parameter.schema, 'response', name).value
    return value === null ? [] : [fieldOf(name, [writeText(value, parameter)])]
  })
}

function exampleIn(header: Node, name: string | undefined, document: Document): Json | undefined {
  const named = namedExamples(header, document)
  const [, written] = named.find(([own]) => own === name) ?? named[0] ?? []
  const example = written
    ? undefinedOn([ContractError], () => namedExample(written, document, ''))
    : plainExample(header)
  return example && dataOf(example, '', undefined)
}
