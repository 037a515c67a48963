import type { Heading } from './journal.ts'

export type Totals = Readonly<Record<'total' | 'hits' | 'misses' | 'errors' | 'faults', number>>

export function totalsOf(headings: readonly Heading[]): Totals {
  const count = (result: Heading['result']): number => headings.filter((one) => one.result === result).length
  const faults = headings.filter(({ faulted }) => faulted).length
  return { total: headings.length, hits: count('hit'), misses: count('miss'), errors: count('error'), faults }
}

/** By interaction id, in order of first use. `calls` includes those that met a fault. */
export function callsOf(headings: readonly Heading[]): Map<string, { calls: number; faults: number }> {
  const counts = new Map<string, { calls: number; faults: number }>()
  for (const { interaction, faulted } of headings) {
    if (interaction === undefined) continue
    const { calls = 0, faults = 0 } = counts.get(interaction) ?? {}
    counts.set(interaction, { calls: calls + 1, faults: faults + Number(faulted) })
  }
  return counts
}
