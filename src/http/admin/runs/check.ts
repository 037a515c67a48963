// Settings are checked against the catalog when they are given: a misspelt name would otherwise do nothing, silently.

import { Refusal } from '../../../api/refusal.ts'
import { utf8Bytes } from '../../../base/bytes.ts'
import { LIMITS } from '../../../base/limits.ts'
import type { Catalog } from '../../../catalog/catalog.ts'
import type { View } from '../../../catalog/view.ts'
import type { Identity } from '../../../contract/interaction.ts'
import { RUN_LIMITS } from '../../../runs/limits.ts'
import { type ActiveState, type Fault, names, type Run, type RunSettings, type StateChange } from '../../../runs/run.ts'
import { parseJson } from '../../../syntax/json/parse.ts'
import { stringifyJson } from '../../../syntax/json/value.ts'
import { knownName, unknownName } from '../../catalog-access.ts'
import { invalid } from '../exchange.ts'

export const inScope = ({ provider, consumer }: RunSettings, one: Identity): boolean =>
  (provider ?? one.provider) === one.provider && (consumer ?? one.consumer) === one.consumer

/** The settings with names as the contracts spell them. */
export function checkedSettings(given: RunSettings, catalog: Catalog): RunSettings {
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
  const unknown = named.find((name) => !served.some((one) => names(name, one)))
  if (unknown !== undefined)
    throw unknownName('interaction', unknown, [...new Set(served.map((one) => one.description))])
  return settings
}

export function checkedChange<Change extends StateChange>(change: Change, view: View): Change {
  const { states, add, remove } = change
  const known = (name: string): string => knownName('state', name, view.states)
  const spelt = (state: ActiveState): ActiveState =>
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
export function bounded<Holder extends Pick<Run, 'settings'>>(holder: Holder): Holder {
  const text = stringifyJson(holder.settings)
  // They are stored one level deeper, and must then still be within the limits of JSON.
  parseJson(`[${text}]`)
  if (utf8Bytes(text).length <= RUN_LIMITS.settingsBytes) return holder
  throw new Refusal(413, 'Past a limit', `The settings of a run exceed the limit of ${RUN_LIMITS.settingsBytes} bytes.`)
}
