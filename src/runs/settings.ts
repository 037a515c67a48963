// The ways in which a caller sets up a run and changes it.
import { Refusal } from '../api/refusal.ts'
import type { StateChange } from '../api/runs.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { JsonObject } from '../syntax/json/value.ts'
import { checkedChange, checkSize, settingsFrom } from './check-settings.ts'
import { changeRun } from './records.ts'
import type { Run } from './run.ts'
import type { RunStore } from './run-store.ts'
import { stamp } from './stamp.ts'
import { withStates } from './states.ts'

/** Creates the run, or replaces all its settings and restarts its fault counters. The journal stays. */
export function putRun(store: RunStore, id: string, sent: JsonObject, catalog: Catalog): Promise<Run> {
  const settings = settingsFrom(sent, catalog)
  const now = stamp()
  return changeRun(store, id, (run) => ({ id, epoch: run?.epoch ?? now, renewal: now, arming: now, settings }))
}

/** Replaces only the settings that were sent. Sending `faults` restarts their counters. */
export function patchRun(store: RunStore, run: Run, sent: JsonObject, catalog: Catalog): Promise<Run> {
  const arming = stamp()
  return updateRun(store, run, (current) => ({
    ...current,
    ...('faults' in sent && { arming }),
    settings: settingsFrom({ ...current.settings, ...sent }, catalog),
  }))
}

export function changeStates(store: RunStore, run: Run, change: StateChange, catalog: Catalog): Promise<Run> {
  return updateRun(store, run, (current) =>
    withStates(current, checkedChange(change, catalog.view(current.settings.branch))),
  )
}

/** Changes this very run, and not a later one of the same id. */
export function updateRun(store: RunStore, { id, epoch }: Run, change: (current: Run) => Run): Promise<Run> {
  return changeRun(store, id, (current) => {
    if (current?.epoch !== epoch) throw new Refusal(404, 'Unknown run', `The run "${id}" has just been deleted.`)
    const changed = change(current)
    checkSize(changed.settings)
    return changed
  })
}
