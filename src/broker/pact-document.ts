// A pact as JSON rather than as the model, since it must be handed on with all that it says.

import { utf8Text } from '../base/bytes.ts'
import { fileText } from '../formats/file-text.ts'
import { exactJson } from '../formats/json-file.ts'
import { isPact, isVersion4 } from '../formats/pact/document.ts'
import { ContractError, Place } from '../formats/place.ts'
import { sortedText } from '../ledger/content.ts'
import { scalarKey } from '../syntax/json/equality.ts'
import { tryParseJson } from '../syntax/json/parse.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, objectOf } from '../syntax/json/value.ts'

const NOTE_VERSION = 1
const LONGEST_NOTE_BYTES = 8000
/** What a broker, or pacthost, adds around a pact. */
const WRAPPING = new Set(['_links', 'createdAt', 'pacthost'])

/** Undefined for a broken file, or a contract in another format. */
export function pactIn(bytes: Uint8Array): JsonObject | undefined {
  try {
    const json = exactJson(fileText(bytes, new Place([])))
    return isPact(json) ? json : undefined
  } catch (error) {
    if (error instanceof ContractError) return undefined
    throw error
  }
}

export const unwrapped = (pact: JsonObject): JsonObject =>
  objectOf(entriesOf(pact).filter(([key]) => !WRAPPING.has(key)))

/**
 * The note travels in the file, so that one conditional write changes both and it lasts as long as the pact.
 * `mark` is the consumer's, once the ledger has recorded the pact.
 */
export const withNote = (pact: JsonObject, consumerVersion: string, mark: string | undefined): JsonObject => ({
  ...unwrapped(pact),
  pacthost: { version: NOTE_VERSION, consumerVersion, ...(mark && { ledger: mark }) },
})

/** Empty for a file that was not published. */
export function noteIn({ pacthost: note }: JsonObject): { number?: string | undefined; mark?: string | undefined } {
  if (!isObject(note) || note.version !== NOTE_VERSION) return {}
  const text = (value: Json | undefined): string | undefined => (typeof value === 'string' ? value : undefined)
  return { number: text(note.consumerVersion), mark: text(note.ledger) }
}

/** A publish writes the note last, so a large pact need not be parsed for it. */
export function noteInFile(bytes: Uint8Array): ReturnType<typeof noteIn> {
  const end = utf8Text(bytes.subarray(-LONGEST_NOTE_BYTES))
  const at = end.lastIndexOf(',"pacthost":{')
  const last = at < 0 ? undefined : tryParseJson(`{${end.slice(at + 1)}`)
  return noteIn(isObject(last) ? last : (pactIn(bytes) ?? {}))
}

function identityOf(entry: Json): string {
  if (!isObject(entry)) return ''
  const states = entry.providerStates ?? entry.providerState ?? entry.provider_state ?? []
  const named = (isArray(states) ? states : [states]).map((state) =>
    isObject(state) ? [state.name ?? null, state.params ?? {}] : [state, {}],
  )
  return sortedText([entry.type ?? null, entry.description ?? null, named], scalarKey)
}

/**
 * Adds one pact to another. An interaction replaces those of the same description and states.
 * Undefined when only one follows version 4, which writes bodies differently.
 */
export function mergePacts(earlier: JsonObject, later: JsonObject): JsonObject | undefined {
  if (isVersion4(earlier) !== isVersion4(later)) return undefined
  const merged: Record<string, Json> = { ...earlier, ...later }
  for (const list of ['interactions', 'messages']) {
    const [old, added] = [earlier[list], later[list]]
    if (!isArray(old)) continue
    const fresh = isArray(added) ? added : []
    const replaced = new Set(fresh.map(identityOf))
    merged[list] = [...old.filter((entry) => !replaced.has(identityOf(entry))), ...fresh]
  }
  return merged
}
