// Where a schema leaves a choice: its alternatives, its conditions, and the heirs that a discriminator names.
import type { Json } from '../../json/value.ts'
import { alternativesOf, discriminatingField, isSameSchema, listedKinds } from '../discriminator.ts'
import type { Schema } from '../schema.ts'
import { listOf, type Part, type Shape, shapeOf, typesOf } from '../shape.ts'

/** One way to settle a choice. */
export interface Option {
  /** What the value must then fit too. */
  readonly schemas: readonly Schema[]
  /** The discriminator's field and value. */
  readonly tag?: readonly [string, string]
}

export interface Choice {
  /** The piece of the schema that poses it. */
  readonly source: Json
  readonly options: readonly Option[]
}

/** The first choice that is not yet `settled`. */
export function openChoice(shape: Shape, settled: readonly Json[]): Choice | undefined {
  for (const part of shape) {
    const { json, file } = part
    for (const source of [json.oneOf, json.anyOf]) {
      if (source === undefined || listOf(source).length === 0 || settled.includes(source)) continue
      return { source, options: alternatives(listOf(source), part, shape) }
    }
    if (settled.includes(json)) continue
    if (json.discriminator !== undefined && alternativesOf(part).length === 0) {
      return { source: json, options: heirs(part, shape) }
    }
    if (json.if !== undefined) {
      const ways = [[json.if, json.then ?? true], [json.else ?? true]]
      return { source: json, options: ways.map((way) => ({ schemas: way.map((json) => ({ json, file })) })) }
    }
  }
  return undefined
}

const isIn = (shape: Shape, schema: Schema): boolean => shape.some((part) => isSameSchema(part, schema))

function alternatives(listed: readonly Json[], part: Part, shape: Shape): Option[] {
  const field = discriminatingField(part)
  const kinds = field === undefined ? [] : [...listedKinds(part)]
  const schemas = listed.map((json) => ({ json, file: part.file }))
  // An heir that has taken in its base has chosen itself.
  const chosen = schemas.filter((schema) => isIn(shape, schema))
  const isNull = (schema: Schema): boolean => typesOf(shapeOf([schema])).join() === 'null'
  const ordered = chosen.length > 0 ? chosen : schemas.toSorted((a, b) => Number(isNull(a)) - Number(isNull(b)))
  return ordered.map((schema) => {
    const value = kinds.find(([, kind]) => isSameSchema(kind, schema))?.[0]
    return field === undefined || value === undefined
      ? { schemas: [schema] }
      : { schemas: [schema], tag: [field, value] }
  })
}

/** An heir says its own name. A base becomes one of the kinds in its mapping, or else says its own. */
function heirs(base: Part, shape: Shape): Option[] {
  const field = discriminatingField(base)
  if (field === undefined) return [{ schemas: [] }]
  const kinds = [...listedKinds(base)]
  const named = shape.filter(
    (part) => part.name !== undefined && shapeOf([part]).some(({ json }) => json === base.json),
  )
  for (const part of named) {
    const mapped = kinds.find(([, kind]) => isSameSchema(kind, part))?.[0]
    if (mapped !== undefined || part !== base) return [{ schemas: [], tag: [field, mapped ?? (part.name as string)] }]
  }
  const options = kinds.map(([value, kind]): Option => ({ schemas: [kind], tag: [field, value] }))
  return [...options, base.name === undefined ? { schemas: [] } : { schemas: [], tag: [field, base.name] }]
}
