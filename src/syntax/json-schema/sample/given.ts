// The values that a schema offers itself.
import { isNumber, isObject, type Json, keysOf, literalOf } from '../../json/value.ts'
import { resolved } from '../schema.ts'
import { listOf, type Part, type Shape } from '../shape.ts'

/** Examples, then defaults, then listed values. A later `variant` starts further on. Null says too little to be one. */
export function givenValues(shape: Shape, variant: number): Json[] {
  const examples = shape.flatMap((part) => examplesOf(part).filter((value) => !isObject(value) || isWhole(part, shape)))
  const defaults = shape.map(({ json }) => json.default ?? null).filter((value) => !isEmpty(value))
  const listed = shape.flatMap(({ json }) => (json.const === undefined ? listOf(json.enum) : [json.const]))
  const values = [...new Set([...examples, ...defaults, ...listed])].filter((value) => value !== null)
  // An example would be the same in each variant, so the later ones do without.
  const rotated = variant === 0 ? values : [...listed.slice(variant), ...listed.slice(0, variant)]
  // YAML makes a number of an unquoted `example: 12345`, whatever the type beside it.
  return rotated.flatMap((value): Json[] => (isNumber(value) ? [value, literalOf(value)] : [value]))
}

/** One that is only a reference stands for its target, and for nothing if it has none. */
const examplesOf = ({ json, file }: Part): Json[] =>
  [json.example, json['x-example'], ...listOf(json.examples)]
    .map((value) => (isObject(value) && keysOf(value).length === 1 ? resolved({ json: value, file })?.json : value))
    .filter((value) => value !== undefined)

/** The example of a base lacks the fields that its heir adds. */
const isWhole = (part: Part, shape: Shape): boolean =>
  part.json.allOf !== undefined || shape.every((other) => other === part || other.json.properties === undefined)

const isEmpty = (value: Json): boolean =>
  value === '' || (typeof value === 'object' && value !== null && Object.keys(value).length === 0)
