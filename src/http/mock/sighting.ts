// What recent traffic keeps of a request outside runs.
import type { JournalEntry } from '../../api/journal.ts'
import { cut } from '../../base/words.ts'
import { recordedRequest } from '../../runs/recorded-request.ts'
import type { Mask } from '../../secrets/mask.ts'
import type { Sighting } from '../../traffic/recorder.ts'
import type { Outcome } from './answer.ts'
import { actualRequest, type Call } from './call.ts'
import { entryOf, selectorsOf } from './entry.ts'

/** It waits in memory, so it lets go of the reply's body. */
export function sightingOf(mask: Mask, call: Call, body: Uint8Array, answered: Outcome): Sighting {
  const { result, interaction, detail, closest, passedOver, reply } = answered
  const { status } = reply
  function entry(id: string): JournalEntry {
    const request = recordedRequest(actualRequest(call, body), call.incoming.request.headers, mask)
    const outcome = {
      result,
      interaction,
      detail,
      closest,
      passedOver,
      reply: { status, headers: [], body: undefined },
    }
    return entryOf({ id, request, selectors: selectorsOf(call, mask), states: [], outcome }).entry
  }
  return { result, urgent: result !== 'hit' || passedOver !== undefined, bodyBytes: body.length, entry }
}

/** A request that was not let in may hold a mistyped key anywhere, so only its method and path are kept. */
export function briefSighting(mask: Mask, method: string, path: string, outcome: Outcome, urgent: boolean): Sighting {
  function entry(id: string): JournalEntry {
    const request = { method, path: cut(mask.value('', path) as string), query: {}, headers: {}, body: null }
    return entryOf({ id, request, states: [], outcome }).entry
  }
  return { result: outcome.result, urgent, bodyBytes: 0, entry }
}
