// From a value to the text of a parameter. Nothing is percent-encoded here.
import { mediaKindOf } from '../http/media-type.ts'
import { entriesOf, isArray, isObject, type Json, stringifyJson, textOf } from '../json/value.ts'
import { itemSchemas, keywordOf } from '../json-schema/shape.ts'
import { writeBrackets } from './brackets.ts'
import { DELIMITERS, delimiterOf, type Parameter } from './style.ts'
import { type Expectation, expectationOf } from './typed.ts'

const plain = (value: Json): string => (value === null ? '' : textOf(value))

const documentOf = (value: Json, mediaType: string): string =>
  mediaKindOf(mediaType) === 'json' ? stringifyJson(value) : textOf(value)

/** A list within a list is joined by its own `collectionFormat`. */
function itemsOf(items: readonly Json[], { shape }: Expectation): string[] {
  return items.map((item, at) => {
    if (!isArray(item)) return plain(item)
    const expected = expectationOf(itemSchemas(shape, at))
    return itemsOf(item, expected).join(delimiterOf(keywordOf(expected.shape, 'collectionFormat')))
  })
}

function piecesOf(value: Json, { explode, schema }: Parameter): string[] {
  if (isArray(value)) return itemsOf(value, expectationOf([schema]))
  if (!isObject(value)) return [plain(value)]
  return entriesOf(value).flatMap(([key, item]) => (explode ? `${key}=${plain(item)}` : [key, plain(item)]))
}

/** A path segment, or the line of a header. */
export function writeText(value: Json, parameter: Parameter): string {
  const { style, explode, mediaType } = parameter
  if (mediaType !== undefined) return documentOf(value, mediaType)
  if (style === 'label') return `.${piecesOf(value, parameter).join(explode ? '.' : ',')}`
  if (style !== 'matrix') return piecesOf(value, parameter).join(DELIMITERS[style])
  const pairs = writeFields(value, parameter).flatMap(([key, texts]) => texts.map((text) => [key, text]))
  return pairs.map(([key, text]) => (text ? `;${key}=${text}` : `;${key}`)).join('')
}

/** The fields of a query or a form, or cookies. */
export function writeFields(value: Json, parameter: Parameter): [string, string[]][] {
  const { name, style, explode, mediaType } = parameter
  if (mediaType !== undefined) return [[name, [documentOf(value, mediaType)]]]
  if (style === 'deepObject') return writeBrackets(name, value)
  if (!explode) return [[name, [piecesOf(value, parameter).join(DELIMITERS[style])]]]
  const fields: [string, string[]][] = isObject(value)
    ? entriesOf(value).map(([key, item]) => [key, isArray(item) ? item.map(plain) : [plain(item)]])
    : [[name, piecesOf(value, parameter)]]
  return fields.filter(([, texts]) => texts.length > 0)
}
