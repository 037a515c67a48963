import { LIMITS } from '../../base/limits.ts'
import { type Random, seededRandom } from '../../base/random.ts'
import type { Identity } from '../../contract/interaction.ts'
import { DAY_MILLISECONDS } from '../../syntax/dates/calendar.ts'
import { field, type Json } from '../../syntax/json/value.ts'
import type { ResponseContext } from '../context.ts'

/** How many characters generators may add to one body, and echo likewise: a wildcard multiplies the size of a value. */
export const MAX_GROWTH: number = 10 * LIMITS.generatedLength

/** What the generators of one response, request or message draw on. */
export interface Source {
  readonly random: Random
  /** In milliseconds; read once, so that the dates in one answer agree. */
  readonly now: number
  readonly param: (name: string) => Json | undefined
  readonly baseUrl: (() => string) | undefined
}

/** With a seed it depends only on the seed, the owner's id, the `side` being rendered and the UTC day. */
export function sourceFor(owner: Identity, side: string, { seed, params, baseUrl }: ResponseContext): Source {
  const now = Date.now()
  const param = (name: string): Json | undefined => {
    if (params && Object.hasOwn(params, name)) return field(params, name)
    return owner.states.findLast((state) => Object.hasOwn(state.params, name))?.params[name]
  }
  if (seed === undefined) return { random: Math.random, now, param, baseUrl }
  return { random: seededRandom(`${seed}\n${owner.id}\n${side}`), now: now - (now % DAY_MILLISECONDS), param, baseUrl }
}
