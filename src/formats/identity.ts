import { shortHash } from '../base/hash.ts'
import type { ProviderState } from '../contract/interaction.ts'
import { withoutBranch } from '../storage/branch.ts'

export type Identify = (description: string, states: readonly ProviderState[]) => string

/** Gives the ids of one file's interactions. A branch's copy of a file shares its ids. */
export function idsFor(key: string): Identify {
  const file = withoutBranch(key)
  const seen = new Map<string, number>()
  return (description, states) => {
    const name = JSON.stringify([file, description, states.map((state) => state.name)])
    const repeats = seen.get(name) ?? 0
    seen.set(name, repeats + 1)
    return shortHash(name + repeats)
  }
}
