import type { JsonObject } from '../syntax/json/value.ts'
import type { Archive } from './archive.ts'
import type { Heading } from './heading.ts'
import { type Listed, readEntries } from './journal.ts'
import type { Run } from './run.ts'

export type Totals = Readonly<Record<'total' | 'hits' | 'misses' | 'errors' | 'faults' | 'lost', number>>

export function totalsOf(headings: readonly Heading[]): Totals {
  const count = (result: Heading['result']): number => headings.filter((one) => one.result === result).length
  const faults = headings.filter(({ faulted }) => faulted).length
  const lost = headings.filter((one) => one.lost).length
  return { total: headings.length, hits: count('hit'), misses: count('miss'), errors: count('error'), faults, lost }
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

/** Each costs a read of the store. */
const MOST_DESCRIBED = 20

/** Each interaction that a request passed over first: how many did, and how the latest of them differed. */
export async function passedOverOf(archive: Archive, run: Run, journal: readonly Listed[]): Promise<JsonObject[]> {
  const groups = new Map<string, { requests: number; latest: Listed }>()
  for (const latest of journal) {
    const id = latest.passedOver
    if (id !== undefined) groups.set(id, { requests: (groups.get(id)?.requests ?? 0) + 1, latest })
  }
  const samples = [...groups.values()].slice(0, MOST_DESCRIBED).map(({ latest }) => latest)
  const described = (await readEntries(archive, run, samples)).map((entry) => (entry.passedOver as JsonObject[])[0])
  return [...groups].map(([id, { requests }]) => ({ id, ...described.find((one) => one?.id === id), requests }))
}
