import type { Mismatch } from '../contract/comparison.ts'
import type { Identity, Interaction } from '../contract/interaction.ts'
import type { Difference } from '../matching/describe-difference.ts'
import type { Mask } from '../secrets/mask.ts'
import type * as api from './common.ts'

export function describe(one: Identity & Pick<Interaction, 'documented'>): api.Identity {
  const { id, description, consumer, provider, states, file, documented } = one
  const identity = { id, description, consumer, provider, states: states.map(({ name }) => name), file }
  return documented ? { ...identity, fromDocument: true } : identity
}

export type Closest = api.Identity & { readonly mismatches: readonly Difference[] }

/** One that did not match, and how it differed. Credentials are masked. */
export const describeClosest = (
  one: Identity,
  mismatches: readonly Mismatch[],
  mask: Mask,
  body?: Uint8Array,
): Closest => ({
  ...describe(one),
  mismatches: mismatches
    .map((mismatch) => mask.mismatch(mismatch, body))
    .map(({ part, path, expected, actual, reason }) => ({ part, path, expected, actual, reason })),
})
