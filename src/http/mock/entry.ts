// What the journal keeps of a request and its outcome.

import { cut } from '../../base/words.ts'
import type { Injection } from '../../runs/faults.ts'
import type { Heading } from '../../runs/heading.ts'
import { timeOf } from '../../runs/stamp.ts'
import type { Mask } from '../../secrets/mask.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { describe } from '../describe.ts'
import type { Outcome } from './answer.ts'
import type { Call } from './call.ts'

export interface Facts {
  /** A stamp. */
  readonly id: string
  readonly request: JsonObject
  readonly states: readonly string[]
  readonly outcome: Outcome
  readonly fault?: Injection | undefined
  readonly transition?: JsonObject | undefined
  /** What could not be stored, and why. It makes the entry an error, whatever the caller was answered. */
  readonly loss?: string | undefined
}

export function entryOf(facts: Facts): { heading: Heading; entry: JsonObject } {
  const { id, request, states, outcome, fault, transition, loss } = facts
  const { interaction, passedOver } = outcome
  const result = loss ? 'error' : outcome.result
  const heading: Heading = {
    id,
    result,
    interaction: interaction?.id,
    faulted: fault !== undefined,
    lost: loss !== undefined,
    passedOver: passedOver?.[0]?.id,
  }
  const entry: JsonObject = {
    id,
    time: new Date(timeOf(id)).toISOString(),
    result,
    status: outcome.reply.status,
    request,
    states,
    interaction: interaction ? describe(interaction) : null,
    detail: [loss, outcome.detail].filter(Boolean).join(' ') || null,
    closest: outcome.closest ?? [],
    ...(passedOver && { passedOver }),
    fault: fault ?? null,
    transition: transition ?? null,
  }
  return { heading, entry }
}

/** For the entry that stands for a lost one, which waits in memory and so must be small. */
export function inBrief(
  { incoming, selectors }: Call,
  outcome: Outcome,
  mask: Mask,
): Pick<Facts, 'request' | 'outcome'> {
  const path = cut(mask.value('', selectors.path) as string)
  const { closest: _closest, passedOver: _passedOver, ...brief } = outcome
  return { request: { method: incoming.method, path, query: {}, headers: {}, body: null }, outcome: brief }
}
