import type { Contract, Identity, Interaction, Message, Problem } from '../../contract/interaction.ts'
import { isObject, type JsonObject, keysOf, textOf } from '../../syntax/json/value.ts'
import { idsFor } from '../identity.ts'
import { exactJson } from '../json-file.ts'
import { Place } from '../place.ts'
import { type Entry, isImpact, isVersion4, readDocument, readStates } from './document.ts'
import { readRequest, readResponse } from './http.ts'
import { readMessage } from './message.ts'
import { notesOf } from './notes.ts'

/** Reads a pact of any version. A broken interaction becomes a problem; a broken file throws `ContractError`. */
export function readPact(key: string, text: string): Contract {
  const problems: Problem[] = []
  const json = exactJson(text)
  const { consumer, provider, entries } = readDocument(json, text, new Place(problems))
  const version4 = isVersion4(json as JsonObject)
  const identify = idsFor(key)
  const interactions: Interaction[] = []
  const messages: Message[] = []

  const identityOf = (entry: Entry, fallback: string): Identity => {
    const description = textOf(entry.raw.description ?? '') || fallback
    const states = readStates(entry)
    const { position, place } = entry
    return {
      id: identify(description, states),
      description,
      states,
      consumer,
      provider,
      file: key,
      position,
      place: place.name,
      ...notesOf(entry.raw),
    }
  }

  for (const entry of entries) {
    const { raw, place } = entry
    const style = { version4: version4 || typeof raw.type === 'string', anyCase: isImpact(raw) }
    place.attempt(() => {
      if (entry.kind === 'http') {
        const request = readRequest(entry, style)
        const response = readResponse(entry, style)
        interactions.push({ request, response, ...identityOf(entry, `${request.method} ${request.path.value}`) })
      } else {
        const parts = readMessage(entry, style)
        const identity = identityOf(entry, place.name)
        messages.push({ ...identity, ...parts, label: textOf(raw.key ?? '') || identity.id })
      }
      if (isObject(raw.pluginConfiguration) && keysOf(raw.pluginConfiguration).length) {
        const plugins = keysOf(raw.pluginConfiguration).join(', ')
        place.warn(
          'plugin-not-run',
          `plugins are not run (${plugins}), so its bodies are compared and served as recorded`,
        )
      }
    })
  }
  // A rule for every field is read once per field.
  const distinct = new Map(problems.map((problem) => [`${problem.place} ${problem.message}`, problem]))
  return { consumer, provider, interactions, messages, problems: [...distinct.values()] }
}
