// Tries values for a schema, likeliest first, until one is valid.
import { BudgetError, spend, stepsLeft } from '../../../base/budget.ts'
import { isArray, type Json, stringifyJson } from '../../json/value.ts'
import { isInvalid } from '../fault.ts'
import { identityOf } from '../keywords/values.ts'
import type { Direction, Schema } from '../schema.ts'
import { isNullable, keywordOf, type Shape, shapeOf, typesOf } from '../shape.ts'
import { validate } from '../validate.ts'
import { openChoice } from './choices.ts'
import { givenValues } from './given.ts'
import { booleanForName, textForFormat } from './plausible.ts'
import { numbersFor, textsFor } from './scalars.ts'
import { arraysFor, type Made, type MemberMaker, objectsFor, type Wish } from './structures.ts'

export interface Plan {
  /** Below this many levels of objects, only required fields are made. */
  readonly optionalDepth: number
  /** How many values may be made, those that are thrown away included. */
  readonly values: number
}

export class TooLargeError extends Error {}

const DEEPEST = 64
const CHARACTERS_PER_VALUE = 100
const ANY_TYPE = ['object', 'string', 'integer', 'boolean', 'array', 'null']

export class Maker implements MemberMaker {
  readonly direction: Direction
  private readonly optionalDepth: number
  private valuesLeft: number
  /** The objects and arrays that are being made, outermost first. */
  private readonly open: Shape[] = []
  private objectDepth = 0

  constructor(direction: Direction, plan: Plan) {
    this.direction = direction
    this.optionalDepth = plan.optionalDepth
    this.valuesLeft = plan.values
  }

  /** The first valid value, or else the likeliest. Undefined at a cycle. Throws `TooLargeError` or `BudgetError`. */
  make(schemas: readonly Schema[], wish: Wish): Made | undefined {
    this.count(1)
    let likeliest: Made | undefined
    for (const value of this.candidates(schemas, wish, [])) {
      if (typeof value === 'string') this.count(Math.floor(value.length / CHARACTERS_PER_VALUE))
      if (wish.unlike?.has(identityOf(value))) continue
      if (this.fits(value, schemas)) return { value, isValid: true }
      likeliest ??= { value, isValid: false }
    }
    return likeliest
  }

  /** What cannot be decided, as behind a broken reference, is as good as anything else that could be made. */
  fits(value: Json, schemas: readonly Schema[]): boolean {
    const isValid = schemas.every((schema) => !isInvalid(validate(value, schema, this.direction)))
    if (stepsLeft() < 0) throw new BudgetError()
    return isValid
  }

  private count(values: number): void {
    this.valuesLeft -= values
    if (this.valuesLeft < 0) throw new TooLargeError()
  }

  private *candidates(schemas: readonly Schema[], wish: Wish, settled: readonly Json[]): Generator<Json, undefined> {
    const shape = shapeOf(schemas)
    const given = givenValues(shape, wish.variant)
    spend(100 + given.length)
    for (const value of given) {
      if (!this.fits(value, schemas) || wish.unlike?.has(identityOf(value))) continue
      if (typeof value === 'object') this.count(Math.floor(stringifyJson(value).length / CHARACTERS_PER_VALUE))
      yield value
    }
    const choice = openChoice(shape, settled)
    if (settled.length > DEEPEST) return
    for (const { schemas: added, tag } of choice?.options ?? []) {
      const tags = tag ? new Map([tag, ...(wish.tags ?? [])]) : wish.tags
      yield* this.candidates([...schemas, ...added], { ...wish, tags }, [...settled, choice?.source as Json])
    }
    if (!choice) for (const type of typesToTry(shape)) yield* this.ofType(type, shape, wish)
    if (wish.isNeeded !== false && shape.some(({ json }) => isNullable(json))) yield null
  }

  private *ofType(type: string, shape: Shape, wish: Wish): Generator<Json, undefined> {
    const { name, variant } = wish
    if (type === 'string') yield* textsFor(shape, name, variant)
    else if (type === 'integer' || type === 'number') yield* numbersFor(shape, name, variant, type === 'integer')
    else if (type === 'boolean') yield* [booleanForName(name), !booleanForName(name)]
    else if (type === 'null') yield null
    else yield* this.structures(type === 'object', shape, wish)
  }

  /** A structure within one of its own kind is made only if it is required, and then without anything optional. */
  private *structures(isObject: boolean, shape: Shape, wish: Wish): Generator<Json, undefined> {
    const defining = shape.filter(({ json }) => json.properties ?? json.additionalProperties ?? json.items)
    const isSame = (outer: Shape): boolean => defining.every(({ json }) => outer.some((part) => part.json === json))
    const repeats = defining.length > 0 ? this.open.filter(isSame).length : 0
    if (repeats > (wish.isNeeded ? 1 : 0) || this.open.length >= DEEPEST) return
    const isFull = repeats === 0 && this.objectDepth < this.optionalDepth + (isObject ? 0 : 1)
    const values = (isObject ? objectsFor : arraysFor)(shape, wish, this, isFull)
    for (;;) {
      // Between two values, the maker is back at the level of the structure itself.
      this.open.push(shape)
      this.objectDepth += Number(isObject)
      const next = values.next()
      this.objectDepth -= Number(isObject)
      this.open.pop()
      if (next.done) return
      yield next.value
    }
  }
}

/** The types that every part allows, with null last. */
function typesToTry(shape: Shape): string[] {
  const stated = shape.flatMap(({ json }) =>
    json.type === undefined ? [] : [isArray(json.type) ? json.type : [json.type]],
  )
  const allows = (types: readonly Json[], type: string): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'))
  const types = typesOf(shape).filter((type) => ANY_TYPE.includes(type) || type === 'number')
  const common = types.filter((type) => stated.every((listed) => allows(listed, type)))
  const likely = (common.length > 0 ? common : types).toSorted((a, b) => Number(a === 'null') - Number(b === 'null'))
  if (likely.length > 0 && (stated.length > 0 || keywordOf(shape, 'not') === undefined)) return likely
  return [...new Set([...likely, ...(textForFormat(keywordOf(shape, 'format')) ? ['string'] : []), ...ANY_TYPE])]
}
