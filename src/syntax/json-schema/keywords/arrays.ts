// Keywords for the items of an array.
import { counted } from '../../../base/words.ts'
import { isArray, isNumber, type Json } from '../../json/value.ts'
import { type Faults, faultsAmong, isInvalid, NO_FAULTS } from '../fault.ts'
import { doubleOf } from '../numbers.ts'
import { tupleOf } from '../shape.ts'
import { faultsOf, type Keyword, type Visit } from '../visit.ts'
import { identityOf, sizeBounds } from './values.ts'

const forArrays =
  (judge: (argument: Json, visit: Visit, items: readonly Json[]) => Faults): Keyword =>
  (argument, visit): Faults =>
    isArray(visit.value) ? judge(argument, visit, visit.value) : NO_FAULTS

function items(_: Json, visit: Visit, items: readonly Json[]): Faults {
  const { first, rest } = tupleOf(visit.json)
  const described = rest === undefined ? items.slice(0, first.length) : items
  return faultsAmong(described, (item, at) => visit.member(at, item, first[at] ?? rest ?? true))
}

const unevaluatedItems = (schema: Json, visit: Visit, items: readonly Json[]): Faults =>
  faultsAmong(items, (item, at) => (visit.evaluated?.has(at) ? NO_FAULTS : visit.member(at, item, schema)))

function contains(json: Json, visit: Visit, items: readonly Json[]): Faults {
  const { minContains, maxContains } = visit.json
  const least = isNumber(minContains) ? doubleOf(minContains) : 1
  const most = isNumber(maxContains) ? doubleOf(maxContains) : Infinity
  let sure = 0
  let possible = 0
  let doubts = NO_FAULTS
  for (const [at, item] of items.entries()) {
    const faults = faultsOf(item, { json, file: visit.file }, visit.walk)
    if (isInvalid(faults)) continue
    visit.evaluated?.add(at)
    possible++
    if (faults.length === 0) sure++
    else doubts = faults.map((fault) => ({ ...fault, path: [at, ...fault.path] }))
  }
  if (possible < least) return visit.fault(`has fewer than ${counted(least, 'item')} of the kind that it must contain`)
  if (sure > most) return visit.fault(`has more than ${counted(most, 'item')} of the kind that it must contain`)
  return sure >= least && possible <= most ? NO_FAULTS : doubts
}

function uniqueItems(isSet: Json, visit: Visit, items: readonly Json[]): Faults {
  if (isSet !== true) return NO_FAULTS
  const met = new Set<string>()
  return faultsAmong(items, (item, at) => {
    const identity = identityOf(item)
    if (met.has(identity)) return visit.fault('repeats an earlier item', at, item)
    met.add(identity)
    return NO_FAULTS
  })
}

export const ARRAY_KEYWORDS: Readonly<Record<string, Keyword>> = {
  items: forArrays(items),
  prefixItems: forArrays((first, visit, all) => ('items' in visit.json ? NO_FAULTS : items(first, visit, all))),
  unevaluatedItems: forArrays(unevaluatedItems),
  contains: forArrays(contains),
  uniqueItems: forArrays(uniqueItems),
  ...sizeBounds('Items', 'item', (value) => (isArray(value) ? value.length : undefined)),
}
