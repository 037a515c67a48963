// Objects and arrays that may fit a shape, fullest first. The caller checks each.
import { entriesOf, isObject, type Json, objectOf } from '../../json/value.ts'
import { identityOf } from '../keywords/values.ts'
import type { Direction, Schema } from '../schema.ts'
import {
  countsOf,
  fieldSchemas,
  isHidden,
  itemSchemas,
  keywordOf,
  listOf,
  propertyNamesOf,
  type Shape,
  schemasAt,
  shapeOf,
  tupleOf,
} from '../shape.ts'

/** What is wanted of a value, beside its schema. */
export interface Wish {
  /** Of its field. */
  readonly name: string
  /** Each gives another value, where the schema has room. */
  readonly variant: number
  /** Whether what holds it would be invalid without it. */
  readonly isNeeded?: boolean
  /** The identities of values that it must differ from. */
  readonly unlike?: ReadonlySet<string> | undefined
  /** The values of discriminators, by field. */
  readonly tags?: ReadonlyMap<string, string> | undefined
}

export interface Made {
  readonly value: Json
  readonly isValid: boolean
}

export interface MemberMaker {
  readonly direction: Direction
  make(schemas: readonly Schema[], wish: Wish): Made | undefined
  fits(value: Json, schemas: readonly Schema[]): boolean
}

/** How many optional fields are tried singly, to tell an object from the alternatives that it must not fit. */
const SINGLE_TRIES = 20
/** How many made-up keys may prove useless. */
const SPARE_KEYS = 10

export function* objectsFor(shape: Shape, wish: Wish, maker: MemberMaker, isFull: boolean): Generator<Json, undefined> {
  const isShown = (name: string): boolean => !isHidden(shapeOf(fieldSchemas(shape, name)), maker.direction)
  const stated = shape.flatMap(({ json }) => listOf(json.required)).filter((name) => typeof name === 'string')
  const required = new Set(withDependents(shape, [...stated, ...(wish.tags?.keys() ?? [])]).filter(isShown))
  const listed = propertyNamesOf(shape).filter(isShown)
  const made = new Map<string, Made | undefined>()
  const fieldFor = (name: string): Made | undefined => {
    if (!made.has(name)) made.set(name, makeField(shape, name, wish, required.has(name), maker))
    return made.get(name)
  }
  const objectWith = (optional: readonly string[]): Json => {
    const names = new Set([...required, ...withDependents(shape, optional)])
    const ordered = [...new Set([...listed.filter((name) => names.has(name)), ...names])]
    return objectOf(ordered.flatMap((name) => (fieldFor(name) ? [[name, fieldFor(name)?.value as Json] as const] : [])))
  }
  const least = Math.max(isFull && listed.length === 0 && isMap(shape) ? 1 : 0, ...countsOf(shape, 'minProperties'))
  const most = Math.min(...countsOf(shape, 'maxProperties'))
  const optional = listed.filter((name) => !required.has(name))
  /** Valid fields up to a total, with keys made up only as far as `minProperties` asks. */
  const upTo = (total: number): string[] => {
    const names = new Set(required)
    for (const name of optional) if (names.size < total && fieldFor(name)?.isValid) names.add(name)
    for (let at = 0, spare = SPARE_KEYS; names.size < least && spare > 0; at++) {
      const key = madeUpKey(shape, at, maker)
      if (!names.has(key) && fieldFor(key)?.isValid) names.add(key)
      else spare--
    }
    return [...names]
  }
  if (isFull) yield objectWith(upTo(most))
  yield objectWith(upTo(least))
  for (const name of optional.slice(0, SINGLE_TRIES)) if (fieldFor(name)?.isValid) yield objectWith([name])
}

function makeField(shape: Shape, name: string, wish: Wish, isNeeded: boolean, maker: MemberMaker): Made | undefined {
  const schemas = fieldSchemas(shape, name)
  const tag = wish.tags?.get(name)
  if (tag !== undefined && maker.fits(tag, schemas)) return { value: tag, isValid: true }
  return maker.make(schemas, { name, variant: wish.variant, isNeeded })
}

function withDependents(shape: Shape, names: readonly string[]): string[] {
  const needs = shape.flatMap(({ json }) =>
    [json.dependentRequired, json.dependencies].filter(isObject).flatMap(entriesOf),
  )
  const all = new Set(names)
  for (const name of all) {
    for (const [, need] of needs.filter(([key]) => key === name)) {
      for (const other of listOf(isObject(need) ? need.required : need)) if (typeof other === 'string') all.add(other)
    }
  }
  return [...all]
}

const isMap = (shape: Shape): boolean =>
  shape.some(({ json }) => [json.additionalProperties, json.patternProperties].some(saysSomething))

const saysSomething = (schema: Json | undefined): boolean => isObject(schema) && Object.keys(schema).length > 0

function madeUpKey(shape: Shape, variant: number, maker: MemberMaker): string {
  const patterns = shape.flatMap(({ json, file }) =>
    Object.keys(isObject(json.patternProperties) ? json.patternProperties : {}).map((pattern) => ({
      json: { pattern },
      file,
    })),
  )
  const rules = [...schemasAt(shape, 'propertyNames'), ...patterns.slice(0, 1)]
  const usual = `key${variant + 1}`
  if (!rules[0] || maker.fits(usual, rules)) return usual
  const key = maker.make([{ json: { type: 'string' }, file: rules[0].file }, ...rules], { name: 'key', variant })?.value
  return typeof key === 'string' ? key : usual
}

export function* arraysFor(shape: Shape, wish: Wish, maker: MemberMaker, isFull: boolean): Generator<Json, undefined> {
  const contained = schemasAt(shape, 'contains')
  const containing = contained.length > 0 ? Math.max(1, ...countsOf(shape, 'minContains')) : 0
  const positions = Math.max(0, ...shape.map(({ json }) => tupleOf(json).first.length))
  const least = Math.max(containing && positions + containing, ...countsOf(shape, 'minItems'))
  const isDescribed = itemSchemas(shape, 0).some(({ json }) => saysSomething(json))
  const usual = isFull && isDescribed ? Math.max(1, positions) : 0
  const length = Math.min(Math.max(least, usual), ...countsOf(shape, 'maxItems'))
  const unlike = keywordOf(shape, 'uniqueItems') === true ? new Set<string>() : undefined
  const name = wish.name.replace(/(?<![su])s$/, '')
  const items: Json[] = []
  for (let at = 0; at < length; at++) {
    const schemas = [...itemSchemas(shape, at), ...(at >= positions && at < positions + containing ? contained : [])]
    const isNeeded = at < least
    const item = maker.make(schemas, { name, variant: wish.variant + (unlike ? at : 0), isNeeded, unlike })
    if (!item || (!item.isValid && !isNeeded)) break
    unlike?.add(identityOf(item.value))
    items.push(item.value)
  }
  yield items
  if (items.length > least) yield items.slice(0, least)
}
