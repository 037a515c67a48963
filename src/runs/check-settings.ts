// Settings are checked against the catalog when they are given: a misspelt name would otherwise do nothing, silently.

import { invalid, knownName, Refusal, unknownName } from '../api/refusal.ts'
import type { Fault, RunSettings, State, StateChange } from '../api/runs.ts'
import { READ_ONLY_FIELDS, SETTINGS } from '../api/runs.ts'
import { validated } from '../api/validate.ts'
import { utf8Bytes } from '../base/bytes.ts'
import { LIMITS } from '../base/limits.ts'
import type { Catalog } from '../catalog/catalog.ts'
import type { View } from '../catalog/view.ts'
import { parseJson } from '../syntax/json/parse.ts'
import { entriesOf, type Json, type JsonObject, objectOf, stringifyJson } from '../syntax/json/value.ts'
import { RUN_LIMITS } from './limits.ts'
import { inScope, refersTo } from './run.ts'

/** Settings from what a caller sent, in which null stands for a setting that is left out. */
export function settingsFrom(sent: JsonObject, catalog: Catalog): RunSettings {
  const isIgnored = ([key, value]: [string, Json]): boolean =>
    Object.hasOwn(READ_ONLY_FIELDS, key) || (value === null && Object.hasOwn(SETTINGS, key))
  const kept = objectOf(entriesOf(sent).filter((entry) => !isIgnored(entry)))
  const settings = { states: [], ...validated('RunSettings', kept) }
  checkSize(settings)
  return checkedSettings(settings, catalog)
}

/** The settings with names as the contracts spell them. */
function checkedSettings(given: RunSettings, catalog: Catalog): RunSettings {
  const view = catalog.view(given.branch)
  const { provider, consumer, transitions, faults } = given
  const settings: RunSettings = {
    ...checkedChange(given, view),
    ...(provider !== undefined && { provider: knownName('provider', provider, view.providers) }),
    ...(consumer !== undefined && { consumer: knownName('consumer', consumer, view.consumers) }),
    ...(transitions && { transitions: transitions.map((transition) => checkedChange(transition, view)) }),
  }
  faults?.forEach(checkFault)
  const idle = transitions?.findIndex(({ states, add, remove }) => !states && !add && !remove) ?? -1
  if (idle >= 0) throw invalid(`transitions[${idle}] needs states, add or remove.`)

  const named = [
    ...(transitions ?? []).map(({ after }) => after),
    ...(faults ?? []).flatMap((one) => one.interaction ?? []),
  ]
  const served = named.length ? view.interactions().filter((one) => inScope(settings, one)) : []
  const unknown = named.find((name) => !served.some((one) => refersTo(name, one)))
  if (unknown !== undefined)
    throw unknownName('interaction', unknown, [...new Set(served.map((one) => one.description))])
  return settings
}

export function checkedChange<Change extends StateChange>(change: Change, view: View): Change {
  const { states, add, remove } = change
  const known = (name: string): string => knownName('state', name, view.states)
  const spelt = (state: State): State =>
    typeof state === 'string' ? known(state) : { ...state, name: known(state.name) }
  return {
    ...change,
    ...(states && { states: states.map(spelt) }),
    ...(add && { add: add.map(spelt) }),
    ...(remove && { remove: remove.map(known) }),
  }
}

function checkFault(
  { interaction, path, status, retryAfterSeconds, delayMilliseconds: delay }: Fault,
  index: number,
): void {
  const refuse = (cause: string): Refusal => invalid(`faults[${index}] ${cause}.`)
  if (interaction === undefined && path === undefined) throw refuse('needs an interaction or a path')
  if (status === undefined && delay === undefined) throw refuse('needs a status or delayMilliseconds')
  if (status === undefined && retryAfterSeconds !== undefined) throw refuse('needs a status for its retryAfterSeconds')
  const { min, max } = typeof delay === 'object' ? delay : { min: 0, max: delay ?? 0 }
  if (min > max) throw refuse('has a delay whose min exceeds its max')
  if (max > LIMITS.delayMilliseconds)
    throw refuse(`has a delay above the limit of ${LIMITS.delayMilliseconds} milliseconds`)
}

/** Every request of a run reads its settings, so they must stay small. */
export function checkSize(settings: RunSettings): void {
  const text = stringifyJson(settings)
  // They are stored one level deeper, and must then still be within the limits of JSON.
  parseJson(`[${text}]`)
  if (utf8Bytes(text).length <= RUN_LIMITS.settingsBytes) return
  throw new Refusal(413, 'Past a limit', `The settings of a run exceed the limit of ${RUN_LIMITS.settingsBytes} bytes.`)
}
