// The state-change protocol of the Pact verifier.
import type { View } from '../../../catalog/view.ts'
import type { Heading } from '../../../runs/heading.ts'
import type { ActiveState, Run } from '../../../runs/run.ts'
import { withStates } from '../../../runs/states.ts'
import { parseQuery } from '../../../syntax/http/url.ts'
import { isObject, type Json, type JsonObject, keysOf, objectOf } from '../../../syntax/json/value.ts'
import { knownName } from '../../catalog-access.ts'
import type { Incoming } from '../../incoming.ts'
import { invalid, readObject } from '../exchange.ts'

export interface StateCall {
  readonly action: 'setup' | 'teardown'
  /** Undefined for an interaction that has no state. */
  readonly name: string | undefined
  readonly params: JsonObject
}

/** Verifiers send fields of their own beside these, so others are ignored. */
export async function readStateCall(incoming: Incoming, view: View): Promise<StateCall> {
  const body = await readObject(incoming)
  const { state, action = 'setup', params = null } = keysOf(body).length ? body : fromQuery(incoming.search)
  if (state !== null && typeof state !== 'string') throw invalid('state must be the name of a provider state, or "".')
  if (action !== 'setup' && action !== 'teardown') throw invalid('action must be setup or teardown.')
  if (params !== null && !isObject(params)) throw invalid('params must be an object.')
  return { action, name: state ? knownName('state', state, view.states) : undefined, params: params ?? {} }
}

function fromQuery(search: string): JsonObject {
  const entries = [...parseQuery(search)].map(([name, values]): [string, Json] => [name, values[0] ?? ''])
  const isOwn = ([name]: [string, Json]): boolean => name === 'state' || name === 'action'
  return { ...objectOf(entries.filter(isOwn)), params: objectOf(entries.filter((entry) => !isOwn(entry))) }
}

/**
 * A verifier sets up each state of an interaction in turn, sends its request, and by default tears nothing down.
 * So setups add up until the journal shows a request, and the next one then starts afresh.
 */
export function afterStateCall(run: Run, { action, name, params }: StateCall, journal: readonly Heading[]): Run {
  if (action === 'teardown') return name === undefined ? run : withStates(run, { remove: [name] })
  const setup = `${journal.length} ${journal.at(-1)?.id ?? ''}`
  const given: ActiveState[] = name === undefined ? [] : [keysOf(params).length ? { name, params } : name]
  return { ...withStates(run, given.length && run.setup === setup ? { add: given } : { states: given }), setup }
}
