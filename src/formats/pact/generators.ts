import type { Generator, PlacedGenerator } from '../../contract/generator.ts'
import { isObject, type Json, keysOf, textOf } from '../../syntax/json/value.ts'
import type { ValuePath } from '../../syntax/json-path/value-path.ts'
import type { Place } from '../place.ts'

const number = (value: Json | undefined, fallback: number): number => (value == null ? fallback : Number(textOf(value)))

const string = (value: Json | undefined): string | undefined => (typeof value === 'string' && value ? value : undefined)

const TYPES: readonly Generator['type'][] = [
  'RandomInt',
  'RandomDecimal',
  'RandomHexadecimal',
  'RandomString',
  'RandomBoolean',
  'Regex',
  'Uuid',
  'Date',
  'Time',
  'DateTime',
  'ProviderState',
  'MockServerURL',
]

/** Some writers use another case, dashes, the name of the class, or the name that the matching rule has. */
function typeNamed(name: string): Generator['type'] | undefined {
  const simple = name.toLowerCase().replace(/[-_]|generator$/g, '')
  return simple === 'timestamp' ? 'DateTime' : TYPES.find((type) => type.toLowerCase() === simple)
}

/** Undefined when the generator is unknown or lacks what it needs. The defaults are the reference implementation's. */
export function generatorOf(spec: Json): Generator | undefined {
  if (!isObject(spec)) return undefined
  const type = typeNamed(string(spec.type) ?? '')
  const [regex, expression, format] = [spec.regex, spec.expression, spec.format].map(string)
  switch (type) {
    case 'RandomInt':
      return { type, min: number(spec.min, 0), max: number(spec.max, 10) }
    case 'RandomDecimal':
    case 'RandomHexadecimal':
      return { type, digits: number(spec.digits, 10) }
    case 'RandomString':
      return { type, size: number(spec.size, 10) }
    case 'RandomBoolean':
      return { type }
    case 'Regex':
      return regex ? { type, regex } : undefined
    case 'Uuid':
      return { type, format }
    case 'Date':
    case 'Time':
    case 'DateTime':
      return { type, format, expression }
    case 'ProviderState':
      return expression ? { type, expression, dataType: string(spec.dataType) } : undefined
    case 'MockServerURL':
      return regex ? { type, regex, example: string(spec.example) ?? '' } : undefined
    default:
      return undefined
  }
}

export function readGenerator(spec: Json, path: ValuePath, place: Place): PlacedGenerator | undefined {
  if (spec === null || (isObject(spec) && !keysOf(spec).length)) return undefined
  const generator = generatorOf(spec)
  if (generator) return { path, generator }
  const name = isObject(spec) ? string(spec.type) : undefined
  place.warn(
    'generator-fallback',
    `the generator ${JSON.stringify(name ?? '')} is unknown or incomplete, so the example is served`,
  )
  return undefined
}
