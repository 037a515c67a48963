import { isArray, isObject, type Json } from '../../syntax/json/value.ts'
import { checkLimit } from '../place.ts'

/** Each value of a request's body becomes a check of its own, which takes far more memory than the value. */
export function checkRequestBodies(contracts: readonly Json[]): void {
  const bodies = contracts.map((one) => (isObject(one) && isObject(one.request) ? (one.request.body ?? null) : null))
  checkLimit('yamlRequestValues', scalarsIn(bodies), 'The number of values in its request bodies')
}

/** An empty list or map counts as one. */
function scalarsIn(value: Json): number {
  const members = isArray(value) ? value : isObject(value) ? Object.values(value) : []
  return members.reduce<number>((count, member) => count + scalarsIn(member), 0) || 1
}
