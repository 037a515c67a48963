// Keywords that hold the same value to other schemas.
import { spend } from '../../../base/budget.ts'
import { cut } from '../../../base/words.ts'
import { field, isObject, type Json, textOf } from '../../json/value.ts'
import { alternativesOf, discriminatingField, hasNamedSchemas, heirOf, listedKinds } from '../discriminator.ts'
import { type Faults, faultsAmong, isInvalid, joined, NO_FAULTS, type SchemaFault } from '../fault.ts'
import { follow, type Schema } from '../schema.ts'
import { fieldSchemas, keywordOf, listOf, shapeOf, widened } from '../shape.ts'
import type { Keyword, Visit } from '../visit.ts'

/** How surely a fault shows that another alternative was meant. */
const WRONG_TYPE = 10_000
const WRONG_TAG = 100

function reference(ref: Json, visit: Visit): Faults {
  if (typeof ref !== 'string') return NO_FAULTS
  const target = follow(ref, visit.file)
  return target ? visit.apply(target.json, target.file) : visit.undecided(`the reference ${cut(ref)} leads nowhere`)
}

/** Of the schemas with the same `$dynamicAnchor`, the one in the outermost scope that the walk has entered applies. */
function dynamicReference(ref: Json, visit: Visit): Faults {
  if (typeof ref !== 'string') return NO_FAULTS
  const anchor = ref.slice(ref.indexOf('#') + 1)
  const isDynamic = (target: Schema | undefined): target is Schema =>
    isObject(target?.json) && target.json.$dynamicAnchor === anchor
  if (!isDynamic(follow(ref, visit.file))) return reference(ref, visit)
  spend(20 * visit.walk.scopes.length)
  const outermost = visit.walk.scopes.map((scope) => follow(`#${anchor}`, scope)).find(isDynamic)
  // The verdict on a member now depends on the way to it.
  visit.walk.judged = undefined
  return outermost ? visit.apply(outermost.json, outermost.file) : reference(ref, visit)
}

function alternatives(schemas: Json, visit: Visit): Faults {
  if (listOf(schemas).length === 0) return NO_FAULTS
  const kind = schemas === alternativesOf(visit) ? kindOf(visit) : undefined
  if (kind) return 'json' in kind ? visit.apply(kind.json, kind.file) : kind
  const isExclusive = visit.keyword === 'oneOf'
  const results: Faults[] = []
  for (const schema of listOf(schemas)) {
    const faults = visit.attempt(schema)
    if (faults.length === 0 && !isExclusive && !visit.evaluated) return NO_FAULTS
    results.push(faults)
  }
  const fitting = results.filter((faults) => faults.length === 0).length
  if (fitting > 1 && isExclusive) return visit.fault(`fits ${fitting} of the alternatives, and must fit only one`)
  if (fitting > 0 && !isExclusive && !visit.evaluated) return NO_FAULTS
  const doubts = results.find((faults) => faults.length > 0 && !isInvalid(faults))
  return doubts ?? (fitting > 0 ? NO_FAULTS : closest(results, visit))
}

/** The faults against the alternative that was most likely meant, which name the field. */
function closest(results: readonly Faults[], visit: Visit): Faults {
  const distances = results.map((faults) => faults.reduce((sum, fault) => sum + weightOf(fault), 0))
  const least = distances.reduce((a, b) => Math.min(a, b))
  const faults = results[distances.indexOf(least)] as Faults
  if (distances.indexOf(least) === distances.lastIndexOf(least)) return faults
  const none = visit.fault(`fits none of the ${results.length} alternatives`)
  return least >= WRONG_TYPE ? none : joined(faults, none)
}

function weightOf({ path, keyword }: SchemaFault): number {
  if (path.length === 0 && keyword === 'type') return WRONG_TYPE
  return path.length <= 1 && (keyword === 'enum' || keyword === 'const') ? WRONG_TAG : 1
}

/** The schema that the discriminator chooses, or why it chooses none. Undefined where it has no say. */
function kindOf(visit: Visit): Schema | Faults | undefined {
  const name = discriminatingField(visit)
  if (name === undefined || !isObject(visit.value)) return undefined
  const tag = field(visit.value, name)
  const kinds = listedKinds(visit)
  const hasAlternatives = alternativesOf(visit).length > 0
  if (tag === undefined)
    return hasAlternatives && mustBeTagged(visit, name) ? visit.fault('is missing', name, null) : undefined
  const kind = kinds.get(textOf(tag)) ?? (hasAlternatives ? undefined : heirOf(visit, textOf(tag)))
  if (kind || !mustBeTagged(visit, name) || (kinds.size === 0 && !hasNamedSchemas(visit.file))) return kind
  const known = hasAlternatives ? `, which are ${cut([...kinds.keys()].join(', '))}` : ''
  return visit.fault(`names none of the kinds that the discriminator knows${known}`, name, tag)
}

/** Where the schemas list the field's values themselves, or an alternative has no name, they decide as usual. */
function mustBeTagged(visit: Visit, name: string): boolean {
  if (alternativesOf(visit).some((schema) => !isObject(schema) || schema.$ref === undefined)) return false
  const tag = shapeOf(fieldSchemas(widened(shapeOf([visit])), name))
  return keywordOf(tag, 'enum') === undefined && keywordOf(tag, 'const') === undefined
}

/** A base without alternatives hands the value to the heir that it names, unless an heir has brought it here. */
function discriminator(_: Json, visit: Visit): Faults {
  if (alternativesOf(visit).length > 0) return NO_FAULTS
  for (let { outer } = visit; outer; outer = outer.outer) {
    const isHeir = outer.keyword === 'allOf' && (listOf(outer.json.allOf).length > 1 || 'properties' in outer.json)
    if (isHeir || (outer.keyword !== '$ref' && 'discriminator' in outer.json)) return NO_FAULTS
  }
  const kind = kindOf(visit) ?? NO_FAULTS
  return 'json' in kind ? visit.apply(kind.json, kind.file) : kind
}

function not(schema: Json, visit: Visit): Faults {
  const faults = visit.attempt(schema)
  if (faults.length === 0) return visit.fault('fits a schema that it must not fit')
  return isInvalid(faults) ? NO_FAULTS : faults
}

function conditional(condition: Json, visit: Visit): Faults {
  const faults = visit.attempt(condition)
  if (faults.length > 0 && !isInvalid(faults)) return faults
  visit.keyword = faults.length === 0 ? 'then' : 'else'
  return visit.apply(visit.json[visit.keyword] ?? true)
}

export const COMBINING_KEYWORDS: Readonly<Record<string, Keyword>> = {
  $ref: reference,
  $dynamicRef: dynamicReference,
  $recursiveRef: (_, visit) => visit.undecided('$recursiveRef is not supported'),
  allOf: (schemas, visit) => faultsAmong(listOf(schemas), (schema) => visit.apply(schema)),
  anyOf: alternatives,
  oneOf: alternatives,
  discriminator,
  not,
  if: conditional,
}
