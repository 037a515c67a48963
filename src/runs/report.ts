import { describe } from '../api/describe.ts'
import type { Report } from '../api/journal.ts'
import type { View } from '../catalog/view.ts'
import type { EntrySummary } from './entry-key.ts'
import { type ListedEntry, readEntries, readSummaries } from './journal.ts'
import type { Run } from './run.ts'
import { inScope } from './run.ts'
import type { RunStore } from './run-store.ts'

export async function reportOf(store: RunStore, run: Run, view: View): Promise<Report> {
  const journal = await readSummaries(store, run)
  const count = (test: (entry: EntrySummary) => boolean): number => journal.filter(test).length
  const used = callsOf(journal)
  const interactions = [...used].map(([id, counts]) => {
    // Its pact may since have been replaced, or the request may have chosen a branch of its own.
    const interaction = view.interaction(id)
    return { ...(interaction ? describe(interaction) : { id }), ...counts }
  })
  const unused = view.interactions().filter((one) => !one.documented && inScope(run.settings, one) && !used.has(one.id))
  return {
    total: journal.length,
    hits: count(({ result }) => result === 'hit'),
    misses: count(({ result }) => result === 'miss'),
    errors: count(({ result }) => result === 'error'),
    faults: count(({ faulted }) => faulted),
    lost: count(({ lost }) => lost),
    interactions,
    unused: unused.map(describe),
    passedOver: await passedOverOf(store, run, journal),
  }
}

/** By interaction id, in order of first use. `calls` includes those that met a fault. */
function callsOf(summaries: readonly EntrySummary[]): Map<string, { calls: number; faults: number }> {
  const counts = new Map<string, { calls: number; faults: number }>()
  for (const { interaction, faulted } of summaries) {
    if (interaction === undefined) continue
    const { calls = 0, faults = 0 } = counts.get(interaction) ?? {}
    counts.set(interaction, { calls: calls + 1, faults: faults + Number(faulted) })
  }
  return counts
}

/** Each costs a read of the store. */
const MOST_DESCRIBED = 20

/** Each interaction that a request passed over first: how many did, and how the latest of them differed. */
async function passedOverOf(store: RunStore, run: Run, journal: readonly ListedEntry[]): Promise<Report['passedOver']> {
  const groups = new Map<string, { requests: number; latest: ListedEntry }>()
  for (const latest of journal) {
    const id = latest.passedOver
    if (id !== undefined) groups.set(id, { requests: (groups.get(id)?.requests ?? 0) + 1, latest })
  }
  const samples = [...groups.values()].slice(0, MOST_DESCRIBED).map(({ latest }) => latest)
  const described = (await readEntries(store, run, samples)).map((entry) => entry.passedOver?.[0])
  return [...groups].map(([id, { requests }]) => ({ id, ...described.find((one) => one?.id === id), requests }))
}
