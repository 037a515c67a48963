// What recent traffic keeps of a request outside runs.
import type { JournalEntry } from '../../api/journal.ts'
import { cut } from '../../base/words.ts'
import { recordedRequest } from '../../runs/recorded-request.ts'
import type { Mask } from '../../secrets/mask.ts'
import type { Sighting } from '../../traffic/recorder.ts'
import type { Outcome } from './answer.ts'
import type { Call } from './call.ts'
import { entryOf, selectorsIn } from './entry.ts'

/**
 * It waits in memory, so it copies what it needs, and lets go of the call and the reply. Holding their object literals
 * would teach V8 to make those of every later request in the old generation, which costs a fifth of the rate of hits.
 */
export class FullSighting implements Sighting {
  readonly result: Outcome['result']
  readonly urgent: boolean
  readonly bodyBytes: number
  private readonly mask: Mask
  private readonly method: string
  private readonly prefix: string
  private readonly path: string
  private readonly search: string
  private readonly headers: Headers | readonly string[]
  private readonly body: Uint8Array
  private readonly status: number
  private readonly interaction: Outcome['interaction']
  private readonly detail: Outcome['detail']
  private readonly closest: Outcome['closest']
  private readonly passedOver: Outcome['passedOver']

  constructor(mask: Mask, { incoming, selectors, search }: Call, body: Uint8Array, outcome: Outcome) {
    this.result = outcome.result
    this.urgent = outcome.result !== 'hit' || outcome.passedOver !== undefined
    this.bodyBytes = body.length
    this.mask = mask
    this.method = incoming.method
    this.prefix = selectors.prefix
    this.path = selectors.path
    this.search = search
    this.headers = incoming.delivery.rawHeaders ?? incoming.request.headers
    this.body = body
    this.status = outcome.reply.status
    this.interaction = outcome.interaction
    this.detail = outcome.detail
    this.closest = outcome.closest
    this.passedOver = outcome.passedOver
  }

  entry(id: string): JournalEntry {
    const { mask, method, path, search, body, result, status, interaction, detail, closest, passedOver } = this
    const request = recordedRequest({ method, path, search, headers: asHeaders(this.headers), body }, mask)
    const reply = { status, headers: [], body: undefined }
    const outcome = { result, interaction, detail, closest, passedOver, reply }
    return entryOf({ id, request, selectors: selectorsIn(this.prefix, mask), states: [], outcome }).entry
  }
}

function asHeaders(kept: Headers | readonly string[]): Headers {
  if (!Array.isArray(kept)) return kept as Headers
  const headers = new Headers()
  for (let at = 0; at < kept.length; at += 2) headers.append(kept[at], kept[at + 1])
  return headers
}

/** A request that was not let in may hold a mistyped key anywhere, so only its method and path are kept. */
export function briefSighting(mask: Mask, method: string, path: string, outcome: Outcome, urgent: boolean): Sighting {
  function entry(id: string): JournalEntry {
    const request = { method, path: cut(mask.value('', path) as string), query: {}, headers: {}, body: null }
    return entryOf({ id, request, states: [], outcome }).entry
  }
  return { result: outcome.result, urgent, bodyBytes: 0, entry }
}
