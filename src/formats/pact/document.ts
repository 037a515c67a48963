// The top of a pact file: its parties, and which of its entries are HTTP interactions and which messages.
import { NONE, type ProviderState } from '../../contract/interaction.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'
import type { Place } from '../place.ts'
import { expandRubyMatchers } from './ruby.ts'

export interface Entry {
  readonly kind: 'http' | 'message'
  readonly raw: JsonObject
  readonly position: number
  readonly place: Place
}

export interface PactDocument {
  readonly consumer: string
  readonly provider: string
  readonly entries: readonly Entry[]
}

const NO_PARAMS: JsonObject = Object.freeze({})

export const isPact = (json: Json): json is JsonObject =>
  isObject(json) && (json.interactions !== undefined || json.messages !== undefined)

/** `text` is what `json` was parsed from. */
export function readDocument(json: Json, text: string, top: Place): PactDocument {
  if (!isPact(json)) return top.fail('not a pact: expected an object with "interactions" or "messages"')
  const hasRuby = text.includes('json_class')
  const entries: Entry[] = []
  let position = 0
  for (const list of ['interactions', 'messages']) {
    const items = json[list] ?? NONE
    const listPlace = top.at(list)
    if (!isArray(items)) return listPlace.fail('must be a list')
    items.forEach((item, index) => {
      const place = listPlace.at(index)
      place.attempt(() => {
        if (!isObject(item)) return place.fail('must be an object')
        const raw = hasRuby ? expandRubyMatchers(item, place) : item
        entries.push({ kind: list === 'messages' ? 'message' : kindOf(raw, place), raw, position, place })
      })
      position++
    })
  }
  return { consumer: partyOf(json, 'consumer', top), provider: partyOf(json, 'provider', top), entries }
}

function partyOf(pact: JsonObject, role: string, top: Place): string {
  const party = pact[role]
  const name = isObject(party) ? party.name : party
  if (typeof name === 'string' && name) return name
  top.at(role).warn('unnamed-party', `the ${role} has no name, so it is called "unknown"`)
  return 'unknown'
}

function kindOf(raw: JsonObject, place: Place): Entry['kind'] {
  const type = raw.type
  if (type == null) return raw.contents !== undefined || isArray(raw.response) ? 'message' : 'http'
  if (typeof type === 'string' && /^Synchronous\/HTTP$/i.test(type)) return 'http'
  if (typeof type === 'string' && /^A?synchronous\/Messages$/i.test(type)) return 'message'
  return place.at('type').fail('must be Synchronous/HTTP, Asynchronous/Messages or Synchronous/Messages')
}

/** Whether the file says that it follows version 4, under any spelling of the key. */
export function isVersion4(pact: JsonObject): boolean {
  if (!isObject(pact.metadata)) return false
  return entriesOf(pact.metadata).some(
    ([key, value]) =>
      /^pact-?specification/i.test(key) && textOf((isObject(value) ? value.version : value) ?? '').startsWith('4'),
  )
}

/** The Impact library for .NET writes the method as an object. */
export const isImpact = (raw: JsonObject): boolean => isObject(raw.request) && isObject(raw.request.method)

export function readStates({ raw, place }: Entry): readonly ProviderState[] {
  const listed = isArray(raw.providerStates) && !raw.providerStates.length ? undefined : raw.providerStates
  const given = listed ?? raw.providerState ?? raw.provider_state
  if (given == null) return NONE
  const states: ProviderState[] = []
  for (const state of isArray(given) ? given : [given]) {
    const name = isObject(state) ? state.name : state
    if (name == null || name === '') continue
    if (typeof name !== 'string')
      return place.at('providerStates').fail('a state must be a name, or an object with one')
    const params = isObject(state) && isObject(state.params) ? state.params : NO_PARAMS
    for (const one of isImpact(raw) ? name.split('&&').map((part) => part.trim()) : [name]) {
      states.push({ name: one, params })
    }
  }
  return states
}
