// The walk of a value and its schema. What each keyword asks is in `keywords/`.
import { spend } from '../../base/budget.ts'
import { isObject, type Json, type JsonObject } from '../json/value.ts'
import { type Faults, joined, NO_FAULTS } from './fault.ts'
import { type Direction, type ObjectSchema, type Schema, type SchemaFile, scopeOf } from './schema.ts'
import { isNullable } from './shape.ts'

/** Judges a value by one keyword. A keyword that is malformed, or meant for another type, finds nothing. */
export type Keyword = (argument: Json, visit: Visit) => Faults

/** The keys or indexes that some keyword has looked at, for `unevaluatedProperties` and `unevaluatedItems`. */
export type Evaluated = Set<string | number>

/** What holds for a whole validation. */
export interface Walk {
  readonly keywords: ReadonlyMap<string, Keyword>
  readonly direction: Direction | undefined
  /** Alternatives often share a member's schema. Judging it again for each would double the work at every level. */
  judged: Map<Json, Map<Json, Faults>> | undefined
  /** How many alternatives the walk is inside. */
  alternatives: number
  /** The scope of each schema that the walk is inside, outermost first. */
  readonly scopes: SchemaFile[]
}

const STEPS_PER_SCHEMA = 10
const STEPS_PER_FAULT = 20
const DEEPEST = 1_000
const LAST_KEYWORDS = ['unevaluatedProperties', 'unevaluatedItems']

/** One schema as it is applied to one value. */
export class Visit implements ObjectSchema {
  readonly value: Json
  readonly json: JsonObject
  readonly file: SchemaFile
  readonly walk: Walk
  /** The visit to the same value that this one is part of. */
  readonly outer: Visit | undefined
  /** Undefined while no keyword will ask. */
  readonly evaluated: Evaluated | undefined
  /** The keyword that is being judged. */
  keyword = ''

  constructor(value: Json, schema: ObjectSchema, walk: Walk, outer: Visit | undefined) {
    this.value = value
    this.json = schema.json
    this.file = scopeOf(schema)
    this.walk = walk
    this.outer = outer
    const isAsked = outer?.evaluated || LAST_KEYWORDS.some((keyword) => keyword in schema.json)
    this.evaluated = isAsked ? new Set() : undefined
  }

  fault(reason: string, step?: string | number, actual: Json = this.value): Faults {
    spend(STEPS_PER_FAULT)
    return [{ path: step === undefined ? [] : [step], keyword: this.keyword, reason, actual }]
  }

  undecided(why: string): Faults {
    return this.fault(`cannot be checked, as ${why}`).map((fault) => ({ ...fault, undecided: true }))
  }

  /** Holds the same value to another schema too. */
  apply(json: Json, file: SchemaFile = this.file): Faults {
    // A schema that takes itself in, as an heir does through its base's discriminator, adds nothing the second time.
    for (let visit: Visit | undefined = this; visit; visit = visit.outer) {
      spend(1)
      if (visit.json === json) return NO_FAULTS
    }
    return faultsOf(this.value, { json, file }, this.walk, this)
  }

  /** As `apply`, for a schema that the value need not fit. */
  attempt(json: Json): Faults {
    this.walk.alternatives++
    const faults = this.apply(json)
    this.walk.alternatives--
    return faults
  }

  /** Holds a field or an item to a schema. */
  member(step: string | number, value: Json, json: Json): Faults {
    const { judged, alternatives } = this.walk
    const isKept = judged && alternatives > 0 && typeof value === 'object' && value !== null
    const faults = (isKept && judged.get(json)?.get(value)) || faultsOf(value, { json, file: this.file }, this.walk)
    if (isKept) judged.set(json, (judged.get(json) ?? new Map<Json, Faults>()).set(value, faults))
    this.evaluated?.add(step)
    if (faults.length === 0) return faults
    spend(STEPS_PER_FAULT * faults.length)
    return faults.map((fault) => ({ ...fault, path: [step, ...fault.path] }))
  }
}

/** Throws `BudgetError`. */
export function faultsOf(value: Json, { json, file }: Schema, walk: Walk, outer?: Visit): Faults {
  spend(STEPS_PER_SCHEMA)
  if (json === false) return [{ path: [], keyword: 'false', reason: 'is not allowed', actual: value }]
  if (!isObject(json) || (value === null && isNullable(json))) return NO_FAULTS
  const visit = new Visit(value, { json, file }, walk, outer)
  if (walk.scopes.length >= DEEPEST) return visit.undecided('its schema is nested too deeply')
  walk.scopes.push(visit.file)
  let faults = NO_FAULTS
  for (const keyword of keywordsOf(visit)) {
    const argument = json[keyword]
    const judge = walk.keywords.get(keyword)
    if (!judge || argument === undefined) continue
    // What could not be followed might have described the fields that are left.
    if (faults[0]?.undecided && LAST_KEYWORDS.includes(keyword)) continue
    visit.keyword = keyword
    faults = joined(faults, judge(argument, visit))
  }
  walk.scopes.pop()
  if (outer?.evaluated && countsAsEvaluated(outer, faults)) {
    for (const step of visit.evaluated ?? []) outer.evaluated.add(step)
  }
  return faults
}

function keywordsOf({ json, file, evaluated }: Visit): readonly string[] {
  if (file.dialect === 'draft-4' && typeof json.$ref === 'string') return ['$ref']
  const keywords = Object.keys(json)
  spend(keywords.length)
  return evaluated ? [...keywords.filter((keyword) => !LAST_KEYWORDS.includes(keyword)), ...LAST_KEYWORDS] : keywords
}

/** What a failed alternative has looked at does not count. Where a failure is final, counting it spares a second fault. */
function countsAsEvaluated({ keyword }: Visit, faults: Faults): boolean {
  if (keyword === 'not') return false
  return !['oneOf', 'anyOf', 'if'].includes(keyword) || faults.every((fault) => fault.undecided)
}
