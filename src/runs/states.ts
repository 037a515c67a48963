import type { RunSettings, State, StateChange } from '../api/runs.ts'
import type { Identity, Interaction } from '../contract/interaction.ts'
import { entriesOf, type JsonObject, keysOf, objectOf } from '../syntax/json/value.ts'
import { changeRun } from './records.ts'
import { type Run, refersTo } from './run.ts'
import type { RunStore } from './run-store.ts'

const nameOf = (state: State): string => (typeof state === 'string' ? state : state.name)

export const stateNames = ({ states = [] }: RunSettings): string[] => states.map(nameOf)

const paramsOf = (state: State): JsonObject => (typeof state === 'string' ? {} : (state.params ?? {}))

/** The run after a change of its states. A state that is added again keeps its place and takes the new parameters. */
export function withStates(run: Run, { states = run.settings.states ?? [], remove = [], add = [] }: StateChange): Run {
  const all = [...states.filter((state) => !remove.includes(nameOf(state))), ...add]
  const byName = new Map(all.map((state) => [nameOf(state), state]))
  return { ...run, settings: { ...run.settings, states: [...byName.values()] } }
}

/** The values that the run gives to the ProviderState generators of one interaction or message. */
export function paramsFor({ states = [], params = {} }: RunSettings, { states: own }: Identity): JsonObject {
  const isOwn = (state: State): boolean => own.some(({ name }) => name === nameOf(state))
  const defined = new Set(own.flatMap((state) => keysOf(state.params)))
  // The `id` of some other state must not replace the `id` that this contract gives.
  const others = states.flatMap((state) => entriesOf(paramsOf(state))).filter(([name]) => !defined.has(name))
  const owned = states.filter(isOwn).flatMap((state) => entriesOf(paramsOf(state)))
  return objectOf([...others, ...entriesOf(params), ...owned])
}

/** Stores the transitions that follow an interaction, and gives the states then active; undefined when none applies. */
export async function fireTransitions(store: RunStore, run: Run, served: Interaction): Promise<string[] | undefined> {
  const due = run.settings.transitions?.filter(({ after }) => refersTo(after, served)) ?? []
  if (!due.length) return undefined
  // Settings that were replaced meanwhile belong to the next test, which this request must not disturb.
  const changed = await changeRun(store, run.id, (now) =>
    now?.renewal === run.renewal ? due.reduce(withStates, now) : undefined,
  )
  return changed && stateNames(changed.settings)
}
