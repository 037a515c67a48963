// The state-change protocol of the Pact verifier.

import { invalid, knownName } from '../api/refusal.ts'
import type { State } from '../api/runs.ts'
import type { View } from '../catalog/view.ts'
import { parseQuery } from '../syntax/http/url.ts'
import { isObject, type Json, type JsonObject, keysOf, objectOf } from '../syntax/json/value.ts'
import type { EntrySummary } from './entry-key.ts'
import { readSummaries } from './journal.ts'
import type { Run } from './run.ts'
import type { RunStore } from './run-store.ts'
import { updateRun } from './settings.ts'
import { withStates } from './states.ts'

interface StateCall {
  readonly action: 'setup' | 'teardown'
  /** Undefined for an interaction that has no state. */
  readonly name: string | undefined
  readonly params: JsonObject
}

/** Gives the call's parameters, which the verifier feeds to its own generators. */
export async function applyStateCall(store: RunStore, run: Run, sent: JsonObject, view: View): Promise<JsonObject> {
  const call = readStateCall(sent, view)
  const journal = call.action === 'setup' ? await readSummaries(store, run) : []
  await updateRun(store, run, (current) => afterStateCall(current, call, journal))
  return call.params
}

/** Verifiers send fields of their own beside these, so others are ignored. */
function readStateCall({ state, action = 'setup', params = null }: JsonObject, view: View): StateCall {
  if (state !== null && typeof state !== 'string') throw invalid('state must be the name of a provider state, or "".')
  if (action !== 'setup' && action !== 'teardown') throw invalid('action must be setup or teardown.')
  if (params !== null && !isObject(params)) throw invalid('params must be an object.')
  return { action, name: state ? knownName('state', state, view.states) : undefined, params: params ?? {} }
}

/** For a verifier that sends no body. */
export function stateCallInQuery(search: string): JsonObject {
  const entries = [...parseQuery(search)].map(([name, values]): [string, Json] => [name, values[0] ?? ''])
  const isOwn = ([name]: [string, Json]): boolean => name === 'state' || name === 'action'
  return { ...objectOf(entries.filter(isOwn)), params: objectOf(entries.filter((entry) => !isOwn(entry))) }
}

/**
 * A verifier sets up each state of an interaction in turn, sends its request, and by default tears nothing down.
 * So setups add up until the journal shows a request, and the next one then starts afresh.
 */
function afterStateCall(run: Run, { action, name, params }: StateCall, journal: readonly EntrySummary[]): Run {
  if (action === 'teardown') return name === undefined ? run : withStates(run, { remove: [name] })
  const setup = `${journal.length} ${journal.at(-1)?.id ?? ''}`
  const given: State[] = name === undefined ? [] : [keysOf(params).length ? { name, params } : name]
  return { ...withStates(run, given.length && run.setup === setup ? { add: given } : { states: given }), setup }
}
