// A value as XML, by the `xml` hints of its schema.
import { entriesOf, isArray, isObject, type Json, type JsonObject, textOf } from '../json/value.ts'
import { escapeXml } from '../xml/tree.ts'
import type { Schema } from './schema.ts'
import { fieldSchemas, itemSchemas, keywordOf, type Shape, shapeOf, widened } from './shape.ts'

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these, even as references
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Surrogate}/gu

const escaped = (value: Json): string =>
  escapeXml(textOf(value).replace(FORBIDDEN, '\ufffd')).replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`)

const safeName = (name: string): string => name.replace(/[^\p{L}\d_.-]/gu, '_').replace(/^(?![\p{L}_])/u, '_')

function hintsOf(shape: Shape): JsonObject {
  const hints = keywordOf(shape, 'xml')
  return isObject(hints) ? hints : {}
}

/** A name with its prefix, and the attribute that declares its namespace. */
function naming({ name, prefix, namespace }: JsonObject, usual: string): { name: string; declaration: string } {
  const written = typeof name === 'string' ? name : usual
  const [, lead = prefix, local = written] = (typeof name === 'string' && /^([^:]+):(.+)$/.exec(name)) || []
  const short = typeof lead === 'string' && lead ? safeName(lead) : ''
  return {
    name: short ? `${short}:${safeName(local)}` : safeName(local),
    declaration: typeof namespace === 'string' ? ` xmlns${short && `:${short}`}="${escaped(namespace)}"` : '',
  }
}

function elements(value: Json, shape: Shape, usualName: string, isOutermost = false): string {
  const hints = hintsOf(shape)
  const { name, declaration } = naming(hints, usualName)
  if (isArray(value)) {
    const isWrapped = hints.wrapped === true || isOutermost
    const items = value.map((item, at) => {
      const inner = widened(shapeOf(itemSchemas(shape, at)))
      const itemName = isOutermost
        ? (nameOf(inner) ?? 'item')
        : isWrapped && typeof hints.name === 'string'
          ? hints.name
          : usualName
      return elements(item, inner, itemName, isArray(item))
    })
    return isWrapped ? `<${name}${declaration}>${items.join('')}</${name}>` : items.join('')
  }
  if (!isObject(value)) return `<${name}${declaration}${value === null ? '/>' : `>${escaped(value)}</${name}>`}`
  const attributes = new Map([[declaration.split('=')[0], declaration]])
  let content = ''
  for (const [key, item] of entriesOf(value)) {
    const inner = widened(shapeOf(fieldSchemas(shape, key)))
    if (hintsOf(inner).attribute !== true) content += elements(item, inner, key)
    else if (item !== null) {
      const own = naming(hintsOf(inner), key)
      if (own.name.includes(':')) attributes.set(own.declaration.split('=')[0], own.declaration)
      attributes.set(own.name, ` ${own.name}="${escaped(item)}"`)
    }
  }
  return `<${name}${[...attributes.values()].join('')}>${content}</${name}>`
}

const nameOf = (shape: Shape): string | undefined => shape.find((part) => part.name)?.name

/** A whole document. Without a hint, its root has the name of the schema. */
export function xmlOf(value: Json, schema: Schema): string {
  const shape = widened(shapeOf([schema]))
  return `<?xml version="1.0" encoding="UTF-8"?>\n${elements(value, shape, nameOf(shapeOf([schema])) ?? 'root', true)}`
}
