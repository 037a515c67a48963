// From what the caller spelt to what the catalog understands.

import { knownName, Refusal } from '../../api/refusal.ts'
import type { RunSettings } from '../../api/runs.ts'
import { messageOf } from '../../base/log.ts'
import type { Selection } from '../../catalog/choosing/selection.ts'
import type { Names } from '../../catalog/names.ts'
import type { View } from '../../catalog/view.ts'
import { noStateRead } from '../../scenarios/state-needed.ts'
import { SettingError } from '../../settings/resolve.ts'
import type { Settings } from '../../settings/table.ts'
import { compileRegex } from '../../syntax/regex/regex.ts'
import type { Incoming } from '../incoming.ts'
import type { Call } from './call.ts'

/** What applies where the request's own selectors are silent: the server's settings, or a run's. */
export interface Defaults extends Pick<RunSettings, 'provider' | 'consumer' | 'branch' | 'environment'> {
  readonly states?: readonly string[] | undefined
  readonly lenient: boolean
}

type StateFilter = Selection['stateFilter']

export function selectionOf(call: Call, defaults: Defaults, view: View): Selection {
  const { selectors, stateFilter, scenarioState = noStateRead } = call
  const provider = selectors.provider ?? defaults.provider
  const consumer = selectors.consumer ?? defaults.consumer
  const asked = [...selectors.states, ...statesIn(selectors.stateHeader, view.states)]
  const states = asked.length ? asked : (defaults.states ?? [])
  return {
    provider: provider === undefined ? undefined : knownName('provider', provider, view.providers),
    consumer: consumer === undefined ? undefined : knownName('consumer', consumer, view.consumers),
    states: states.map((state) => knownName('state', state, view.states)),
    stateFilter,
    scenarioState,
    lenient: defaults.lenient,
  }
}

const MOST_COMMAS_IN_A_NAME = 20

/** Repeated headers arrive joined by commas, and names may hold commas too: the longest known name wins. */
function statesIn(header: string | undefined, known: Names): string[] {
  const pieces = header?.split(',') ?? []
  const states: string[] = []
  for (let start = 0; start < pieces.length; ) {
    const upTo = (end: number): string => pieces.slice(start, end).join(',').trim()
    let end = Math.min(pieces.length, start + MOST_COMMAS_IN_A_NAME)
    while (end > start && known.find(upTo(end)) === undefined) end--
    if (end === start) return [...states, upTo(pieces.length)]
    states.push(upTo(end))
    start = end
  }
  return states
}

/** The state options of pact-stub-server: a regex, from a flag or a header, that leaves other interactions out. */
export function createStateFilters(settings: Settings): (incoming: Incoming) => StateFilter {
  const { providerState, providerStateHeaderName, emptyProviderState } = settings
  const filterOf = (source: string, refuse: (cause: string) => Error): StateFilter => {
    try {
      const regex = compileRegex(source)
      return (states) => (states.length ? states.some((state) => regex.finds(state)) : emptyProviderState)
    } catch (error) {
      throw refuse(`is not a valid regex: ${messageOf(error)}`)
    }
  }
  const fixed =
    providerState === undefined
      ? undefined
      : filterOf(providerState, (cause) => new SettingError(`--provider-state ${cause}`))
  return (incoming) => {
    const source = providerStateHeaderName && incoming.header(providerStateHeaderName)
    if (!source) return fixed
    return filterOf(source, (cause) => new Refusal(400, 'Invalid state filter', `${providerStateHeaderName} ${cause}`))
  }
}
