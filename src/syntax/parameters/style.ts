// How OpenAPI writes a value as text. The styles come from URI templates (RFC 6570).
import { entriesOf, isObject, type JsonObject } from '../json/value.ts'
import type { Schema } from '../json-schema/schema.ts'

export type Location = 'path' | 'query' | 'header' | 'cookie'

/** What stands between the items of a list that is not exploded. `tabDelimited` is Swagger 2's `tsv`. */
export const DELIMITERS = {
  simple: ',',
  label: ',',
  matrix: ',',
  form: ',',
  deepObject: ',',
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
} as const

export type Style = keyof typeof DELIMITERS

export interface Parameter {
  readonly name: string
  readonly location: Location
  readonly style: Style
  /** Whether each item or field is written as if it were a parameter itself. */
  readonly explode: boolean
  readonly schema: Schema
  /** From `content`: the value is a document of this type, and the style does not apply. */
  readonly mediaType?: string
}

const COLLECTION_FORMATS: ReadonlyMap<unknown, Style> = new Map([
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
] as const)

const isStyle = (name: unknown): name is Style => typeof name === 'string' && Object.hasOwn(DELIMITERS, name)

/** Swagger 2 lets each level of nested lists have its own. */
export const delimiterOf = (collectionFormat: unknown): string =>
  DELIMITERS[COLLECTION_FORMATS.get(collectionFormat) ?? 'simple']

/** Reads a Parameter or Header Object of either version. One of Swagger 2 is its own schema. */
export function parameterOf(name: string, location: Location, { json, file }: Schema): Parameter {
  const declared: JsonObject = isObject(json) ? json : {}
  const usual = location === 'query' || location === 'cookie' ? 'form' : 'simple'
  const [mediaType, media] = (isObject(declared.content) && entriesOf(declared.content)[0]) || []
  if (mediaType !== undefined) {
    const schema = { json: (isObject(media) ? media.schema : undefined) ?? true, file }
    return { name, location, style: usual, explode: false, schema, mediaType }
  }
  if (declared.schema === undefined && declared.type !== undefined) {
    const style = COLLECTION_FORMATS.get(declared.collectionFormat) ?? usual
    return { name, location, style, explode: declared.collectionFormat === 'multi', schema: { json, file } }
  }
  const style = isStyle(declared.style) ? declared.style : usual
  const explode = typeof declared.explode === 'boolean' ? declared.explode : style === 'form'
  return { name, location, style, explode, schema: { json: declared.schema ?? true, file } }
}
