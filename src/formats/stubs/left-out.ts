// What both formats need in order to keep a stub that cannot be served, so that no other answers in its place.
import type { Condition } from '../../contract/condition.ts'
import { type HttpRequest, type HttpResponse, type Interaction, NONE } from '../../contract/interaction.ts'
import { isObject, type JsonObject } from '../../syntax/json/value.ts'
import { type ContractError, Place } from '../place.ts'
import { exampleTarget } from './parts.ts'
import type { Target } from './url.ts'
import { type Given, wholeNumber } from './values.ts'

const NEVER_SENT: HttpResponse = {
  status: { value: 501, rules: NONE, generators: NONE },
  headers: NONE,
  body: undefined,
}

/** What `read` gives, or undefined if it fails. Its problems are not recorded, since the stub has one already. */
export function understood<Result>(read: (place: Place) => Result): Result | undefined {
  const place = new Place([])
  return place.attempt(() => read(place))
}

export const objectOrEmpty = (value: Given): JsonObject => (isObject(value) ? value : {})

export const requestOf = (method: string, target: Target, conditions: readonly Condition[]): HttpRequest => ({
  method,
  ...exampleTarget(target, NONE),
  headers: NONE,
  body: undefined,
  conditions: [...target.conditions, ...conditions],
})

/** `request` must match every request that the real stub would. A priority that cannot be read may be the best. */
export function leftOutStub(
  request: HttpRequest,
  priority: Given,
  { place, reason }: ContractError,
): Pick<Interaction, 'request' | 'response' | 'priority' | 'leftOutBecause'> {
  return {
    request,
    response: NEVER_SENT,
    priority: priority == null ? undefined : (understood((at) => wholeNumber(priority, at)) ?? Number.MIN_SAFE_INTEGER),
    leftOutBecause: place ? `${place}: ${reason}` : reason,
  }
}
