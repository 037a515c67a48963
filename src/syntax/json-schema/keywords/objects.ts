// Keywords for the fields of an object.
import { spend } from '../../../base/budget.ts'
import { cut } from '../../../base/words.ts'
import { entriesOf, field, isArray, isObject, type Json, type JsonObject, keysOf } from '../../json/value.ts'
import { type Faults, faultsAmong, NO_FAULTS } from '../fault.ts'
import { regexOf } from '../pattern.ts'
import { oncePerSchema } from '../schema.ts'
import { fieldSchemas, isHidden, listOf, shapeOf } from '../shape.ts'
import { faultsOf, type Keyword, type Visit } from '../visit.ts'
import { sizeBounds } from './values.ts'

const ONE_WAY = { request: 'read-only', response: 'write-only' } as const

const forObjects =
  (judge: (argument: Json, visit: Visit, object: JsonObject) => Faults): Keyword =>
  (argument, visit): Faults =>
    isObject(visit.value) ? judge(argument, visit, visit.value) : NO_FAULTS

function namesIn(object: JsonObject): readonly string[] {
  const names = keysOf(object)
  spend(4 * names.length)
  return names
}

const isHiddenIn = {
  request: oncePerSchema((schema) => isHidden(shapeOf([schema]), 'request')),
  response: oncePerSchema((schema) => isHidden(shapeOf([schema]), 'response')),
}

function properties(schemas: Json, visit: Visit, object: JsonObject): Faults {
  if (!isObject(schemas)) return NO_FAULTS
  const { direction } = visit.walk
  return faultsAmong(namesIn(object), (name) => {
    const schema = field(schemas, name)
    if (schema === undefined) return NO_FAULTS
    const faults = visit.member(name, object[name] as Json, schema)
    if (!direction || !isHiddenIn[direction]({ json: schema, file: visit.file })) return faults
    return visit.fault(`is ${ONE_WAY[direction]}, so a ${direction} must not have it`, name, object[name])
  })
}

function patternProperties(schemas: Json, visit: Visit, object: JsonObject): Faults {
  return faultsAmong(isObject(schemas) ? entriesOf(schemas) : [], ([pattern, schema]) => {
    const regex = regexOf(pattern)
    if (!regex) return visit.undecided(`the pattern ${cut(pattern)} does not compile`)
    const names = namesIn(object).filter((name) => regex.finds(name))
    return faultsAmong(names, (name) => visit.member(name, object[name] as Json, schema))
  })
}

function additionalProperties(schema: Json, visit: Visit, object: JsonObject): Faults {
  const { properties, patternProperties } = visit.json
  const patterns = isObject(patternProperties) ? namesIn(patternProperties) : []
  const isDescribed = (name: string): boolean =>
    (isObject(properties) && Object.hasOwn(properties, name)) ||
    patterns.some((pattern) => regexOf(pattern)?.finds(name) ?? true)
  return faultsAmong(namesIn(object), (name) =>
    isDescribed(name) ? NO_FAULTS : visit.member(name, object[name] as Json, schema),
  )
}

const unevaluatedProperties = (schema: Json, visit: Visit, object: JsonObject): Faults =>
  faultsAmong(namesIn(object), (name) =>
    visit.evaluated?.has(name) ? NO_FAULTS : visit.member(name, object[name] as Json, schema),
  )

/** One member of an `allOf` may require a field that another makes read-only. */
function isExcused(name: string, visit: Visit): boolean {
  const { direction } = visit.walk
  if (!direction) return false
  const applied: Visit[] = []
  for (let outer: Visit | undefined = visit; outer; outer = outer.outer) applied.push(outer)
  return fieldSchemas(shapeOf(applied), name).some(isHiddenIn[direction])
}

function missing(names: Json, visit: Visit, object: JsonObject, reason = 'is missing'): Faults {
  spend(listOf(names).length)
  return faultsAmong(listOf(names), (name) =>
    typeof name !== 'string' || Object.hasOwn(object, name) || isExcused(name, visit)
      ? NO_FAULTS
      : visit.fault(reason, name, null),
  )
}

function dependencies(needs: Json, visit: Visit, object: JsonObject): Faults {
  if (!isObject(needs)) return NO_FAULTS
  return faultsAmong(namesIn(object), (name) => {
    const need = field(needs, name) ?? true
    return isArray(need) ? missing(need, visit, object, `is missing, and ${cut(name)} needs it`) : visit.apply(need)
  })
}

const propertyNames = (json: Json, visit: Visit, object: JsonObject): Faults =>
  faultsAmong(namesIn(object), (name) =>
    faultsOf(name, { json, file: visit.file }, visit.walk).map((fault) => ({
      ...fault,
      path: [name],
      reason: `has a name that ${fault.reason}`,
    })),
  )

export const OBJECT_KEYWORDS: Readonly<Record<string, Keyword>> = {
  properties: forObjects(properties),
  patternProperties: forObjects(patternProperties),
  additionalProperties: forObjects(additionalProperties),
  unevaluatedProperties: forObjects(unevaluatedProperties),
  required: forObjects(missing),
  dependencies: forObjects(dependencies),
  dependentRequired: forObjects(dependencies),
  dependentSchemas: forObjects(dependencies),
  propertyNames: forObjects(propertyNames),
  ...sizeBounds('Properties', 'field', (value) => (isObject(value) ? namesIn(value).length : undefined)),
}
